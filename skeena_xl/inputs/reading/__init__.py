"""The steps of the one reader, from a sheet's cells to a table's columns."""
