"""An analysis names the sheets that it reads and writes; a scenario is a workbook's checked inputs."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from skeena_xl.decision.executor import Context as Context
from skeena_xl.problems import Problem
from skeena_xl.sheets import overrides, records
from skeena_xl.sheets.declaration import Table
from skeena_xl.sheets.findings import Findings
from skeena_xl.sheets.locating import Located
from skeena_xl.sheets.overrides import Override
from skeena_xl.sheets.records import Key, Records
from skeena_xl.sheets.results import Results
from skeena_xl.workbook.names import fold


@dataclass(frozen=True, eq=False)
class Analysis:
    """It runs when any of `tables` is in the workbook, and then needs them all."""

    name: str
    tables: tuple[Table, ...]
    check: Callable[["Scenario", Findings], None]  # what no single cell can show
    run: Callable[["Scenario", Context], Results]
    optional: tuple[Table, ...] = ()
    needs: tuple["Analysis", ...] = ()  # whose inputs it uses, and which therefore run too

    @property
    def reads(self) -> tuple[Table, ...]:
        return (*self.tables, *self.optional, *(table for other in self.needs for table in other.reads))


class Scenario:
    """A workbook's inputs with any overrides. Making one raises `InputError` unless all are sound."""

    def __init__(
        self,
        located: Mapping[Table, Located],
        analyses: Sequence[Analysis],
        findings: Findings,
        changes: Sequence[Override] = (),
    ) -> None:
        self.located, self.analyses, self.overrides = located, analyses, list(changes)
        self._found_on_sheets = findings
        findings = findings.copy()
        changed = overrides.apply(located, changes, findings)
        self.tables = {table: records.check(cells, findings) for table, cells in changed.items()}
        self.prepared: dict[Table, Any] = {}  # what a check has worked out for its run, by its first table
        for analysis in analyses:
            if all(table in self.tables for table in analysis.reads):
                analysis.check(self, findings)
        findings.stop_on_problems()
        self.warnings: list[Problem] = list(dict.fromkeys(findings.warnings))
        self.notes: list[Problem] = list(dict.fromkeys(findings.notes))

    def __getitem__(self, table: Table) -> Records:
        return self.tables[table]

    def changed(self, changes: Sequence[Override], analyses: Sequence[Analysis] | None = None) -> "Scenario":
        """The same inputs with further overrides; for fewer analyses, if they are given."""
        analyses = analyses or self.analyses
        needed = {table for analysis in analyses for table in analysis.reads}
        tables = list(self.located)
        earlier = [each for each in self.overrides if overrides.resolve(each.key, tables).table in needed]
        located = {table: cells for table, cells in self.located.items() if table in needed}
        return Scenario(located, analyses, self._found_on_sheets, [*earlier, *changes])

    def with_overrides(self, values: Mapping[str, Any]) -> "Scenario":
        """As `--set KEY=VALUE`, for each item."""
        return self.changed(overrides.from_mapping(values))

    @cached_property
    def fingerprint(self) -> str:
        """The same for inputs that mean the same, however they are laid out or typed."""
        facts = sorted(
            repr((table.name, key, fold(column), fold(value) if isinstance(value, str) else value))
            for table, rows in self.tables.items()
            for key, record in rows.rows.items()
            for column, value in record.values.items()
            if not _is_default(table, key, column, value)
        )
        return hashlib.sha256("\n".join(facts).encode()).hexdigest()[:16]


def _is_default(table: Table, key: Key, column: str, value: Any) -> bool:
    """Defaults stay out of the fingerprint, so that a release with a new input keeps old ones valid."""
    if table.entries:
        entry = table.entries_by_name[key[0]]
        return bool(value == entry.shipped.get(column, entry.fields[column].blank))
    return value is None or any(field.key == column and field.blank == value for field in table.columns)
