"""Which uncertain inputs a result hangs on."""

TEMPLATE_NAME = "sensitivity"
LABEL = "Sensitivity"
SHEETS = ("Uncertain Inputs", "Sensitivity Settings")
