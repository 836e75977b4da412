"""How an input is declared, once, for the template, its validation, the reader, --set and the docs."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from skeena_xl.inputs.kinds import Choice, Kind, Number, Text
from skeena_xl.model.distributions import SYMMETRIC
from skeena_xl.workbook.for_reference import BASE_VALUE
from skeena_xl.workbook.interface import MOST_TABLE_ROWS
from skeena_xl.workbook.names import fold, loosely

REQUIRED: Any = "required"
IN_WORDS = "In words"
SPREAD_MEANING = "The SD of a normal or lognormal; the half-width (+/-) of a uniform or triangular"
SOURCES = {
    "printed": "stated in the report",
    "derived": "calculated from a companion report's data",
    "inferred": "worked back from the report's results",
    "assumed": "not in the reports; replace it if you know better",
}


def snake_case(label: str) -> str:
    return re.sub(r"[\W_]+", "_", label.casefold()).strip("_")


@dataclass(frozen=True)
class Field:
    """A column. `blank` is what an empty cell means, unless it is REQUIRED."""

    key: str
    label: str
    kind: Kind
    help: str = ""
    blank: Any = REQUIRED
    unit: str = ""
    source: str = ""
    aliases: tuple[str, ...] = ()
    observed: bool = False  # data, where a blank or a code such as N/I is a gap in the series
    usual: tuple[str, ...] = ()  # what other people's files call it
    failing_that: tuple[str, ...] = ()  # columns that serve only where there is none of those, such as an id
    carried: bool = False  # a name that may be given once for the rows beneath it, or not at all
    added: bool = False  # workbooks made before it existed lack it, and that needs no warning
    words: str = ""  # what it is called away from its sheet, where the label would not be clear
    listed: bool = False  # in the drop-down list of inputs, once for each row

    @property
    def in_words(self) -> str:
        return self.words or self.label

    @property
    def header(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def required(self) -> bool:
        return self.blank is REQUIRED

    @cached_property
    def spellings(self) -> set[str]:
        """The header may lose its unit, but never take another."""
        return set(map(fold, (self.header, self.label, self.key, *self.aliases)))

    def claim_on(self, header: str) -> int | None:
        """0 for one of its own spellings, 1 for a usual one, 2 for a last resort."""
        return 0 if fold(header) in self.spellings else self._other_spellings.get(loosely(header))

    @cached_property
    def _other_spellings(self) -> dict[str, int]:
        usual = (self.header, self.label, *self.aliases, *self.usual)
        return dict.fromkeys(map(loosely, self.failing_that), 2) | dict.fromkeys(map(loosely, usual), 1)


@dataclass(frozen=True)
class Entry:
    """A row that is part of the design, such as a setting, with its own fields and shipped values."""

    name: str
    fields: Mapping[str, Field]
    shipped: Mapping[str, Any]
    help: str
    unit: str = ""
    source: str = ""
    optional: bool = False  # workbooks made before it existed lack it, and that needs no warning
    label: str = ""  # beside a setting's key, and as good as the key wherever that is typed
    heading: str = ""  # of the group that it is in

    @property
    def in_words(self) -> str:
        return self.label or self.name


@dataclass(frozen=True)
class Heading:
    """Begins a group of settings."""

    text: str


@dataclass(frozen=True, eq=False)
class Table:
    """An input sheet. Its rows are either the user's own or, where there are `entries`, fixed."""

    name: str
    about: str
    keys: tuple[Field, ...]
    columns: tuple[Field, ...]
    entries: tuple[Entry, ...] = ()
    others: Field | None = None  # how to read columns that the user names
    other_ending: str = ""  # of those, only the ones whose header ends in this are used
    in_use: Callable[[Mapping[str, Any]], bool] | None = None  # rows not in use may have blanks
    needed_unless: tuple[str, ...] = ()  # required columns whose blanks the analysis itself judges
    asks: Mapping[tuple[str, ...], str] = field(default_factory=dict)  # headers with two meanings -> why, and remedy
    alternatives: tuple[str, ...] = ()  # keys that say one thing, so that an import of any replaces them all
    most_rows: int = MOST_TABLE_ROWS
    may_be_empty: bool = False
    may_have_totals: bool = True  # false where a row could rightly be called "Total" or "Mean"
    lookups: Mapping[str, str] = field(default_factory=dict)  # column -> sheet whose names it offers
    family: Callable[[str], Field | None] | None = None  # the field for a header that follows a pattern, as ages do
    needs_one_of: tuple[tuple[str, ...], ...] = ()  # of each set of keys, or beginnings of keys, one must have a column
    shapes: tuple[str, ...] = ()  # other layouts that it may come in, of those in reading/shapes.py
    names_inputs: bool = False  # its Input column is picked from a list, and has each one's base value beside it

    @property
    def fields(self) -> tuple[Field, ...]:
        return self.keys + self.columns

    @property
    def holds_settings(self) -> bool:
        return self.keys[0].key == "setting"

    @property
    def holds_observations(self) -> bool:
        return any(each.observed for each in (*self.columns, *filter(None, [self.others])))

    @cached_property
    def entries_by_name(self) -> dict[str, Entry]:
        return {fold(entry.name): entry for entry in self.entries}

    @cached_property
    def _entries_by_label(self) -> dict[str, Entry]:
        return {fold(entry.in_words): entry for entry in self.entries}

    def entry_called(self, text: str) -> Entry | None:
        """By its name or its label."""
        return self.entries_by_name.get(fold(text)) or self._entries_by_label.get(fold(text))

    def is_heading(self, text: str) -> bool:
        return any(entry.heading and fold(entry.heading) == fold(text) for entry in self.entries)

    @property
    def shown_beside(self) -> str | None:
        """The header of the column that the templates add for people, and that is never read."""
        return IN_WORDS if self.holds_settings else BASE_VALUE if self.names_inputs else None

    def only_shows(self, header: str) -> bool:
        return self.shown_beside is not None and loosely(header) == loosely(self.shown_beside)


