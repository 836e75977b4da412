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
from skeena_xl.model import weeks
from skeena_xl.workbook.names import fold

SWEPT = ("sweep", "sweep_against")


@dataclass(frozen=True)
class Varied:
    """One row of Uncertain Inputs."""

    row: Record
    kind: Kind
    source: str
    keys: dict[Place, str]  # each cell that it sets, and a key for that cell
    bases: dict[Place, float]  # the values that it multiplies; none, if it replaces them

    def in_use(self, scenario: Scenario) -> "Varied":
        """Less the rows that are left out, such as the lakes of lakes.* that are not included; unless that is all."""
        unused = {
            (table, key)
            for table in {table for table, _, _ in self.keys}
            for key, record in scenario[table].rows.items()
            if table.in_use and not table.in_use(record.values)
        }
        keys = {
            (table, row, column): key for (table, row, column), key in self.keys.items() if (table, row) not in unused
        }
        return replace(self, keys=keys or self.keys)

    @property
    def name(self) -> str:
        return self.row.name

    def value(self, fraction: float) -> Any:
        """A choice is the low one for the first half of the way."""
        low, high = self.row["low"], self.row["high"]
        if isinstance(self.kind, Week):
            low, high = (weeks.position(self.kind.read(end)) for end in (low, high))
            between = low + fraction * (high - low)
            return weeks.label_at(between if self.kind.fractions else round(between))
        if not (isinstance(self.kind, Number) and isinstance(low, float) and isinstance(high, float)):
            return high if fraction >= 0.5 else low
        if fraction in (0, 1) or low == high:
            return high if fraction else low
        decimals = 0 if self.kind.whole else 3 - math.floor(math.log10(abs(high - low)))  # short enough to read
        return min(max(round(low + fraction * (high - low), decimals), min(low, high)), max(low, high))

    def steps(self, most: int) -> list[float]:
        """Even fractions, less those that would repeat a choice or a whole number."""
        return list({self.value(step / (most - 1)): step / (most - 1) for step in range(most)}.values())


def overrides_at(moved: Iterable[tuple[Varied, float]]) -> list[Override]:
    """For inputs that are each a fraction of the way from low to high. Multipliers of one cell all apply."""
    values: dict[Place, Any] = {}
    changes: dict[Place, Override] = {}
    for varied, fraction in moved:
        value, cell = varied.value(fraction), varied.row.cell("high" if fraction >= 0.5 else "low")
        for place, key in varied.keys.items():
            values[place] = values.get(place, varied.bases[place]) * value if varied.bases else value
            changes[place] = Override(key, Cell(values[place], cell.sheet, cell.address))
    return list(changes.values())


def refuse_overlaps(inputs: Sequence[Varied], findings: Findings) -> None:
    """Where two rows set one cell the later would hide the earlier, which would then seem not to matter."""
    for index, later in enumerate(inputs):
        for earlier in inputs[:index]:
            shared = [key for place, key in later.keys.items() if place in earlier.keys]
            if shared and not (earlier.bases and later.bases):
                findings.refuse(
                    later.row.cell("input"),
                    f'"{later.name}" and "{earlier.name}", in {earlier.row.cell("input").address}, both set '
                    f"{shared[0]}, so one would hide the other. Make both {MULTIPLIERS}, or take it out of one.",
                )


def read_varied(base: SuppliedModel, row: Record) -> Varied:
    keys: dict[Place, str] = {}
    bases: dict[Place, float] = {}
    multiplies = row["form"] == MULTIPLIERS
    inputs = _inputs_in(row["input"], base)
    overrides.refuse_repeats([Override(key, row.cell("input")) for key in inputs], base.tables)
    for key in inputs:
        try:
            target = overrides.resolve(key, base.tables)
        except Refusal as reason:
            raise refusal(row.cell("input"), f'"{key}" {reason}') from None
        field, source = _declaration(target)
        named = _rows_named(base.scenario, target)
        if multiplies and target.table is HARVEST_RATES and target.column == "rate" and _has_pattern(base.scenario):
            message = "a past pattern replaces Harvest Rates, so its rates are not the ones in use."
            raise refusal(row.cell("input"), f"{message} Vary area_345_multiplier, or give values.")
        if multiplies:
            named = {place: record for place, record in named.items() if record.get(target.column) is not None}
            bases |= {place: record[target.column] for place, record in named.items()}
            if not named:
                raise refusal(row.cell("input"), f'"{key}" has no value to multiply. Check its row and column.')
            if not (isinstance(field.kind, Number) and all(isinstance(row[end], float) for end in ("low", "high"))):
                message = f"{row.name} cannot be multiplied: it, its low and its high must be numbers."
                raise refusal(row.cell("form"), message)
        if named and target.row == (EVERY_ROW,):
            keys |= {place: _key_for(target, record) for place, record in named.items()}
        else:
            keys[_place(target, overrides.row_key(target))] = key
    return Varied(row, Number() if multiplies else field.kind, source, keys, bases)


def _has_pattern(scenario: Scenario) -> bool:
    return bool(scenario[PLAN_SETTINGS]["past_pattern"] or any(row["pattern"] for row in scenario[YEARLY_RATES]))


def _inputs_in(text: str, base: SuppliedModel) -> list[str]:
    """Semicolons part them, unless the whole is one input, of a lake with a semicolon in its name."""
    with contextlib.suppress(Refusal):
        if ";" in text.strip("; ") and _rows_named(base.scenario, overrides.resolve(text, base.tables)):
            return [text]
    return [piece.strip() for piece in text.split(";") if piece.strip()] or [""]


def _declaration(target: Target) -> tuple[Field, str]:
    """An input's field, and where its value came from."""
    entry = target.table.entries_by_name.get(fold(target.row[0]))
    fields = entry.fields if entry else {field.key: field for field in target.table.columns}
    field = fields.get(target.column) or target.table.others or target.table.columns[0]
    return field, field.source or (entry.source if entry else "")


def _rows_named(scenario: Scenario, target: Target) -> dict[Place, Record]:
    rows, every, wanted = scenario[target.table].rows, target.row == (EVERY_ROW,), overrides.row_key(target)
    return {_place(target, key): record for key, record in rows.items() if every or key == wanted}


def _place(target: Target, row: Key | None) -> Place:
    return target.table, row, fold(target.column)


def _key_for(target: Target, record: Record) -> str:
    names = [str(record.values.get(field.key, record.name)) for field in target.table.keys]
    return ".".join([snake_case(target.table.name), *names, target.column.removeprefix(":")])
