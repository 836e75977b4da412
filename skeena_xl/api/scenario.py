"""The scenario that Python programs are given, whose inputs can be read and replaced as DataFrames."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self

from skeena_xl.api.frames import frame_of, located_in
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs import overrides
from skeena_xl.inputs.declaration import Table, snake_case
from skeena_xl.inputs.overrides import Override
from skeena_xl.inputs.phrases import EVERY_ROW
from skeena_xl.problems import InputError
from skeena_xl.results import notebook
from skeena_xl.results.wording import counted

if TYPE_CHECKING:
    import pandas as pd


class ScenarioWithFrames(Scenario):
    """A workbook's checked inputs. Each input table is an attribute, named as its sheet in snake_case."""

    @property
    def inputs(self) -> dict[str, "pd.DataFrame"]:
        """Copies of the input tables, by their sheets' names in snake_case."""
        return {name: self._frame(table) for name, table in self._tables_by_name().items()}

    def with_overrides(self, values: Mapping[str, Any]) -> Self:
        """Returns the scenario with each item changed, as by `--set KEY=VALUE`."""
        changes = overrides.from_mapping(values)
        overrides.refuse_repeats(changes, tuple(self.located))
        return self.changed(changes)

    def with_inputs(self, frames: Mapping[str, "pd.DataFrame"] | None = None, /, **more: "pd.DataFrame") -> Self:
        """Returns the scenario with whole tables replaced, as in `with_inputs(lakes=frame)`.

        They are checked as sheets are.
        """
        located = dict(self.located)
        untouched = dict(self.located)
        findings = self._found_on_sheets.copy()
        for name, frame in {**(frames or {}), **more}.items():
            table = self._table_called(name)
            sheet = located[table].corner.sheet
            findings.warnings = [warning for warning in findings.warnings if warning.sheet != sheet]
            findings.notes = [note for note in findings.notes if note.sheet != sheet]
            located[table] = located_in(frame, table, findings) or located[table]
            untouched.pop(table, None)
        findings.stop_on_problems()

        plain = type(self)(located, self._asked_for, findings, self._overrides_of(untouched))
        # An override can mean more than its value, as a closure over a pattern does, so one that still holds stays.
        holding = [each for each in self.overrides if each in plain.overrides or self._holds_in(plain, each)]
        if holding == plain.overrides:
            return plain
        return type(self)(located, self._asked_for, findings, holding)

    def _holds_in(self, other: Scenario, override: Override) -> bool:
        """Whether each cell that the override set has the same value in the other scenario."""
        target = overrides.resolve(override.key, tuple(self.located))
        ours = self[target.table].rows
        theirs = other[target.table].rows
        keys = {*ours, *theirs} if target.row == (EVERY_ROW,) else {overrides.row_key(target) or ()}
        if not all(key in ours and key in theirs for key in keys):
            return False
        return all(ours[key].get(target.column) == theirs[key].get(target.column) for key in keys)

    def _tables_by_name(self) -> dict[str, Table]:
        tables = vars(self).get("tables", ())  # a copy that is being made has none yet
        return {snake_case(table.name): table for table in tables}

    def _table_called(self, name: str) -> Table:
        known = self._tables_by_name()
        if snake_case(name) not in known:
            raise InputError(f'There is no input called "{name}". There are: {", ".join(known)}.')
        return known[snake_case(name)]

    def _frame(self, table: Table) -> "pd.DataFrame":
        return frame_of(self[table], self._cells[table])

    if not TYPE_CHECKING:  # which would then take any misspelt attribute for a table

        def __getattr__(self, name: str) -> "pd.DataFrame":
            if name not in self._tables_by_name():
                raise AttributeError(f"this scenario has no input called {name}")
            return self._frame(self._tables_by_name()[name])

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._tables_by_name()]

    def __repr__(self) -> str:
        names = ", ".join(analysis.name for analysis in self.analyses)
        return f"<Scenario: {names}; {counted(len(self.overrides), 'override')}; fingerprint {self.fingerprint}>"

    def _repr_html_(self) -> str:
        tables = self._tables_by_name().items()
        rows = [(name, len(self[table])) for name, table in tables if self._cells[table].rows]
        return notebook.html(repr(self).strip("<>"), (), ("Input", "Rows"), rows)
