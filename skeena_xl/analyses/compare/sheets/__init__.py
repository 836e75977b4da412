"""The result sheets of a comparison, of rebuilding and of the hindcast."""
