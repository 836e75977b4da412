"""The input sheets, as they are declared."""