def variation(
    prefix: str,
    label: str,
    spread: Number,
    unit: str = "",
    source: str = "",
    choices: Sequence[str] = SYMMETRIC,
    words: str = "",
) -> tuple[Field, Field]:
    """The two columns that let an input vary. `words` are the input's, if its label would not be clear."""
    labels = [f"{label} {word}" if label else word.capitalize() for word in ("distribution", "spread")]
    shape = "How it varies. Blank or none keeps it fixed."
    meaning = f"{SPREAD_MEANING}, in {unit or 'the units of the value'}."
    phrases = [f"{words} {word}" if words else "" for word in ("distribution", "spread")]
    return (
        Field(f"{prefix}distribution", labels[0], Choice(tuple(choices)), shape, "none", "", source, words=phrases[0]),
        Field(f"{prefix}spread", labels[1], spread, meaning, None, unit, source, words=phrases[1]),
    )


def setting(
    name: str,
    label: str,
    kind: Kind,
    value: Any,
    help: str,
    unit: str = "",
    source: str = "",
    varies: tuple[str, float | None] | None = None,
    choices: Sequence[str] = SYMMETRIC,
    optional: bool = False,
    may_be_blank: bool = False,
) -> Entry:
    """One row of a settings sheet. `varies` is the shipped distribution and spread, if it can vary."""
    fields = [Field("value", "Value", kind, help, None if value is None or may_be_blank else REQUIRED)]
    shipped = {"value": value}
    if varies:
        assert isinstance(kind, Number)
        fields += variation("", "", Number(0, kind.high, share=kind.share), choices=choices)
        shipped.update(distribution=varies[0], spread=varies[1])
    return Entry(name, {each.key: each for each in fields}, shipped, help, unit, source, optional, label)


def settings_table(name: str, about: str, *rows: Heading | Entry) -> Table:
    """In the order of the sheet, so the everyday settings go first."""
    entries, heading = [], ""
    for row in rows:
        if isinstance(row, Heading):
            heading = row.text
        else:
            entries.append(replace(row, heading=heading))
    columns = [Field("value", "Value", Text())]
    if any("spread" in entry.fields for entry in entries):
        columns += variation("", "", Number())
    return Table(name, about, (Field("setting", "Setting", Text()),), tuple(columns), tuple(entries))
