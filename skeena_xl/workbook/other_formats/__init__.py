"""Reads .xls and .ods files, as data to import."""
