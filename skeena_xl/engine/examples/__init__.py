"""Tells the template's example from the user's own data, and marks each result that still rests on it."""
