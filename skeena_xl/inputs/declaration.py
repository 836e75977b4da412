"""How an input is declared, once, for the template, its validation, the reader, --set and the docs."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from skeena_xl.inputs.kinds import FISH, SOME_FISH, Choice, Kind, Number, Text
from skeena_xl.inputs.units import split_unit
from skeena_xl.model.distributions import SYMMETRIC
from skeena_xl.workbook.for_reference import BASE_VALUE
from skeena_xl.workbook.interface import MOST_TABLE_ROWS
from skeena_xl.workbook.names import fold, loosely

REQUIRED: Any = "required"
IN_WORDS = "In words"
SPREAD_MEANING = "The SD of a normal or lognormal; the half-width (+/-) of a uniform or triangular"
SPREAD_NOTE = f"Spread: {SPREAD_MEANING}"  # ends the description of a sheet that has spreads
SOURCES = {
    "printed": "stated in the report",
    "derived": "calculated from a companion report's data",
    "inferred": "worked back from the report's results",
    "assumed": "not in the reports; replace it if you know better",
}

# How directly a header names a column: the lower, the more directly.
OWN_SPELLING = 0
USUAL_SPELLING = 1
LAST_RESORT = 2
IN_ANOTHER_UNIT = 3  # as Catch (kg), which is refused unless another column gives the fish

_OTHER_COUNTS = ("recruits", "marked", "caught", "recaptured", "count")  # the keys of fish that may show decimals


def snake_case(label: str) -> str:
    """Returns a label as a key: Harvest Rates becomes harvest_rates."""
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
        """What it is called away from its sheet."""
        return self.words or self.label

    @property
    def header(self) -> str:
        """Its label, with its unit if it has one."""
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def required(self) -> bool:
        """Whether a blank is refused."""
        return self.blank is REQUIRED

    @cached_property
    def counts_fish(self) -> bool:
        """Whether it is a number of fish, which may be given in thousands or millions."""
        return not self.unit and (self.kind in (FISH, SOME_FISH) or self.key in _OTHER_COUNTS)

    @cached_property
    def spellings(self) -> set[str]:
        """Its own headers, folded. The header may lose its unit, but never take another."""
        return set(map(fold, (self.header, self.label, self.key, *self.aliases)))

    def claim_on(self, header: str) -> int | None:
        """Returns how directly a header names it, from OWN_SPELLING to IN_ANOTHER_UNIT; None if it does not."""
        if fold(header) in self.spellings:
            return OWN_SPELLING
        rank = self._other_spellings.get(loosely(header))
        if rank is not None or not self.counts_fish:
            return rank
        bare, unit = split_unit(header)
        rank = self._other_spellings.get(loosely(bare))
        if unit is None or rank is None:
            return None
        is_age = self.key.startswith("age_")  # its share or weight may well stand beside the fish
        return rank if unit.fish else (None if is_age else IN_ANOTHER_UNIT)

    def answers_to(self, header: str) -> bool:
        """Whether a header names it, however indirectly."""
        return self.claim_on(header) is not None

    @cached_property
    def _other_spellings(self) -> dict[str, int]:
        last_resorts = dict.fromkeys(map(loosely, self.failing_that), LAST_RESORT)
        usual = (self.header, self.label, *self.aliases, *self.usual)
        return last_resorts | dict.fromkeys(map(loosely, usual), USUAL_SPELLING)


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
        """What it is called away from its sheet."""
        return self.label or self.name


@dataclass(frozen=True)
class Heading:
    """The heading that begins a group of settings."""

    text: str


@dataclass(frozen=True)
class Arithmetic:
    """What a table of yearly counts should add up to. The `arithmetic` package tests each reading of it by this."""

    fish: tuple[str, ...] = ()  # the keys of the columns of whole fish; stocks or streams are compared by the first
    few_fish: float = 1000  # where counts are mostly fewer than this, and have decimals, their unit must be given
    adds_members: bool = False  # its stocks or streams are added up, so a total among them would count twice
    trusts_names: bool = False  # one that is named as a total is one, whatever its numbers
    takes_runs: bool = False  # it has runs by year as well as recruits by brood, and its ages may be of either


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
    arithmetic: Arithmetic | None = None
    names_inputs: bool = False  # its Input column is picked from a list, and has each one's base value beside it
    keys_move: bool = False  # its keys are quantities, which an override may change as it does any other column

    @property
    def fields(self) -> tuple[Field, ...]:
        """Its keys, and then its other columns."""
        return self.keys + self.columns

    @property
    def settable(self) -> tuple[Field, ...]:
        """The columns that an override may change."""
        return self.columns + self.keys if self.keys_move else self.columns

    @property
    def holds_settings(self) -> bool:
        """Whether each row is a setting."""
        return self.keys[0].key == "setting"

    @property
    def holds_observations(self) -> bool:
        """Whether any column is data, which may have gaps."""
        if self.others and self.others.observed:
            return True
        return any(column.observed for column in self.columns)

    @cached_property
    def entries_by_name(self) -> dict[str, Entry]:
        """Its fixed rows, by their folded names."""
        return {fold(entry.name): entry for entry in self.entries}

    @cached_property
    def _entries_by_label(self) -> dict[str, Entry]:
        return {fold(entry.in_words): entry for entry in self.entries}

    def entry_called(self, text: str) -> Entry | None:
        """Returns the fixed row with this name or label, if there is one."""
        return self.entries_by_name.get(fold(text)) or self._entries_by_label.get(fold(text))

    def is_heading(self, text: str) -> bool:
        """Whether the text heads one of its groups of settings."""
        return any(entry.heading and fold(entry.heading) == fold(text) for entry in self.entries)

    @property
    def shown_beside(self) -> str | None:
        """The header of the column that the templates add for people, and that is never read."""
        if self.holds_settings:
            return IN_WORDS
        return BASE_VALUE if self.names_inputs else None

    def only_shows(self, header: str) -> bool:
        """Whether this is the header of the column that is only for people."""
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
    """Returns the two columns that let an input vary: its distribution and its spread.

    `words` are the input's, if its label would not be clear.
    """

    def column(word: str, kind: Kind, help: str, blank: Any, unit: str) -> Field:
        return Field(
            key=f"{prefix}{word}",
            label=f"{label} {word}" if label else word.capitalize(),
            kind=kind,
            help=help,
            blank=blank,
            unit=unit,
            source=source,
            words=f"{words} {word}" if words else "",
        )

    distribution_help = "How it varies. Blank or none keeps it fixed."
    spread_help = f"{SPREAD_MEANING}, in {unit or 'the units of the value'}."
    return (
        column("distribution", Choice(tuple(choices)), distribution_help, blank="none", unit=""),
        column("spread", spread, spread_help, blank=None, unit=unit),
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
    """Returns one row of a settings sheet. `varies` is the shipped distribution and spread, if it can vary."""
    blank = None if value is None or may_be_blank else REQUIRED
    fields = [Field("value", "Value", kind, help, blank)]
    shipped = {"value": value}
    if varies:
        assert isinstance(kind, Number)
        fields += variation("", "", Number(0, kind.high, share=kind.share), choices=choices)
        shipped.update(distribution=varies[0], spread=varies[1])
    return Entry(name, {column.key: column for column in fields}, shipped, help, unit, source, optional, label)


def settings_table(name: str, about: str, *rows: Heading | Entry) -> Table:
    """Returns a settings sheet. `rows` are in the sheet's order, so the everyday settings go first."""
    entries = []
    heading = ""
    for row in rows:
        if isinstance(row, Heading):
            heading = row.text
        else:
            entries.append(replace(row, heading=heading))
    columns = [Field("value", "Value", Text())]
    if any("spread" in entry.fields for entry in entries):
        columns += variation("", "", Number())
    return Table(name, about, (Field("setting", "Setting", Text()),), tuple(columns), tuple(entries))
