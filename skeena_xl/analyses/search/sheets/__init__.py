"""The result sheets of a search."""
