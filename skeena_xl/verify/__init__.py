"""What `verify` and `diff` compare."""
