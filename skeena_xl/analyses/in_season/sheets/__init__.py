"""The in-season result sheets and charts."""
