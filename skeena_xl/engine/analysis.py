"""An analysis names the sheets that it reads, and a scenario is a workbook's inputs, checked for its analyses.

The two are defined together because each is given the other.
"""

import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Generic, Self, TypeVar, cast

from skeena_xl.decision.executor import Context
from skeena_xl.engine.cache import Cache
from skeena_xl.engine.fingerprint import fingerprint_of
from skeena_xl.engine.results import Results
from skeena_xl.inputs import overrides, records
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import Located
from skeena_xl.inputs.overrides import Override
from skeena_xl.inputs.records import Records
from skeena_xl.model.inputs import Model
from skeena_xl.problems import InputError, Problem

Prepared = TypeVar("Prepared")
# It checks what no single cell can show, and gives None or raises `InputError` only if there are problems.
Preparing = Callable[["Scenario", Findings], Prepared | None]


@dataclass(frozen=True, eq=False)
class Analysis(Generic[Prepared]):
    """One method: the tables that it reads, how it prepares them, and how it runs.

    It runs when any of `known_by`, or else of `tables`, is in the workbook, and then needs all of `tables`.
    """

    name: str
    tables: tuple[Table, ...]
    prepare: Preparing[Prepared]
    run: Callable[["Scenario", Prepared, Context], Results]
    optional: tuple[Table, ...] = ()
    needs: tuple["Analysis[Any]", ...] = ()  # whose inputs it uses, and which therefore run too
    model_of: Callable[[Prepared], Model] | None = None  # if it supplies the workbook's model
    uses_model: bool = False  # whoever supplies it: see supplied_model.py
    known_by: tuple[Table, ...] = ()
    off_while_empty: bool = False  # so that a template can offer its sheets without running it
    data: tuple[Table, ...] = ()  # those of its tables that describe a river, and are not plans or choices

    @property
    def reads(self) -> tuple[Table, ...]:
        """Its own tables, and those of the analyses that it needs."""
        borrowed = [table for other in self.needs for table in other.reads]
        return (*self.tables, *self.optional, *borrowed)

    def reads_beside(self, analyses: Sequence["Analysis[Any]"]) -> tuple[Table, ...]:
        """Returns what it reads, with the tables of whichever of `analyses` supplies its model."""
        if not self.uses_model:
            return self.reads
        supplied = [table for other in analyses if other.model_of for table in other.reads]
        return (*self.reads, *supplied)


@dataclass(frozen=True)
class _Preparation:
    """What a step of preparing gave, and what it found wrong or doubtful."""

    value: Any
    found: Findings


