"""The morning's bulletin: the run, the triggers, the catch allowed, and how far to trust them."""

from collections.abc import Sequence

from skeena_xl.analyses.in_season.checks.estimate import Estimate, day_in_words
from skeena_xl.analyses.in_season.sheets.skill import PAST_ESTIMATES, SEASON_SKILL, is_scored_as_index
from skeena_xl.analyses.in_season.sheets.this_season import ALLOWED_CATCH, RUN_SIZE, TRIGGER_CHANCES
from skeena_xl.assessment.in_season.track_record import EARLIER_RUNS_NEEDED, FORECAST, METHODS, UPDATE, USUAL
from skeena_xl.engine.answer import Answer
from skeena_xl.results.rows import Row, Sheets, rows_of
from skeena_xl.results.wording import about, chance, counted
from skeena_xl.workbook.chart import Chart

_MOST_TRIGGERS = 8
_FEW_YEARS = 8
_TIE = 0.02  # in the mean error of ln(run)
_TRIFLING_ERROR = 0.005
_TOO_SELDOM_HELD = 0.65
_NEARLY_CERTAIN = 0.999
_SIMULATED = "SIMULATED EXAMPLE: these counts are made up, and are of no real river."

ByMethod = dict[str, Row]


def bulletin(estimate: Estimate, sheets: Sheets, charts: Sequence[Chart], is_simulated: bool) -> Answer:
    """Returns the bulletin, whose figures are those of the result sheets."""
    as_of = estimate.seasons.as_of
    today = estimate.dates[estimate.today].isoformat()
    sizes = {row["method"]: row for row in rows_of(sheets, RUN_SIZE) if row["date"] == today}
    skill = {row["method"]: row for row in rows_of(sheets, SEASON_SKILL) if row["date"] == today}

    opening = [_SIMULATED if is_simulated else "", _run(estimate, sizes[UPDATE]), _forecast_did_better(skill)]
    sentences = [" ".join(filter(None, opening)), _other_methods(estimate, sizes)]
    if estimate.is_in_fish:
        sentences.append(_triggers(rows_of(sheets, TRIGGER_CHANCES)))
        sentences.append(_allowed(estimate, rows_of(sheets, ALLOWED_CATCH)))
    else:
        sentences.append(
            "No chances of passing the triggers, and no catch, can be given: they are in fish, and nothing turns this "
            "index into fish. Fill in Past Runs, or fish_per_index on Season Settings."
        )
    sentences += [_record(estimate, skill), _basis(estimate)]

    years = estimate.seasons.past_years
    figures = ", ".join(f"{key} {sizes[UPDATE][key]:,.0f}" for key in ("p10", "median", "p90"))
    return Answer(
        "How large is this season's run, and what catch does it allow?",
        [sentence for sentence in sentences if sentence],
        charts,
        f"Counts are used to {as_of}, with {counted(len(years), 'past season')} from {years[0]} to {years[-1]}.",
        (RUN_SIZE, TRIGGER_CHANCES, ALLOWED_CATCH, SEASON_SKILL, PAST_ESTIMATES),
        headlines=[f"Run as of {as_of}, in {estimate.unit}: {figures}"],
    )


def _figure(number: float | None) -> str:
    """Three figures, since triggers such as 1,050,000 have three."""
    return about(number, 3)


def _interval(row: Row) -> str:
    return f"80% interval {_figure(row['p10'])} to {_figure(row['p90'])}"


def _run(estimate: Estimate, update: Row) -> str:
    subject = "the run" if estimate.is_in_fish else "the season's index"
    as_of = estimate.seasons.as_of
    share = min(estimate.basis.history.usual_shares[estimate.today], 1)
    return (
        f"As of {day_in_words(as_of)} {as_of.year}, {subject} is estimated at {_figure(update['median'])} "
        f"{estimate.unit} ({_interval(update)}). By this date {chance(share)} has usually passed."
    )


def _forecast_did_better(skill: ByMethod) -> str:
    if not skill or skill[FORECAST]["mean_absolute_error"] >= skill[UPDATE]["mean_absolute_error"]:
        return ""
    return "On this date the forecast alone has done better than this update in past years, so do not rely on it yet."


