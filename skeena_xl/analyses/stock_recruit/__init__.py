"""Ricker fits and benchmarks from brood tables."""

TEMPLATE_NAME = "stock-recruit"
LABEL = "Stock-recruit"
SHEETS = ("Broods", "Stocks", "Reference Sources", "Benchmark Settings")
