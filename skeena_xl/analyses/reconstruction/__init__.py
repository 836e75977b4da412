"""What past counts say of run size, timing, harvest and trend."""

TEMPLATE_NAME = "reconstruction"
LABEL = "Run reconstruction"
SHEETS = (
    "Past Rates",
    "Timing Groups",
    "Stock Samples",
    "Weekly Passage",
    "Method Settings",
    "Weekly Runs",
    "Weekly Fisheries",
    "Annual Counts",
    "Tagging",
    "Fence Counts",
    "Stream Counts",
    "Stream Groups",
)
