"""The checks on a row of Forecast Models whose method is age by age."""

import math
from collections.abc import Sequence

from skeena_xl.analyses.forecast.tables import AGE_BY_AGE, DATA
from skeena_xl.assessment.forecast_ages import AgeByAgeModel, is_in_fish
from skeena_xl.inputs.findings import refusal
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.records import Record
from skeena_xl.model.fitted import FITTED_AGES

_MOST_MISMATCH = 0.1  # of the series forecast, between it and the sum of its ages


def names_by_age(row: Record, names: Sequence[str]) -> dict[str, str]:
    """Returns the series that a row lists under Response, by the class that each one's name ends in."""
    cell = row.cell("response")
    if len(names) < 2:
        message = f"{row.name}: list two or more series here, with ; between, such as Age 4; Age 5."
        raise refusal(cell, message, "ages-needed")
    by_age: dict[str, str] = {}
    for name in names:
        found = _age_ending(name)
        if found is None or found[0] not in FITTED_AGES:
            message = (
                f'"{name}" does not end in an age from {FITTED_AGES[0]} to {FITTED_AGES[-1]}. '
                f"Rename it here and on {DATA.name}, as in Age 4 or Age 1.2."
            )
            raise refusal(cell, message, "no-age-in-name")
        label = found[1]
        if label in by_age:
            message = f'"{by_age[label]}" and "{name}" are both age {label}. List one series for each age.'
            raise refusal(cell, message, "age-listed-twice")
        by_age[label] = name
    return by_age


def check_only_row(rows: Sequence[Record]) -> None:
    """Refuses a second row of a model that is forecast age by age."""
    if len(rows) > 1:
        message = (
            f'{rows[0]["model"]}: the method "{AGE_BY_AGE}" takes one row, whose Response lists every age. '
            "Delete this row, or give it another Model."
        )
        raise refusal(rows[1].cell("model"), message, "one-row-only")


def check_ages_make_target(row: Record, model: AgeByAgeModel) -> None:
    """Refuses ages whose sum is not the series forecast, or that are not numbers of fish."""
    share = model.share_covered(row["year"])
    if math.isnan(share):
        message = (
            f"{row.name}: no year before {row['year']} has fish in both these ages and {row['target']}. "
            f"Fill them in on {DATA.name}."
        )
        raise refusal(row.cell("response"), message, "ages-never-with-total")
    if abs(share - 1) > _MOST_MISMATCH:
        message = (
            f"{row.name}: these ages add up to {share:.0%} of {row['target']}, so their sum is no forecast of it. "
            "List all of its ages and no others, in fish."
        )
        raise refusal(row.cell("response"), message, "ages-are-not-the-total")
    if not is_in_fish(model.observed):
        message = f"{row['target']} looks like thousands or shares. Give it and its ages in fish on {DATA.name}."
        raise refusal(row.cell("target"), message, "not-in-fish")


def _age_ending(name: str) -> tuple[int, str] | None:
    """The age in a name such as "Age 4", whatever words come before it."""
    words = name.split()
    for first in range(len(words)):
        if found := vocabulary.age_in(" ".join(words[first:])):
            return found
    return None
