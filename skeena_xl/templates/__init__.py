"""Generates the workbooks in workbook_template, and the input reference, from the declarations."""