def _other_methods(estimate: Estimate, sizes: ByMethod) -> str:
    forecast = sizes[FORECAST]
    source = "as you gave it" if estimate.has_typed_forecast else "the five-year mean, as none is given"
    if not estimate.has_typed_forecast and not estimate.is_in_fish:
        source = "the five-year mean"
    early, average, late = (
        _figure(sizes[USUAL][key]) if sizes[USUAL][key] else "no figure" for key in ("early", "median", "late")
    )
    return (
        f"The pre-season forecast ({source}) is {_figure(forecast['median'])} ({_interval(forecast)}). The usual "
        f"expansion gives {early} if the run is a week early, {average} if average, and {late} if a week late."
    )


def _triggers(rows: Sequence[Row]) -> str:
    if not rows:
        return ""
    # The method is never certain, though its sums may round to 0 or 1.
    chances = [min(max(row["p_above"], 1 - _NEARLY_CERTAIN), _NEARLY_CERTAIN) for row in rows]
    parts = [f"{row['run']:,.0f} ({row['name']}): {chance(each)}" for row, each in zip(rows, chances, strict=True)]
    more = f" {TRIGGER_CHANCES} has the rest." if len(parts) > _MOST_TRIGGERS else ""
    return f"The chance that the run is above {'; above '.join(parts[:_MOST_TRIGGERS])}.{more}"


def _allowed(estimate: Estimate, rows: Sequence[Row]) -> str:
    if not estimate.rule:
        return "No catch is worked out, since Harvest Rule has no rows."
    at_median, at_risk = rows
    caught = f"{estimate.caught:,.0f} have been caught." if estimate.caught else "No catch has been entered."
    return (
        f"{caught} At the median run the rule allows {_allowance(at_median)}. At a {100 * estimate.risk:g}% risk of "
        f"allowing too much (a run of {_figure(at_risk['run'])}), it allows {_allowance(at_risk)}."
    )


def _allowance(row: Row) -> str:
    allowed = f"{_figure(row['allowed'])} (a rate of {row['rate']:.1%})" if row["allowed"] else "no catch"
    if row["caught"] > row["allowed"]:
        return f"{allowed}, so none is left: the catch is already {_figure(row['caught'] - row['allowed'])} over"
    return f"{allowed}, which leaves {_figure(row['remaining'])}" if row["caught"] else allowed


def _record(estimate: Estimate, skill: ByMethod) -> str:
    if not skill:
        return (
            "There is no track record for this date, so the interval is untested. A past year is tested only if it "
            f"had fish by this date, and {EARLIER_RUNS_NEEDED} known runs before it."
        )
    update, usual, forecast = (skill[method]["mean_absolute_error"] for method in METHODS)
    years = skill[UPDATE]["years"]
    held = skill[UPDATE]["coverage_80"]
    parts = [
        f"On this date in {counted(years, 'past year')}, the mean error in ln(run) was {update:.2f} for the update, "
        f"{usual:.2f} for the usual expansion and {forecast:.2f} for the forecast alone, taken as the five-year mean "
        f"(0.20 is about 20%). The update's 80% interval held {held:.0%} of those runs."
    ]
    if update < _TRIFLING_ERROR:
        parts.append("The run is all but over, so any misses were trifling.")
    elif held < _TOO_SELDOM_HELD:
        parts.append("That is too few: the run is less certain than the interval and the chances say.")
    if usual < update - _TIE:
        parts.append("The usual expansion has done better than the update.")
    elif usual < update + _TIE:
        parts.append("The usual expansion has done as well as the update.")
    if years < _FEW_YEARS:
        parts.append("So few years are only a rough guide.")
    if estimate.is_in_fish and is_scored_as_index(estimate):
        parts.append("This tests the index alone, and leaves out the error in fish per point.")
    return " ".join(parts)


def _basis(estimate: Estimate) -> str:
    count = f"{estimate.season.counted[-1]:,.0f}"
    if catchability := estimate.basis.catchability:
        parts = [f"The index so far is {count} points, at about {_figure(catchability.median)} fish a point."]
    else:
        parts = [f"The count so far is {count} {estimate.unit}."]
    if filled := int(estimate.seasons.is_filled.sum()):
        parts.append(f"It includes an estimate for {counted(filled, 'missed day')}.")
    if estimate.is_in_fish and estimate.caught:
        parts.append(
            f"The run includes the catch, which would have reached the count {counted(estimate.lag, 'day')} later."
        )
    elif estimate.is_in_fish:
        parts.append("With no catch entered, the run is only the fish that pass the count.")
    parts.append("Past years' curves are of fish that escaped fishing, so past fisheries have shaped them.")
    return " ".join(parts)
