"""The risk model: NumPy in, NumPy out. It knows no workbook and no lake by name."""
