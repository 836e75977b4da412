"""Comparison, rebuilding, hindcast, search and sensitivity. Built on the model; knows no workbook."""
