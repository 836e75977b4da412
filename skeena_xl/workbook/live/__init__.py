"""A workbook that is open in Excel. It is read and written in bulk, and never saved."""
