"""Fishing plans side by side, time to rebuild, and the model run over past years."""

TEMPLATE_NAME = "compare"
LABEL = "Compare plans"
SHEETS = ("Scenarios", "Rebuilding Settings", "Observed Spawners")
