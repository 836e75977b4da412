"""The release, and the newest workbook format that it can read."""

__version__ = "0.3.0"
FORMAT_VERSION = 1