class Scenario:
    """A workbook's inputs with any overrides. Making one raises `InputError` unless all are sound."""

    def __init__(
        self,
        located: Mapping[Table, Located],
        analyses: Sequence[Analysis[Any]],
        findings: Findings,
        changes: Sequence[Override] = (),
        parent: "Scenario | None" = None,
    ) -> None:
        """A parent's overrides, checks and preparations stand, except where `changes` touch them."""
        self.located = located
        self.analyses = analyses
        self._asked_for = analyses  # some may prove to have no model to run on
        self._found_on_sheets = findings
        self.cache: Cache = Cache(parent.cache if parent else None)

        inherited = parent._overrides_of(located) if parent else []
        self.overrides: list[Override] = [*inherited, *changes]

        findings = findings.copy()
        unchanged = {table: parent._cells[table] for table in located} if parent else located
        self._cells: dict[Table, Located] = overrides.apply(unchanged, changes, findings)
        self.tables = {table: self._checked(cells, findings) for table, cells in self._cells.items()}
        self._prepare_analyses(findings)
        findings.stop_on_problems()

        withdrawn = set(findings.withdrawn)
        self.warnings: list[Problem] = list(dict.fromkeys(findings.warnings))
        self.notes: list[Problem] = [note for note in dict.fromkeys(findings.notes) if note not in withdrawn]

    def __getitem__(self, table: Table) -> Records:
        return self.tables[table]

    @property
    def suppliers(self) -> list[Analysis[Any]]:
        """The analyses that supply a model. A sound scenario has one at most."""
        return [analysis for analysis in self.analyses if analysis.model_of]

    @cached_property
    def fingerprint(self) -> str:
        """A code that is the same for inputs that mean the same."""
        return fingerprint_of(self.tables.values())

    def prepared(self, analysis: Analysis[Prepared]) -> Prepared:
        """Returns what one of its analyses made of the inputs."""
        return cast(Prepared, self.cache.latest(analysis.prepare).value)

    def once(self, work: Preparing[Prepared], tables: Sequence[Table], findings: Findings) -> Prepared | None:
        """Does `work`, which sees only `tables`. A variant that leaves them alone gets the result for nothing.

        Each analysis is prepared this way, and may do the same with a slow step of its own.
        """
        earlier = self.cache.latest(work)
        if earlier and findings.warns and not earlier.found.warns:
            self.cache.forget(work)  # it did not look for the warnings that are now wanted
        inputs = tuple(self.tables[table] for table in tables)
        preparation = self.cache.get(work, inputs, lambda: self._do(work, tables, findings))
        findings.extend(preparation.found)
        return cast("Prepared | None", preparation.value)

    def changed(
        self, changes: Sequence[Override], analyses: Sequence[Analysis[Any]] | None = None, warns: bool = True
    ) -> Self:
        """Returns a variant: the same inputs with further overrides, for fewer analyses if they are given."""
        analyses = analyses or self.analyses
        needed = {table for analysis in analyses for table in analysis.reads}
        located = {table: cells for table, cells in self.located.items() if table in needed}
        findings = replace(self._found_on_sheets, warns=warns)
        return type(self)(located, analyses, findings, changes, self)

    def _checked(self, cells: Located, findings: Findings) -> Records:
        earlier = self.cache.latest(cells.table)
        checked = self.cache.get(cells.table, (cells,), lambda: records.check(cells, earlier))
        findings.extend(checked.found)
        return checked.records

    def _prepare_analyses(self, findings: Findings) -> None:
        if len(self.suppliers) > 1:
            names = " and the ".join(supplier.name for supplier in self.suppliers)
            raise InputError(f"The {names} each have their own stocks. Keep their sheets in separate workbooks.")
        for analysis in self._asked_for:
            tables = analysis.reads_beside(self._asked_for)
            why_no_model = self._why_no_model() if analysis.uses_model else None
            if why_no_model:
                self.analyses = [other for other in self.analyses if other is not analysis]
                corner = self.located[analysis.tables[0]].corner
                findings.warn(corner, f"the {analysis.name} is not run: {why_no_model}", kind="no-model")
            elif all(table in self.tables for table in tables):
                self.once(analysis.prepare, tables, findings)

    def _why_no_model(self) -> str | None:
        """Sound inputs may still give no model, as counts with no catches do."""
        for supplier in self.suppliers:
            preparation = self.cache.latest(supplier.prepare)
            if preparation is None or preparation.value is None or preparation.found.problems:
                continue
            assert supplier.model_of
            try:
                supplier.model_of(preparation.value)
            except InputError as error:
                return error.problems[0].message
        return None

    def _do(self, work: Preparing[Any], tables: Sequence[Table], findings: Findings) -> _Preparation:
        view = copy.copy(self)
        view.tables = {table: self.tables[table] for table in tables}
        found = findings.copy()
        try:
            value = work(view, found)
        except InputError as error:
            value = None
            found.problems += error.problems
        return _Preparation(value, found.since(findings))

    def _overrides_of(self, tables: Mapping[Table, Located]) -> list[Override]:
        known = tuple(self.located)
        return [override for override in self.overrides if overrides.resolve(override.key, known).table in tables]

    def __reduce__(self) -> tuple[Any, ...]:
        """Only the cells are pickled; what was prepared from them is prepared again."""
        return type(self), (dict(self.located), self._asked_for, self._found_on_sheets, self.overrides)

    def __copy__(self) -> Self:
        """Without this, copying would go by `__reduce__` and prepare everything again."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        return twin
