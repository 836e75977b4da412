"""The report's risk model: each lake's spawners, catch and risk under one fishing plan."""

TEMPLATE_NAME = "skeena"
LABEL = "Risk model"
SHEETS = (
    "Settings",
    "Lakes",
    "Run Timing",
    "Harvest Rates",
    "Fisheries",
    "Plan Settings",
    "Harvest Rule",
    "Yearly Rates",
    "In-river Rates",
    "Timing Curves",
    "Biology Settings",
    "Lake Biology",
    "Correlations",
    "Changes",
)
