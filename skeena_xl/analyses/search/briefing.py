"""A search's answer."""

import math
from collections.abc import Iterator

from skeena_xl.analyses.search.sheets import words
from skeena_xl.decision.search.problem import AIMS
from skeena_xl.decision.search.searching import SearchAnswer
from skeena_xl.decision.search.stakes import LEAST_SHIFT, Stakes
from skeena_xl.decision.search.stress import PlanAndYardstick
from skeena_xl.engine.answer import Answer
from skeena_xl.model.measures import CATCH, QUASI_EXTINCT
from skeena_xl.results.rows import Sheets, charts_of
from skeena_xl.results.wording import about

_FEW_TRIALS = 1000


def search_answer(found: SearchAnswer, sheets: Sheets, search_trials: int) -> Answer:
    if found.best is None or found.stakes is None:
        sentences = [words.headline(found), "Loosen the limit, or lower the bounds if they are above zero."]
    else:
        sentences = list(_sentences(found, found.best, found.stakes, search_trials))
    details = tuple(sheet.name for sheet in sheets[:5])
    question = "Which weekly rates give the most within the limits on risk?"
    return Answer(question, sentences, charts_of(sheets)[::-1], details=details)


def _sentences(found: SearchAnswer, best: PlanAndYardstick, stakes: Stakes, search_trials: int) -> Iterator[str]:
    figures, base = best.plan.base, found.base_plan
    aim = next(name for name, measure in AIMS.items() if measure is figures.problem.aim)
    text = f"The best plan gives {aim} of about {about(figures.aim, 3)}"
    if math.isfinite(best.gain):
        text += f", which is {best.gain:+.1%} on the yardstick: the base plan, scaled to meet the same limits."
    elif best.chosen.meets:
        text += ". No gain is given, since the yardstick, the base plan scaled to meet the same limits, gives nothing."
    else:
        text += ". No scaling of the base plan meets the limits, so no gain is given; the nearest is the yardstick."
    if search_trials < _FEW_TRIALS and math.isfinite(best.gain):
        text += f" With only {search_trials} search_trials, that gain may be far too high."
    yield text
    if not best.plan.meets:
        yield f"On fresh draws it breaks a limit: {words.tightest(best.plan)}."
    yield f"In stress tests, {words.under_stress(best, found.stress_tests)}."
    yield _stakes(stakes)
    verdict = "meets" if base.meets else "breaks"
    yield f"The base plan as it stands gives {about(base.base.aim, 3)}, and {verdict} the limits."
    if base.meets and base.base.aim > figures.aim:
        yield "The best plan gives less than that because it keeps to its bounds and a safety margin."
    if best.plan.meets:
        yield f"The best plan comes nearest to a limit here: {words.tightest(best.plan)}."


def _stakes(stakes: Stakes) -> str:
    own, other = (QUASI_EXTINCT.figure(each) for each in (stakes.plan, stakes.yardstick))
    worst, model = int((own - other).argmax()), stakes.plan.model
    risk = f"chance of quasi-extinction by year {model.years}"
    lakes = f"no lake's {risk} rises by {LEAST_SHIFT:.1%} or more"
    if own[worst] - other[worst] >= LEAST_SHIFT:
        lakes = f"the {risk} rises most for {model.lakes[worst].name}, from {other[worst]:.1%} to {own[worst]:.1%}"
    change = CATCH.figure(stakes.plan) - CATCH.figure(stakes.yardstick)
    catch = (
        f"{'rises' if change > 0 else 'falls'} by about {about(abs(change))} a year" if round(change) else "is the same"
    )
    return f"Against the yardstick, {lakes}, and the catch of all fisheries {catch}."
