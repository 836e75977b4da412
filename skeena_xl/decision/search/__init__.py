"""The search for the best weekly plan within limits on risk. `searching` is the way in."""
