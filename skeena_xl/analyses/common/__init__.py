"""What the analyses of several templates share."""
