"""The risk model's answer."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from skeena_xl import shipped
from skeena_xl.engine.answer import Answer
from skeena_xl.model import measures
from skeena_xl.model.arrays import Array
from skeena_xl.model.inputs import STATUS_YEAR, Model
from skeena_xl.model.measure_kinds import Measure
from skeena_xl.model.outcomes import Outcomes
from skeena_xl.model.risk import standard_error
from skeena_xl.results import plots
from skeena_xl.results.tables import PERCENT
from skeena_xl.results.wording import about, chance, counted, listed, of_all
from skeena_xl.workbook.chart import Chart
from skeena_xl.workbook.names import fold

_MOST_CHARTED = 10
_DISTANT = 50  # years; so far off, the model gives more risk than the report did


def risk_answer(outcomes: Outcomes) -> Answer:
    ranking = (measures.BELOW_PRP, measures.QUASI_EXTINCT_EARLY, measures.QUASI_EXTINCT)  # the last counts most
    order = np.lexsort([-each.figure(outcomes) for each in ranking])
    return Answer(
        "What does this fishing plan risk for each lake, and what does it catch?",
        list(_sentences(outcomes, order)),
        _charts(outcomes, order[:_MOST_CHARTED]),
        _age(outcomes.model),
        ("Summary", "Charts", "Catch and Value", "Production"),
        is_background=True,
    )


def _sentences(outcomes: Outcomes, order: Array) -> Iterator[str]:
    model, is_certain = outcomes.model, outcomes.model.sampling.deterministic

    def with_range(measure: Measure, written: str) -> str:
        low, high = map(about, np.percentile(measure.by_trial(outcomes), (10, 90)).round())
        return written if is_certain or low == high else f"{written} (80% of trials: {low} to {high})"

    yield _quasi_extinction(outcomes, order)
    below = measures.LAKES_BELOW_PRP
    lakes = with_range(below, f"{below.figure(outcomes):.1f}".removesuffix(".0"))
    yield f"The mean number of lakes below their prudent reference point (PRP) in year {STATUS_YEAR} is {lakes}."
    excess = np.nan_to_num(measures.EXPLOITATION.figure(outcomes) - np.nan_to_num(outcomes.points.umsy))
    over = [model.lakes[at].name for at in np.argsort(-excess, kind="stable") if excess[at] > 1e-9]
    if over:
        lakes = of_all(len(over), len(order), "lake")
        yield f"The plan fishes {lakes} above Umsy, the rate that yields most; furthest, {listed(over[:3])}."
    else:
        yield "The plan fishes no lake above its Umsy, the rate that gives the most yield."
    catch = measures.CATCH.figure(outcomes)
    fish = with_range(measures.CATCH, f"about {about(catch)} fish a year")
    yield f"Over years 0-{STATUS_YEAR} it catches {fish}." if catch else "It catches no fish."
    if is_certain:
        yield "This run is deterministic: it leaves chance out, and so understates the risk."
    else:
        points = 100 * 1.96 * float(standard_error(0.5, outcomes.trials))
        yield (
            f"With {counted(outcomes.trials, 'trial')}, a chance is good to {points:.1f} percentage points either way, "
            "if the inputs are right."
            + (" Use the distant ones to rank lakes and plans, not as forecasts." if model.years > _DISTANT else "")
        )


def _quasi_extinction(outcomes: Outcomes, order: Array) -> str:
    model, chances = outcomes.model, measures.QUASI_EXTINCT.figure(outcomes)
    threshold = f"{model.benchmarks.quasi_extinction_threshold:,.0f}"
    event = f"quasi-extinction (five years running under {threshold} spawners) by year {model.years}"
    at_risk = [at for at in order if chances[at] > measures.AT_RISK]
    if not chances.any():
        return f"Under the base plan, no lake reaches {event}, in any trial."
    if not at_risk:
        highest = f"{chance(chances[order[0]])}, for {model.lakes[order[0]].name}"
        return f"Under the base plan, the highest chance of {event} is {highest}."
    named = listed([f"{model.lakes[at].name} ({chance(chances[at])})" for at in at_risk])
    lakes = of_all(len(at_risk), len(order), "lake")
    return f"Under the base plan, the chance of {event} is over {measures.AT_RISK:.0%} for {lakes}: {named}."


def _charts(outcomes: Outcomes, worst: Array) -> list[Chart]:
    model = outcomes.model
    figures = {
        "last": measures.QUASI_EXTINCT.figure(outcomes),
        "early": measures.QUASI_EXTINCT_EARLY.figure(outcomes),
        "exploitation": measures.EXPLOITATION.figure(outcomes),
        "umsy": outcomes.points.umsy,
    }
    rows = [{"lake": model.lakes[at].name} | {key: each[at] for key, each in figures.items()} for at in worst]
    years = {"last": f"By year {model.years}", "early": f"By year {STATUS_YEAR}"}
    return [
        plots.by_name(title, ("Lake", axis), rows, "lake", series, y_format=PERCENT, y_range=(0, 1))
        for title, axis, series in (
            ("The lakes most at risk", "Chance of quasi-extinction", years),
            ("How hard they are fished", "Exploitation", {"exploitation": "Under the plan", "umsy": "Umsy"}),
        )
    ]


def _age(model: Model) -> str:
    """A lake that still starts from the report's recruits is as old as the report."""
    old = sum(_reports_starts().get(lake.key) == lake.starting_recruits for lake in model.lakes)
    if not old:
        return "The lakes' starting recruits are your own, and carry no date."
    lakes = of_all(old, len(model.lakes), "lake")
    return f"The starting recruits of {lakes} are the report's, of 2002. For advice on today's fish, use the outlook."


@cache
def _reports_starts() -> dict[str, float]:
    rows = shipped.read_csv("inputs/skeena/lakes.csv")
    return {fold(row["lake"]): float(row["starting_recruits"]) for row in rows if row["starting_recruits"]}
