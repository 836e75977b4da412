"""The sheets of the risk model."""
