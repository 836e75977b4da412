"""The inputs that are varied, and the overrides that each setting of them makes."""

import contextlib
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from skeena_xl.analyses.risk.tables.fisheries import HARVEST_RATES
from skeena_xl.analyses.risk.tables.plan import PLAN_SETTINGS, YEARLY_RATES
from skeena_xl.analyses.sensitivity.tables import MULTIPLIERS
from skeena_xl.engine.analysis import Scenario
from skeena_xl.engine.supplied_model import SuppliedModel
from skeena_xl.inputs import overrides
from skeena_xl.inputs.declaration import Field, snake_case
from skeena_xl.inputs.findings import Cell, Findings, refusal
from skeena_xl.inputs.kinds import Kind, Number, Refusal, Week
from skeena_xl.inputs.overrides import Override, Place
from skeena_xl.inputs.phrases import EVERY_ROW, Target
from skeena_xl.inputs.records import Key, Record
from skeena_xl.inputs.user_columns import column_name
from skeena_xl.model import weeks
from skeena_xl.workbook.names import fold

VARYING_SEVERAL = "varying several inputs together"  # labels the messages of a run that moves more than one


@dataclass(frozen=True)
class Varied:
    """One row of Uncertain Inputs."""

    row: Record
    kind: Kind
    source: str
    keys: dict[Place, str]  # each cell that it sets, and a key for that cell
    bases: dict[Place, float]  # the values that it multiplies; none, if it replaces them

    @property
    def name(self) -> str:
        """What the user calls it."""
        return self.row.name

    @property
    def label(self) -> str:
        """The words that go before a message from a run in which it alone is moved."""
        return f'varying "{self.name}"'

    def in_use(self, scenario: Scenario) -> "Varied":
        """Returns it without the rows that are left out, such as lakes that are not included; unless that is all."""
        tables = {table for table, _, _ in self.keys}
        unused = {
            (table, row)
            for table in tables
            for row, record in scenario[table].rows.items()
            if table.in_use and not table.in_use(record.values)
        }
        keys = {
            (table, row, column): key for (table, row, column), key in self.keys.items() if (table, row) not in unused
        }
        return replace(self, keys=keys or self.keys)

    def value(self, fraction: float) -> Any:
        """Returns its value a fraction of the way from low to high. A choice is the low one for the first half."""
        low = self.row["low"]
        high = self.row["high"]
        if isinstance(self.kind, Week):
            return _week_between(self.kind, low, high, fraction)
        if isinstance(self.kind, Number) and isinstance(low, float) and isinstance(high, float):
            return _number_between(self.kind, low, high, fraction)
        return high if fraction >= 0.5 else low

    def steps(self, most: int) -> list[float]:
        """Returns up to `most` even fractions, less those that would repeat a choice or a whole number."""
        fractions = [step / (most - 1) for step in range(most)]
        by_value = {self.value(fraction): fraction for fraction in fractions}
        return list(by_value.values())


def overrides_at(moved: Iterable[tuple[Varied, float]]) -> list[Override]:
    """Returns the overrides that put each input a fraction of the way from low to high.

    Where several inputs multiply one cell, they all apply.
    """
    values: dict[Place, Any] = {}
    changes: dict[Place, Override] = {}
    for varied, fraction in moved:
        value = varied.value(fraction)
        nearer_end = varied.row.cell("high" if fraction >= 0.5 else "low")  # where a refusal will point
        for place, key in varied.keys.items():
            if varied.bases:
                values[place] = values.get(place, varied.bases[place]) * value
            else:
                values[place] = value
            changes[place] = Override(key, Cell(values[place], nearer_end.sheet, nearer_end.address))
    return list(changes.values())


def refuse_overlaps(inputs: Sequence[Varied], findings: Findings) -> None:
    """Refuses two rows that set one cell: the later would hide the earlier, which would seem not to matter."""
    for index, later in enumerate(inputs):
        for earlier in inputs[:index]:
            shared = [key for place, key in later.keys.items() if place in earlier.keys]
            both_multiply = earlier.bases and later.bases
            if shared and not both_multiply:
                message = (
                    f'"{later.name}" and "{earlier.name}", in {earlier.row.cell("input").address}, both set '
                    f"{shared[0]}, so one would hide the other. Make both {MULTIPLIERS}, or take it out of one."
                )
                findings.refuse(later.row.cell("input"), message, "varied-twice")


