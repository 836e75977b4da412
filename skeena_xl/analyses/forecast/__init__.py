"""Pre-season forecasts, each tested on past years."""

TEMPLATE_NAME = "forecast"
LABEL = "Forecast"
SHEETS = ("Forecast Data", "Forecast Models")
