"""The keys of columns that the user names, such as a scenario on Scenarios or a series on Forecast Data.

Such a key is marked, so that no header can be taken for one of a table's declared columns.
"""

_MARK = ":"


def user_column(header: str) -> str:
    """Returns the key of the column that the user headed so."""
    return _MARK + header


def is_user_column(key: str) -> bool:
    """Whether the user named this column, and its table does not declare it."""
    return key.startswith(_MARK)


def column_name(key: str) -> str:
    """Returns the header of a column that the user named, or the key of a declared one as it is."""
    return key.removeprefix(_MARK)
