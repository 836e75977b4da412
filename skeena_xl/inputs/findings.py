"""Collects problems and warnings, so that the user hears of them all at once."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook.cells import Value

_NUMBER_OR_ADDRESS = re.compile(r"[A-Z]*-?[\d.,]*\d")


@dataclass(frozen=True, slots=True)
class Cell:
    """A value as it was typed, and where."""

    value: Value
    sheet: str
    address: str


def refusal(cell: Cell, message: str, kind: str, options: Sequence[str] = ()) -> InputError:
    """Returns the error to raise for a fault in one cell, after which nothing more can be checked."""
    return InputError(Problem(message, cell.sheet, cell.address, kind, tuple(options)))


def subkind(kind: str, detail: str) -> str:
    """Returns a narrower kind, for messages that may be folded together only if they agree in `detail`.

    Details that differ only in their numbers agree.
    """
    return f"{kind}:{_NUMBER_OR_ADDRESS.sub('#', detail)}"


@dataclass
class Findings:
    """The problems, warnings and notes that have been found so far."""

    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)  # how each odd datum was handled
    warns: bool = True  # false where no one will read the warnings, so that slow ones need not be looked for
    withdrawn: list[Problem] = field(default_factory=list)  # notes that a setting has made untrue

    def refuse(self, cell: Cell, message: str, kind: str, options: Sequence[str] = ()) -> None:
        """Adds a problem, which will stop the run.

        `options` would mend an import, and go into the command that its refusal ends with. Each is a flag, a space and
        its value, without quotation marks.
        """
        self.problems.append(Problem(message, cell.sheet, cell.address, kind, tuple(options)))

    def warn(self, cell: Cell, message: str, kind: str) -> None:
        """Adds a warning, which the user sees with the results."""
        self.warnings.append(Problem(message, cell.sheet, cell.address, kind))

    def note(self, cell: Cell, message: str, kind: str) -> None:
        """Adds a note of how an odd datum was handled."""
        self.notes.append(Problem(message, cell.sheet, cell.address, kind))

    def extend(self, other: "Findings") -> None:
        """Adds all that `other` holds."""
        self.problems += other.problems
        self.warnings += other.warnings
        self.notes += other.notes
        self.withdrawn += other.withdrawn

    def copy(self) -> "Findings":
        """Returns a copy that can be added to without changing this one."""
        return Findings(list(self.problems), list(self.warnings), list(self.notes), self.warns, list(self.withdrawn))

    def since(self, earlier: "Findings") -> "Findings":
        """Returns what has been added to this copy of `earlier`."""
        return Findings(
            self.problems[len(earlier.problems) :],
            self.warnings[len(earlier.warnings) :],
            self.notes[len(earlier.notes) :],
            self.warns,
            self.withdrawn[len(earlier.withdrawn) :],
        )

    def stop_on_problems(self) -> None:
        """Raises `InputError` with every problem, if there are any."""
        if self.problems:
            raise InputError(self.problems)
