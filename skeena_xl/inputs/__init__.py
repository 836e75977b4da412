"""Input sheets: how they are declared, found, read, checked and overridden."""
