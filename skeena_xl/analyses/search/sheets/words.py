"""A search's answer in words."""

import math

from skeena_xl.decision.search.figures import CHANCE, Figures, Standing
from skeena_xl.decision.search.problem import AIMS, Limit
from skeena_xl.decision.search.searching import SearchAnswer
from skeena_xl.decision.search.stakes import LEAST_SHIFT, Stakes
from skeena_xl.decision.search.stress import PlanAndYardstick
from skeena_xl.model.measures import CATCH, FSC_CATCH, QUASI_EXTINCT

_NO_LOSS = 0.02  # of the aim: about what the yardstick itself is good to


def status(standing: Standing) -> str:
    return "yes" if standing.meets else "nearly" if standing.excess <= CHANCE else "no"


def in_scenario(figures: Figures) -> str:
    return f' in "{figures.problem.scenario}"' if figures.problem.scenario else ""


def against_limit(figures: Figures, limit: Limit | None) -> str:
    where = in_scenario(figures)
    if limit is None:
        return (
            f"FSC catch{where} is {figures.yields[FSC_CATCH]:,.0f} against a floor of {figures.problem.fsc_floor:,.0f}"
        )
    level = f"{figures.level(limit):+.3f} on the yardstick's" if limit.is_relative else f"{figures.level(limit):.3f}"
    lake = figures.binding_lake(limit).name
    return f"{lake}{where} has P({limit.risk.event}) {level} against a limit of {limit.highest:g}"


def headline(answer: SearchAnswer) -> str:
    if answer.best is None and answer.shown.meets:
        return "No plan met the limits in the search, but the lowest rates do on fresh ones. Raise search_trials."
    if answer.best is None:
        return f"No plan meets the limits. Even at the lowest rates, {tightest(answer.shown)}."
    best = answer.best.plan.base
    aim = next(name for name, measure in AIMS.items() if measure is best.problem.aim)
    words = f"The best plan gives {aim} of {best.aim:,.0f}"
    if math.isfinite(answer.best.gain):
        words += f", {answer.best.gain:+.1%} on the yardstick"
    return f"{words}; in stress tests {under_stress(answer.best, answer.stress_tests)}."


def details(answer: SearchAnswer) -> list[str]:
    if answer.best is None or answer.stakes is None:
        return []
    return [yardstick(answer.best), f"Nearest to a limit: {tightest(answer.best.plan)}.", cost(answer.stakes)]


def doubts(answer: SearchAnswer) -> list[str]:
    """Why the answer cannot be relied on, even if the inputs are right."""
    if answer.best is None:
        return [headline(answer)]
    found, remedy = [], "Raise safety_margin or search_trials."
    if not answer.best.plan.meets:
        found.append(f"On fresh draws the best plan breaks a limit: {tightest(answer.best.plan)}. {remedy}")
    if answer.best.chosen.meets and answer.yardstick.excess > CHANCE:
        found.append(f"On fresh draws the yardstick breaks a limit: {tightest(answer.yardstick)}. {remedy}")
    elif answer.best.gain < -_NO_LOSS:
        found.append("Chance has misled the search, for the yardstick does better on fresh draws. Raise search_trials.")
    return found


def yardstick(best: PlanAndYardstick) -> str:
    scaled = f"the base plan times {best.chosen.scale:.3f}, within the bounds"
    if best.chosen.meets:
        return f"The yardstick is {scaled}: the best scaling that meets the same limits."
    return f"No scaling of the base plan meets the limits, so no gain is given. The yardstick is the nearest: {scaled}."


def cost(stakes: Stakes) -> str:
    own, other = (QUASI_EXTINCT.figure(each) for each in (stakes.plan, stakes.yardstick))
    worst, model = int((own - other).argmax()), stakes.plan.model
    risk = QUASI_EXTINCT.header_for(model)
    words = f"no lake's {risk} rises by {LEAST_SHIFT:g}"
    if own[worst] - other[worst] >= LEAST_SHIFT:
        words = f"{risk} rises most for {model.lakes[worst].name}, from {other[worst]:.3f} to {own[worst]:.3f}"
    catch = CATCH.figure(stakes.plan) - CATCH.figure(stakes.yardstick)
    return f"Against the yardstick, {words}; total catch changes by {catch:+,.0f} a year."


def tightest(standing: Standing) -> str:
    return against_limit(*max(standing.demands(), key=lambda demand: demand[0].excess(demand[1])))


def under_stress(best: PlanAndYardstick, tests: list[PlanAndYardstick]) -> str:
    limits = [limit for test in tests for _, limit in test.plan.broken()]
    numbers = [str(number) for number in sorted({limit.number for limit in limits if limit})]
    names = [f"{'limits' if len(numbers) > 1 else 'limit'} {', '.join(numbers)}"] if numbers else []
    if None in limits:
        names.append("the FSC floor")
    words = f"it breaks {' and '.join(names)}" if names else "it breaks no limit"
    if gains := [each.gain for each in (best, *tests) if math.isfinite(each.gain)]:
        return f"the gain is {min(gains):+.1%} to {max(gains):+.1%}, and {words}"
    return words
