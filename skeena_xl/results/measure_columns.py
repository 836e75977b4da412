"""Performance measures as columns, and as names that a user types."""

from collections.abc import Sequence
from typing import Any

from skeena_xl.model.inputs import Model
from skeena_xl.model.measure_kinds import Measure, Unit
from skeena_xl.results.tables import COUNT, DOLLARS, PERCENT, SHARE, SIGNED_PERCENT, TEXT, YEAR, Column
from skeena_xl.workbook.names import loosely

FORMATS = {
    Unit.COUNT: COUNT,
    Unit.SHARE: SHARE,
    Unit.PERCENT: PERCENT,
    Unit.CHANGE: SIGNED_PERCENT,
    Unit.DOLLARS: DOLLARS,
    Unit.LAKES: "0.0",
    Unit.YEAR: YEAR,
    Unit.WORDS: TEXT,
}


def headers(measures: Sequence[Measure], models: Sequence[Model]) -> list[str]:
    """A measure's plain label serves where its header would be untrue of some model, or the same as another's."""
    wordings = [{measure.header_for(model) for model in models} for measure in measures]
    return [
        next(iter(words)) if len(words) == 1 and wordings.count(words) == 1 else measure.label
        for measure, words in zip(measures, wordings, strict=True)
    ]


def columns(measures: Sequence[Measure], models: Sequence[Model], values: Sequence[Any]) -> list[Column]:
    return [
        Column(measure.key, header, FORMATS[measure.unit], each)
        for measure, header, each in zip(measures, headers(measures, models), values, strict=True)
    ]


def measure_named(text: str, measures: Sequence[Measure], model: Model) -> Measure | None:
    """By its key, its label or its header, in any case or spacing. The first that fits is taken."""
    return next((each for each in measures if loosely(text) in map(loosely, each.spellings(model))), None)
