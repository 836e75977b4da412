"""The search for the weekly rates that give the most within limits on risk."""

TEMPLATE_NAME = "search"
LABEL = "Find the best plan"
SHEETS = ("Risk Limits", "Rate Bounds", "Search Settings", "Search Scenarios")
