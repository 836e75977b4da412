"""How many spawners each lake has room for."""

TEMPLATE_NAME = "capacity"
LABEL = "Lake capacity"
SHEETS = (
    "PR Lakes",
    "PR Samples",
    "Past Levels",
    "Calibration Settings",
    "Bayesian PR Lakes",
    "Bayesian PR Settings",
    "Calibration Lakes",
)
