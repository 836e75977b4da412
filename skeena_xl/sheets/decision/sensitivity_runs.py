"""Runs the model at many settings of the uncertain inputs, and picks out the one result that is studied."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from skeena_xl.decision.comparison import Plan, compare
from skeena_xl.model.arrays import Array
from skeena_xl.model.inputs import STATUS_YEAR, Model
from skeena_xl.problems import suggestion
from skeena_xl.sheets.analysis import Context, Scenario
from skeena_xl.sheets.decision.decision_table import decision_table
from skeena_xl.sheets.decision.scenarios import variant
from skeena_xl.sheets.decision.sensitivity_inputs import SENSITIVITY_SETTINGS, Varied
from skeena_xl.sheets.findings import refusal
from skeena_xl.sheets.results import TEXT, Column
from skeena_xl.sheets.risk.building import build_model
from skeena_xl.sheets.risk.summary import summary_columns
from skeena_xl.workbook.names import fold

_OF_THE_LAST_YEAR = ("_100y", "lakes_quasi_extinct", "lakes_at_risk", "years_to_", "p_rebuilt_", "last_year")
_LAKE_TRIALS_AT_ONCE = 2_000_000  # their outcomes are held until the result is picked out
_MOST_AT_ONCE = 144  # no progress shows while their inputs are checked


@dataclass(frozen=True)
class Study:
    scenario: Scenario
    inputs: Sequence[Varied]

    def model(self, fractions: Array) -> Model:
        moved = [
            (each, fraction) for each, fraction in zip(self.inputs, fractions.tolist(), strict=True) if fraction >= 0
        ]
        changes = [override for each, fraction in moved for override in each.overrides(fraction)]
        label = f'varying "{moved[0][0].name}"' if len(moved) == 1 else "varying several inputs together"
        model, settings = build_model(variant(self.scenario, label, changes)), self.scenario[SENSITIVITY_SETTINGS]
        needs_all_years = any(word in settings["result"].casefold() for word in _OF_THE_LAST_YEAR)
        sampling = replace(model.sampling, trials=settings["sensitivity_trials"])
        return replace(model, sampling=sampling, years=model.years if needs_all_years else STATUS_YEAR)

    @cached_property
    def base(self) -> Model:
        return self.model(np.full(len(self.inputs), np.nan))

    def result_column(self) -> Column:
        """The result's label and format, from one trial. Raises `InputError` if there is no such result."""
        model, settings = self.base, self.scenario[SENSITIVITY_SETTINGS]
        [plan] = compare([replace(model, sampling=replace(model.sampling, trials=1))], Context(threads=1))
        if (lake := settings["result_lake"]) and fold(lake) not in [each.stream for each in model.lakes]:
            hint = suggestion(lake, [each.name for each in model.lakes])
            raise refusal(settings.row("result_lake").cell("value"), f'"{lake}" is not an included lake.{hint}')
        columns = self._columns(plan)
        if (column := columns.get(fold(settings["result"]))) is None:
            keys = [each.key for each in columns.values()]
            hint = suggestion(settings["result"], keys) or f" Use one such as {keys[0]}."
            whose = "one lake" if lake else "all lakes together (or fill in result_lake)"
            raise refusal(
                settings.row("result").cell("value"), f'"{settings["result"]}" is not a result of {whose}.{hint}'
            )
        return replace(column, label=f"{lake}: {column.label}" if lake else column.label)

    def evaluate(self, context: Context, what: str, settings: Array) -> Array:
        base = self.base
        results: list[Any] = []
        at_once = min(max(_LAKE_TRIALS_AT_ONCE // (len(base.lakes) * base.sampling.trials), 1), _MOST_AT_ONCE)
        for start in range(0, len(settings), at_once):
            batch = settings[start : start + at_once]

            def progress(_: str, done: int, total: int, start: int = start, size: int = len(batch)) -> None:
                context.progress(what, start + size * done // total, len(settings))

            results += map(self._result, compare(list(map(self.model, batch)), replace(context, progress=progress)))
        return np.array(results, dtype=float)

    def _columns(self, plan: Plan) -> dict[str, Column]:
        of_a_lake = self.scenario[SENSITIVITY_SETTINGS]["result_lake"]
        columns = (
            summary_columns(plan.model, plan.points, plan.outcomes) if of_a_lake else decision_table({"": plan}).columns
        )
        return {fold(column.key): column for column in columns if column.number_format != TEXT}

    def _result(self, plan: Plan) -> Any:
        settings, streams = self.scenario[SENSITIVITY_SETTINGS], [lake.stream for lake in plan.model.lakes]
        column, lake = self._columns(plan).get(fold(settings["result"])), settings["result_lake"]
        if column is None or (lake and fold(lake) not in streams):
            return None
        return column.values[streams.index(fold(lake)) if lake else 0]
