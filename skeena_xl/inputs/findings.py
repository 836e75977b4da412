"""Collects problems and warnings, so that the user hears of them all at once."""

from dataclasses import dataclass, field

from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook.cells import Value


@dataclass(frozen=True, slots=True)
class Cell:
    """A value as it was typed, and where."""

    value: Value
    sheet: str
    address: str


def refusal(cell: Cell, message: str) -> InputError:
    return InputError(Problem(message, cell.sheet, cell.address))


@dataclass
class Findings:
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)  # how each odd datum was handled
    warns: bool = True  # false where no one will read the warnings, so that slow ones need not be looked for
    withdrawn: list[Problem] = field(default_factory=list)  # notes that a setting has made untrue

    def refuse(self, cell: Cell, message: str, kind: str = "") -> None:
        self.problems.append(Problem(message, cell.sheet, cell.address, kind))

    def warn(self, cell: Cell, message: str, kind: str = "") -> None:
        self.warnings.append(Problem(message, cell.sheet, cell.address, kind))

    def note(self, cell: Cell, message: str, kind: str = "") -> None:
        self.notes.append(Problem(message, cell.sheet, cell.address, kind))

    def extend(self, other: "Findings") -> None:
        self.problems += other.problems
        self.warnings += other.warnings
        self.notes += other.notes
        self.withdrawn += other.withdrawn

    def copy(self) -> "Findings":
        return Findings(list(self.problems), list(self.warnings), list(self.notes), self.warns, list(self.withdrawn))

    def since(self, earlier: "Findings") -> "Findings":
        """What has been added to a copy of `earlier`."""
        return Findings(
            self.problems[len(earlier.problems) :],
            self.warnings[len(earlier.warnings) :],
            self.notes[len(earlier.notes) :],
            self.warns,
            self.withdrawn[len(earlier.withdrawn) :],
        )

    def stop_on_problems(self) -> None:
        if self.problems:
            raise InputError(self.problems)
