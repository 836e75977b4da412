"""What someone who imports a file has said about it, and the kinds of problem that ask them to say more."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from skeena_xl.problems import Problem
from skeena_xl.workbook.names import fold

IGNORE = "ignore"  # what --map calls a column that is not to be read
UNKNOWN_COLUMN = "THEIRS"  # in an option that is offered, stands for a header that only the user can choose
TO_FILL_IN = re.compile(rf"^{UNKNOWN_COLUMN}=|(^|=)(NUMBER$|Age N$|[A-Z]+_OR_[A-Z]+)")  # all such stand-ins
_OPTION_PREFIX = "option-"
_ASKS_FOR_DECIMAL = "ambiguous-number"  # from the CSV reader, which is below this package and cannot use `option_kind`


class Condition(NamedTuple):
    """One --where: the rows to keep, or to leave out, by their value in a column."""

    header: str
    keeps: bool
    value: str


@dataclass(frozen=True)
class ImportOptions:
    """The options of an import. A sheet of the workbook itself is read with `NO_OPTIONS`."""

    renames: Mapping[str, str] = field(default_factory=dict)  # their header or name, to ours
    where: Sequence[Condition] = ()
    unnamed: str = "Unnamed"  # for a stock that has no column
    importing: bool = False
    scale: float | None = None  # how many fish one unit is, in every column of fish
    column_scales: Mapping[str, float] = field(default_factory=dict)  # the same, for a column by its header

    def renamed(self, text: str) -> str | None:
        """Returns what --map calls this header or name, if it names it."""
        return next((ours for theirs, ours in self.renames.items() if fold(theirs) == fold(text)), None)


NO_OPTIONS = ImportOptions()


def option_kind(kind: str) -> str:
    """Returns the kind for a problem whose message names an option of the import, such as --map."""
    return _OPTION_PREFIX + kind


def names_option(problem: Problem) -> bool:
    """Whether a problem is of a kind whose message names an option of the import."""
    return bool(problem.options) or problem.kind.startswith(_OPTION_PREFIX) or problem.kind == _ASKS_FOR_DECIMAL
