"""The outlook: from this year's counts to benchmarks, status, trade-offs and a projection."""

TEMPLATE_NAME = "outlook"
LABEL = "Outlook from recent counts"
SHEETS = (
    "Stock Data",
    "Outlook Settings",
    "Harvest Rates",
    "Fisheries",
    "Stock Info",
    "Plan Settings",
    "Harvest Rule",
    "Yearly Rates",
    "In-river Rates",
    "Timing Curves",
    "Changes",
)
