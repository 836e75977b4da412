"""The input sheets of a sensitivity analysis, and the scenario that each setting of its inputs makes."""

import math
from dataclasses import dataclass, replace
from typing import Any

from skeena_xl.model import weeks
from skeena_xl.sheets import overrides
from skeena_xl.sheets.analysis import Scenario
from skeena_xl.sheets.declaration import Field, Table, setting, settings_table, snake_case
from skeena_xl.sheets.findings import refusal
from skeena_xl.sheets.kinds import Anything, Choice, Kind, Number, Refusal, Text, Week
from skeena_xl.sheets.overrides import EVERY_ROW, Override
from skeena_xl.sheets.records import Record
from skeena_xl.sheets.risk.analysis import RISK
from skeena_xl.workbook.names import fold

_MULTIPLIERS = "multipliers"

# fmt: off
SENSITIVITY_SETTINGS = settings_table(
    "Sensitivity Settings",
    "Which result to study, and how closely. All runs share the same random draws.",
    setting("result", Text(), "lakes_above_prp",
            "A column of decision_table.csv, such as catch or value; or, with a lake, any column of summary.csv."),
    setting("result_lake", Text(), None, "Blank for all lakes together."),
    setting("sweep", Text(), None, "The name of an input to sweep. Blank: the tornado's widest."),
    setting("sweep_against", Text(), None, "A second input, for the two-way sweep. Blank: the next widest."),
    setting("sweep_steps", Number(2, 21, whole=True), 7, "Values from low to high."),
    setting("global_samples", Choice(("0", "16", "32", "64", "128", "256", "512", "1024")), "128",
            "Sobol's base sample; 0 leaves the global indices out. Runs = this x (inputs + 2)."),
    setting("sensitivity_trials", Number(1, 10_000, whole=True, number_format="#,##0"), 200, "Trials in each run."),
)
UNCERTAIN_INPUTS = Table(
    "Uncertain Inputs",
    "The inputs to vary, each over the range that you think plausible. The shipped ranges are examples.",
    (Field("name", "Name", Text(), "What the charts call it."),),
    (
        Field("input", "Input", Text(), "Its key, as for --set; or several with ; between, to move together."),
        Field("low", "Low", Anything(), "A number, or one choice of a setting."),
        Field("high", "High", Anything(), "A number, or the other choice."),
        Field("form", "Low and high are", Choice(("values", _MULTIPLIERS)),
              "Multipliers scale each row's own value, as for lakes.*.rmax.", "values"),
    ),
    most_rows=40,
    may_have_totals=False,
)
# fmt: on


@dataclass(frozen=True)
class Varied:
    """One row of Uncertain Inputs."""

    row: Record
    kind: Kind
    source: str
    bases: dict[str, float | None]  # by key: the value to multiply, or None to replace it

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

    def overrides(self, fraction: float) -> list[Override]:
        value, cell = self.value(fraction), self.row.cell("high" if fraction >= 0.5 else "low")
        return [
            Override(key, replace(cell, value=value if base is None else base * value))
            for key, base in self.bases.items()
        ]


def read_varied(scenario: Scenario, row: Record) -> Varied:
    bases: dict[str, float | None] = {}
    multiplies = row["form"] == _MULTIPLIERS
    for key in [piece.strip() for piece in row["input"].split(";") if piece.strip()] or [""]:
        try:
            target = overrides.resolve(key, RISK.reads)
        except Refusal as reason:
            raise refusal(row.cell("input"), f'"{key}" {reason}') from None
        bases |= _own_values(scenario, row, target) if multiplies else {key: None}
    entry = target.table.entries_by_name.get(fold(target.row[0]))
    fields = entry.fields if entry else {field.key: field for field in target.table.columns}
    field = fields.get(target.column) or target.table.others or target.table.columns[0]
    if multiplies and not (
        isinstance(field.kind, Number) and all(isinstance(row[end], float) for end in ("low", "high"))
    ):
        raise refusal(row.cell("form"), f"{row.name} cannot be multiplied: it, its low and its high must be numbers.")
    return Varied(row, Number() if multiplies else field.kind, field.source or (entry.source if entry else ""), bases)


def _own_values(scenario: Scenario, row: Record, target: overrides.Target) -> dict[str, float | None]:
    table, found = target.table, {}
    for record in scenario[table]:
        names = [str(record.values.get(field.key, record.name)) for field in table.keys]
        chosen = target.row == (EVERY_ROW,) or list(map(fold, names)) == list(map(fold, target.row))
        if chosen and record.get(target.column) is not None:
            found[".".join([snake_case(table.name), *names, target.column])] = record[target.column]
    if not found:
        raise refusal(row.cell("input"), f'"{row["input"]}" has no value to multiply. Check its row and column.')
    return found
