"""A first set of forecast models for imported series, which the retrospective test then ranks."""

import itertools
from typing import Any

from skeena_xl.importing.contents import Contents
from skeena_xl.inputs.locating import Reading
from skeena_xl.inputs.numbers import readings
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.by_age import TOTAL
from skeena_xl.inputs.reading.columns import text_of
from skeena_xl.inputs.reading.pivoting import among

_MEANS = (3, 5)  # years
_MOST_TARGETS = 20
_FEWEST_PAIRS = 8  # for a sibling regression to be worth testing


def models_for(data: Contents, reading: Reading) -> list[dict[str, Any]]:
    """Running means of each total; and where there are ages, each from the next younger in the year before."""
    series = {
        field.label: {row["year"]: row[field.key] for row in data.rows if isinstance(row[field.key], float)}
        for field in data.fields
        if field.key.startswith(":")
    }
    series = {name: values for name, values in series.items() if values and min(values.values()) >= 0}
    ages = {name: age[0] for name in series if (age := vocabulary.age_in(name))}
    totals = [name for name in series if among(name, (TOTAL, "Total run", "Total return"))]
    targets = totals[:1] or list(series)[:_MOST_TARGETS]
    if not targets:
        return []
    year = _year_asked_for(reading) or max(max(series[name]) for name in targets) + 1
    rows = [
        {
            "model": f"{target} {years}-year mean",
            "part": "all",
            "target": target,
            "method": "running mean",
            "years": years,
        }
        for target, years in itertools.product(targets, _MEANS)
    ]
    jacks = [name for name in series if among(name, ("Jacks", "Jack"))]
    by_age = sorted(ages, key=ages.__getitem__)
    wholes = [each for each in (by_age, jacks + by_age) if totals and _add_up(each, totals[0], series)]
    if wholes and len(ages) > 1:
        parts = [{"part": name.lower(), "response": name, **_sibling(name, ages, series, year)} for name in wholes[0]]
        if any(part["method"] == "sibling" for part in parts):
            rows += [
                {"model": f"{totals[0]} sibling", "target": totals[0], **part}
                for part in parts
                if any(series[part["response"]].values())
            ]
    return [row | {"year": year} for row in rows]


def _add_up(parts: list[str], total: str, series: dict[str, dict[int, float]]) -> bool:
    """A model of parts that fall short of the total would forecast too few fish."""
    years = [year for year in series[total] if all(year in series[part] for part in parts)]
    return bool(years) and all(
        abs(sum(series[part][year] for part in parts) - series[total][year]) <= 0.01 * series[total][year] + len(parts)
        for year in years
    )


def _sibling(name: str, ages: dict[str, int], series: dict[str, dict[int, float]], year: int) -> dict[str, Any]:
    """The youngest age has no sibling, and a count of zero has no logarithm; those take a running mean."""
    fresh_water = name.partition(".")[0] if "." in name else ""
    for younger in (other for other in ages if ages[other] + 1 == ages.get(name) and other.startswith(fresh_water)):
        pairs = sum(bool(count and series[younger].get(when - 1)) for when, count in series[name].items())
        if pairs >= _FEWEST_PAIRS and series[younger].get(year - 1):
            return {"method": "sibling", "predictor": younger, "lag": 1}
    return {"method": "running mean", "years": _MEANS[-1]}


def _year_asked_for(reading: Reading) -> int | None:
    for column in (each for each in reading.as_typed if among(each.name, ("Forecasting_Year",))):
        for number in (number for value in column.filled() for number in readings(text_of(value))):
            return int(number)
    return None
