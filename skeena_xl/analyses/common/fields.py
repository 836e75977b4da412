"""The columns that several input sheets have: years, names and counts."""

from dataclasses import replace

from skeena_xl.inputs.declaration import Field
from skeena_xl.inputs.kinds import FISH, Kind, Number, Text, YesNo
from skeena_xl.inputs.reading import vocabulary

PAST_RATE = Number(0, 0.99, share=True, number_format="0.000")
USE = Field("use", "Use", YesNo(), "No leaves a doubtful brood out.", True, observed=True, usual=vocabulary.USE)

CALENDAR_YEAR = Number(1800, 2400, whole=True, number_format="0")
YEAR_KEY = Field("year", "Year", CALENDAR_YEAR, "The calendar year.", usual=vocabulary.YEAR)


def name_field(key: str, help: str) -> Field:
    """Returns a column of names, headed by its key."""
    return Field(key, key.capitalize(), Text(), help)


def count_field(key: str, label: str, help: str, kind: Kind = FISH, unit: str = "") -> Field:
    """Returns a column of observations, which may have gaps."""
    return Field(key, label, kind, help, None, unit, observed=True)


def stock_field(key: str, help: str) -> Field:
    """Returns the column that names a stock or stream in a data series, under any of its usual headers."""
    return replace(name_field(key, help), usual=vocabulary.STOCK, failing_that=vocabulary.STOCK_ID, carried=True)


def spawners_field(help: str, key: str = "spawners") -> Field:
    """Returns a column of spawners, under any of its usual headers."""
    field = count_field(key, key.capitalize(), help)
    return replace(field, usual=vocabulary.SPAWNERS, failing_that=vocabulary.OBSERVED_SPAWNERS)
