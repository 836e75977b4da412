"""A first set of forecast models for imported series, which the retrospective test then ranks."""

import itertools
from typing import Any

from skeena_xl.analyses.forecast.tables import AGE_BY_AGE
from skeena_xl.assessment.by_age import FEWEST_YEARS
from skeena_xl.assessment.cycles import empty_years
from skeena_xl.assessment.forecast_ages import is_in_fish
from skeena_xl.importing.contents import Contents
from skeena_xl.inputs.locating import Reading
from skeena_xl.inputs.numbers import readings
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.by_age import TOTAL_LABEL
from skeena_xl.inputs.reading.columns import is_among, text_of
from skeena_xl.inputs.user_columns import is_user_column
from skeena_xl.model.fitted import FITTED_AGES

_MEAN_SPANS = (3, 5)  # years
_FEWEST_PAIRS = 8  # for a sibling regression to be worth testing

_Counts = dict[str, dict[int, float]]  # by the series' name, and then by year


def models_for(data: Contents, reading: Reading) -> list[dict[str, Any]]:
    """Returns rows for the sheet of models.

    They are running means of the total, or else of each series; and where there are ages, sibling and age-by-age
    models.
    """
    series = _series_of_counts(data)
    totals = [name for name in series if is_among(name, (TOTAL_LABEL, "Total run", "Total return"))]
    targets = totals[:1] or list(series)
    if not targets:
        return []
    last_year = max(max(series[name]) for name in targets)
    year = _year_asked_for(reading) or last_year + 1
    rows = [_running_mean(target, span) for target, span in itertools.product(targets, _MEAN_SPANS)]
    if totals:
        rows += _sibling_model(totals[0], series, year)
        rows += _age_by_age_model(totals[0], series, year)
    return [row | {"year": _next_with_fish(series[row["target"]], year)} for row in rows]


def _next_with_fish(counts: dict[int, float], year: int) -> int:
    """That year, or the next if the series has fish only every other year and none is due."""
    return year + 1 if year % 2 == empty_years(counts) else year


def _series_of_counts(data: Contents) -> _Counts:
    """Returns the series that have numbers, none of them negative."""
    series = {}
    for field in data.fields:
        if is_user_column(field.key):
            counts = {row["year"]: row[field.key] for row in data.rows if isinstance(row[field.key], float)}
            if counts and min(counts.values()) >= 0:
                series[field.label] = counts
    return series


def _year_asked_for(reading: Reading) -> int | None:
    """Returns the year to forecast, if the file says, as ForecastR's do."""
    for column in reading.as_typed:
        if is_among(column.name, ("Forecasting_Year",)):
            for value in column.filled():
                if numbers := readings(text_of(value)):
                    return int(numbers[0])
    return None


def _running_mean(target: str, span: int) -> dict[str, Any]:
    name = f"{target} {span}-year mean"
    return {"model": name, "part": "all", "target": target, "method": "running mean", "years": span}


def _sibling_model(total: str, series: _Counts, year: int) -> list[dict[str, Any]]:
    """Returns a row for each age, forecast from the next younger in the year before; none if no age can be."""
    ages = {}
    for name in series:
        if age := vocabulary.age_in(name):
            ages[name] = age[0]
    if len(ages) < 2:
        return []
    parts = sorted(ages, key=ages.__getitem__)
    if not _add_up(parts, total, series):
        parts = [name for name in series if is_among(name, ("Jacks", "Jack"))] + parts
    if not _add_up(parts, total, series):
        return []
    methods = {part: _method_for(part, ages, series, year) for part in parts}
    if all(method["method"] != "sibling" for method in methods.values()):
        return []
    return [
        {"model": f"{total} sibling", "target": total, "part": part.lower(), "response": part, **method}
        for part, method in methods.items()
        if any(series[part].values())
    ]


def _age_by_age_model(total: str, series: _Counts, year: int) -> list[dict[str, Any]]:
    """Returns the one row of a model of every age together; none unless the ages make the total, in enough years."""
    names = {}
    for name in series:
        age = vocabulary.age_in(name)
        if age and age[0] in FITTED_AGES:
            names[age[1]] = name
    parts = list(names.values())
    if len(parts) < 2 or not _add_up(parts, total, series) or not is_in_fish(series[total]):
        return []
    aged_years = [past for past in series[total] if past < year and all(past in series[part] for part in parts)]
    if sum(series[total][past] > 0 for past in aged_years) < FEWEST_YEARS:
        return []
    row = {"model": f"{total} age by age", "target": total, "part": "all", "method": AGE_BY_AGE}
    row["response"] = "; ".join(parts)
    spawners = [name for name in series if is_among(name, ("Spawners", "Total spawners", "Escapement"))]
    if spawners:
        row["predictor"] = spawners[0]
    return [row]


def _add_up(parts: list[str], total: str, series: _Counts) -> bool:
    """Whether the parts make the total, but for rounding. A model of parts that fall short would forecast too few."""
    years = [year for year in series[total] if all(year in series[part] for part in parts)]
    return bool(years) and all(
        abs(sum(series[part][year] for part in parts) - series[total][year]) <= 0.01 * series[total][year] + len(parts)
        for year in years
    )


def _method_for(part: str, ages: dict[str, int], series: _Counts, year: int) -> dict[str, Any]:
    """Returns the columns that say how one age is forecast.

    The youngest age has no sibling, and a count of zero has no logarithm; those take a running mean.
    """
    fresh_water = part.partition(".")[0] if "." in part else ""
    siblings = [other for other in ages if ages[other] + 1 == ages.get(part) and other.startswith(fresh_water)]
    for sibling in siblings:
        younger = series[sibling]
        paired_years = [past for past, count in series[part].items() if count and younger.get(past - 1)]
        if len(paired_years) >= _FEWEST_PAIRS and younger.get(year - 1):
            return {"method": "sibling", "predictor": sibling, "lag": 1}
    return {"method": "running mean", "years": _MEAN_SPANS[-1]}
