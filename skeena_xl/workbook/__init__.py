"""Cells in and out, through one interface: on disk, or open in Excel."""
