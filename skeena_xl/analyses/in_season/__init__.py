"""In season: from the daily counts so far to the size of the run, and the catch that it allows."""

TEMPLATE_NAME = "in-season"
LABEL = "In-season run size"
SHEETS = ("Daily Counts", "Past Runs", "Season Settings", "Harvest Rule", "Triggers")
