"""The sheets of the track record: how the return, the spawners and the chance of Red would have fared."""

from collections.abc import Sequence
from dataclasses import asdict
from statistics import fmean
from typing import Any, TypeVar

from skeena_xl.analyses.outlook.sheets.projection import INTERVAL
from skeena_xl.analyses.outlook.sheets.status import CALENDAR, STOCK
from skeena_xl.assessment.outlook.river_record import (
    RETURN_YEARS,
    WILD_TOTAL,
    PastChance,
    PastReturn,
    RiverRecord,
    skill_of_chances,
    skill_of_returns,
)
from skeena_xl.assessment.outlook.track_record import NAIVE, OUTLOOK, Scored
from skeena_xl.results.tables import COUNT, PERCENT, SHARE, TEXT, TWO_PLACES, YEAR, ResultTable, from_rows

ALL = "All"
_FEWEST_JUDGED = 5  # forecasts, for a record to be called poor or not
RETURN_SKILL = "Return Skill"
_HELD = ("coverage_80", "Within the 80% interval", PERCENT)
_BIAS = ("bias", "Bias (ln)", "+0.00;-0.00;0.00")
_ORIGIN = ("origin", "Made in", YEAR)

Past = TypeVar("Past", Scored, PastReturn, PastChance)


def skill_tables(record: RiverRecord) -> list[ResultTable]:
    """Returns the scores of each figure, and the past forecasts behind them."""
    return [
        _spawner_skill(record.spawners),
        _past_spawners(record.spawners),
        _return_skill(record),
        _past_returns(record),
        _red_skill(record.chances),
    ]


def _by_stock(past: Sequence[Past]) -> dict[str, list[Past]]:
    by_stock: dict[str, list[Past]] = {}
    for forecast in sorted(past, key=lambda forecast: forecast.stock.casefold()):
        by_stock.setdefault(forecast.stock, []).append(forecast)
    return by_stock


def _spawner_skill(scores: Sequence[Scored]) -> ResultTable:
    groups = [(ALL, list(scores)), *_by_stock(scores).items()] if scores else []
    rows = [_spawner_row(name, model, group) for name, group in groups for model in (OUTLOOK, NAIVE)]
    layout = (
        ("model", "Forecast", TEXT),
        STOCK,
        ("counts", "Counts forecast", COUNT),
        _HELD,
        _BIAS,
        ("crps", "CRPS (lower is better)", SHARE),
    )
    about = (
        "Refitted on earlier data alone, and told the exploitation that followed. Naive is the mean of "
        "the last ten counts. A positive bias is too high."
    )
    columns = from_rows(rows, *layout)
    return ResultTable(
        "Skill", "the outlook's own track record", about, columns, frozen_columns=2, key_figures=("crps",)
    )


def _spawner_row(name: str, model: str, scores: Sequence[Scored]) -> dict[str, Any]:
    own = [score for score in scores if score.model == model]
    return {
        "model": model,
        "stock": name,
        "counts": len(own),
        "coverage_80": fmean(score.is_covered for score in own),
        "bias": fmean(score.error for score in own),
        "crps": fmean(score.crps for score in own),
    }


def _past_spawners(scores: Sequence[Scored]) -> ResultTable:
    rows = [asdict(score) for group in _by_stock(scores).values() for score in group if score.model == OUTLOOK]
    columns = from_rows(
        rows, STOCK, _ORIGIN, CALENDAR, ("observed", "Counted", COUNT), *INTERVAL, ("crps", "CRPS", SHARE)
    )
    about = "Spawners, projected from earlier data and the exploitation that followed."
    return ResultTable("Past Forecasts", "each hindcast beside its count", about, columns, frozen_columns=3)


def _return_skill(record: RiverRecord) -> ResultTable:
    rows = []
    for name, past in [(WILD_TOTAL, record.totals), (ALL, record.returns), *_by_stock(record.returns).items()]:
        if past:
            skill = skill_of_returns(past)
            is_poor = skill.is_poor if skill.forecasts >= _FEWEST_JUDGED else None
            rows.append({**asdict(skill), "stock": name, "coverage_80": skill.held, "is_poor": is_poor})
    layout = (
        STOCK,
        ("forecasts", "Returns forecast", COUNT),
        _HELD,
        _BIAS,
        ("error", "Mean absolute error (ln)", TWO_PLACES),
        ("naive_error", "That of a ten-year mean", TWO_PLACES),
        ("is_poor", "A poor record", TEXT),
    )
    about = (
        f"Each of the last {RETURN_YEARS} returns, forecast from the years before it. An error of 0.7 is a factor of "
        "two. A positive bias is too high."
    )
    subject = "how next year's return has been forecast"
    return ResultTable(RETURN_SKILL, subject, about, from_rows(rows, *layout), key_figures=("error",))


def _past_returns(record: RiverRecord) -> ResultTable:
    by_stock = [forecast for group in _by_stock(record.returns).values() for forecast in group]
    rows = [asdict(forecast) for forecast in [*record.totals, *by_stock]]
    layout = (STOCK, CALENDAR, ("observed", "Return", COUNT), *INTERVAL, ("naive", "Ten-year mean", COUNT))
    about = "A year's total is of the wild stocks that had both a forecast and a known run."
    subject = "each forecast beside the return that came"
    return ResultTable("Past Returns", subject, about, from_rows(rows, *layout), frozen_columns=2)


def _red_skill(chances: Sequence[PastChance]) -> ResultTable:
    rows = [{**asdict(skill_of_chances(chances)), "stock": ALL}] if chances else []
    for group in _by_stock(chances).values():
        rows += [asdict(past) | asdict(skill_of_chances([past])) for past in group]
    layout = (
        STOCK,
        _ORIGIN,
        ("year", "For", YEAR),
        ("stated", "Stated chance of Red", PERCENT),
        ("happened", "Came true", PERCENT),
        ("brier", "Brier score (lower is better)", TWO_PLACES),
    )
    about = (
        "Three generations ahead, at the recent exploitation and against the benchmarks of the time. "
        "Tossing a coin scores 0.25."
    )
    return ResultTable(
        "Red Skill", "how the chance of Red has fared", about, from_rows(rows, *layout), frozen_columns=2
    )
