"""The size of a run, estimated while it is still coming in."""
