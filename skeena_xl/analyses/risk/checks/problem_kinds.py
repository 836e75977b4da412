"""The kinds of problems whose messages end with a name, and so fold together only where it is the same."""

import re


def kind_naming(kind: str, name: str) -> str:
    """Returns the kind of a message that ends with a name. Names that differ only in a number give one kind."""
    return f"{kind}-" + re.sub(r"[\d.,]*\d", "#", name)
