"""Runs the model at many settings of the uncertain inputs, and picks out the one result that is studied."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from skeena_xl.analyses.sensitivity.checks.varied import Varied, overrides_at
from skeena_xl.decision.comparison import compare
from skeena_xl.decision.executor import Context
from skeena_xl.engine.supplied_model import SuppliedModel
from skeena_xl.inputs.findings import refusal
from skeena_xl.inputs.records import Records
from skeena_xl.model import measures
from skeena_xl.model.arrays import Array
from skeena_xl.model.inputs import Model
from skeena_xl.model.measure_kinds import Measure, Unit, cut_short
from skeena_xl.model.outcomes import Outcomes
from skeena_xl.problems import suggestion
from skeena_xl.results import measure_columns
from skeena_xl.results.tables import Column
from skeena_xl.workbook.names import fold

_LAKE_TRIALS_AT_ONCE = 2_000_000  # their outcomes are held until the result is picked out
_MOST_AT_ONCE = 288  # enough to be worth other processes; no progress shows while the first are made


@dataclass(frozen=True)
class Study:
    base: SuppliedModel
    inputs: Sequence[Varied]
    measure: Measure
    lake: str | None
    trials: int

    @property
    def result_column(self) -> Column:
        """The result's label and format."""
        [column] = measure_columns.columns([self.measure], [self.base.model], [None])
        return replace(column, label=f"{self.lake}: {column.label}" if self.lake else column.label)

    def model(self, fractions: Array) -> Model:
        """An input whose fraction is NaN stays as it is."""
        moved = [
            (each, fraction) for each, fraction in zip(self.inputs, fractions.tolist(), strict=True) if fraction >= 0
        ]
        label = varying(moved[0][0]) if len(moved) == 1 else "varying several inputs together"
        model = self.base.under(overrides_at(moved), label, warns=False).model
        return cut_short(replace(model, sampling=replace(model.sampling, trials=self.trials)), [self.measure])

    def evaluate(self, context: Context, what: str, settings: Array) -> Array:
        results: list[Any] = []
        at_once = min(max(_LAKE_TRIALS_AT_ONCE // (len(self.base.model.lakes) * self.trials), 1), _MOST_AT_ONCE)
        for models in self._batches(np.array_split(settings, math.ceil(len(settings) / at_once))):

            def progress(_: str, done: int, total: int, start: int = len(results), size: int = len(models)) -> None:
                context.progress(what, start + size * done // total, len(settings))

            results += map(self._result, compare(models, [self.measure], replace(context, progress=progress)))
        return np.array(results, dtype=float)

    def _batches(self, settings: Sequence[Array]) -> Iterator[list[Model]]:
        """Each is made while the one before it runs, since this process would otherwise only wait."""
        with ThreadPoolExecutor(1) as maker:
            coming = maker.submit(self._models, settings[0])
            for following in settings[1:]:
                models, coming = coming.result(), maker.submit(self._models, following)
                yield models
            yield coming.result()

    def _models(self, settings: Array) -> list[Model]:
        return list(map(self.model, settings))

    def _result(self, run: Outcomes) -> Any:
        figure = self.measure.figure(run)
        if not self.lake:
            return figure
        return dict(zip((each.key for each in run.model.lakes), figure, strict=True)).get(fold(self.lake))


def varying(varied: Varied) -> str:
    return f'varying "{varied.name}"'


def read_measure(settings: Records, model: Model) -> Measure:
    """Raises `InputError` if there is no such result."""
    if (lake := settings["result_lake"]) and fold(lake) not in [each.key for each in model.lakes]:
        hint = suggestion(lake, [each.name for each in model.lakes])
        raise refusal(settings.row("result_lake").cell("value"), f'"{lake}" is not an included lake.{hint}')
    known = [each for each in (measures.OF_A_LAKE if lake else measures.OF_ALL_LAKES) if each.unit != Unit.WORDS]
    if (measure := measure_columns.measure_named(settings["result"], known, model)) is None:
        keys = [each.key for each in known]
        hint = suggestion(settings["result"], keys) or f" Use one such as {keys[0]}."
        whose = "one lake" if lake else "all lakes together (or fill in result_lake)"
        raise refusal(settings.row("result").cell("value"), f'"{settings["result"]}" is not a result of {whose}.{hint}')
    return measure
