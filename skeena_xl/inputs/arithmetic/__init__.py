"""Tests the reading of a table of counts on its numbers, whatever the headers say. `check` is the way in."""