def read_varied(base: SuppliedModel, row: Record) -> Varied:
    """Finds the cells that a row of Uncertain Inputs varies. Raises `InputError` if it cannot vary them."""
    cell = row.cell("input")
    multiplies = row["form"] == MULTIPLIERS
    inputs = _inputs_in(row["input"], base)
    overrides.refuse_repeats([Override(key, cell) for key in inputs], base.tables)

    keys: dict[Place, str] = {}
    bases: dict[Place, float] = {}
    for key in inputs:
        try:
            target = overrides.resolve(key, base.tables)
        except Refusal as reason:
            raise refusal(cell, f'"{key}" {reason}', reason.kind) from None
        field, source = _declaration(target)
        named = _rows_named(base.scenario, target)
        if multiplies:
            _refuse_replaced_rates(base.scenario, target, cell)
            named = {place: record for place, record in named.items() if record.get(target.column) is not None}
            if not named:
                message = f'"{key}" has no value to multiply. Check its row and column.'
                raise refusal(cell, message, "nothing-to-multiply")
            _refuse_unless_numbers(row, field)
            bases |= {place: record[target.column] for place, record in named.items()}
        if named and target.row == (EVERY_ROW,):
            keys |= {place: _key_for(target, record) for place, record in named.items()}
        else:
            keys[_place(target, overrides.row_key(target))] = key
    # Of several inputs that move together, the last gives the kind and the source.
    return Varied(row, Number() if multiplies else field.kind, source, keys, bases)


def _week_between(kind: Week, low: Any, high: Any, fraction: float) -> Any:
    start = weeks.position(kind.read(low))
    end = weeks.position(kind.read(high))
    between = start + fraction * (end - start)
    return weeks.label_at(between if kind.fractions else round(between))


def _number_between(kind: Number, low: float, high: float, fraction: float) -> float:
    if fraction == 0:
        return low
    if fraction == 1 or low == high:
        return high
    decimals = 0 if kind.whole else 3 - math.floor(math.log10(abs(high - low)))  # short enough to read
    between = round(low + fraction * (high - low), decimals)
    least, greatest = sorted((low, high))
    return min(max(between, least), greatest)


def _refuse_replaced_rates(scenario: Scenario, target: Target, cell: Cell) -> None:
    if target.table is HARVEST_RATES and target.column == "rate" and _has_pattern(scenario):
        message = (
            "a past pattern replaces Harvest Rates, so its rates are not the ones in use. "
            "Vary area_345_multiplier, or give values."
        )
        raise refusal(cell, message, "multiplies-replaced-rates")


def _refuse_unless_numbers(row: Record, field: Field) -> None:
    if not (isinstance(field.kind, Number) and isinstance(row["low"], float) and isinstance(row["high"], float)):
        message = f"{row.name} cannot be multiplied: it, its low and its high must be numbers."
        raise refusal(row.cell("form"), message, "multiplies-no-number")


def _has_pattern(scenario: Scenario) -> bool:
    return bool(scenario[PLAN_SETTINGS]["past_pattern"] or any(row["pattern"] for row in scenario[YEARLY_RATES]))


def _inputs_in(text: str, base: SuppliedModel) -> list[str]:
    """Returns the inputs between the semicolons; or the whole, if it names a lake that has one in its name."""
    with contextlib.suppress(Refusal):
        if ";" in text.strip("; ") and _rows_named(base.scenario, overrides.resolve(text, base.tables)):
            return [text]
    return [piece.strip() for piece in text.split(";") if piece.strip()] or [""]


def _declaration(target: Target) -> tuple[Field, str]:
    """Returns an input's field, and where its value came from."""
    entry = target.table.entries_by_name.get(fold(target.row[0]))
    fields = entry.fields if entry else {field.key: field for field in target.table.settable}
    field = fields.get(target.column) or target.table.others or target.table.columns[0]
    return field, field.source or (entry.source if entry else "")


def _rows_named(scenario: Scenario, target: Target) -> dict[Place, Record]:
    """Returns the rows that the target names and the sheet has, by the place of its cell in each."""
    rows = scenario[target.table].rows
    is_every_row = target.row == (EVERY_ROW,)
    wanted = overrides.row_key(target)
    return {_place(target, key): record for key, record in rows.items() if is_every_row or key == wanted}


def _place(target: Target, row: Key | None) -> Place:
    return target.table, row, fold(target.column)


def _key_for(target: Target, record: Record) -> str:
    """Returns the dotted key of the target's cell in one row."""
    names = [str(record.values.get(field.key, record.name)) for field in target.table.keys]
    return ".".join([snake_case(target.table.name), *names, column_name(target.column)])
