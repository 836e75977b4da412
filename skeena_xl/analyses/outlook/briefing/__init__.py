"""The outlook's answer. Each figure shares a paragraph with its limits and its record, so none is shown alone."""
