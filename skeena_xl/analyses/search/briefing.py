"""A search's answer in words: rounded for the Briefing, and exact in the headlines."""

from skeena_xl.analyses.search.sheets.limits import against_limit
from skeena_xl.decision.search.figures import Standing
from skeena_xl.decision.search.searching import SearchAnswer
from skeena_xl.decision.search.stakes import LEAST_SHIFT, Stakes
from skeena_xl.decision.search.stress import PlanAndYardstick
from skeena_xl.engine.answer import Answer
from skeena_xl.model.measures import CATCH, QUASI_EXTINCT
from skeena_xl.problems import Caution
from skeena_xl.results.rows import Sheets, charts_of
from skeena_xl.results.wording import about

_QUESTION = "Which weekly rates give the most within the limits on risk?"
_FEW_TRIALS = 1000
_SHEETS_LINKED = 5  # from Best Plan to Frontier


def search_answer(found: SearchAnswer, sheets: Sheets, search_trials: int) -> Answer:
    """Returns what the best plan gives, how far it holds and what it costs; or else why there is none."""
    headlines = [headline(found)]
    if found.best is None or found.stakes is None:
        sentences = [headline(found), "Loosen the limit, or lower the bounds if they are above zero."]
    else:
        sentences = _sentences(found, found.best, found.stakes, search_trials)
        headlines.append(_yardstick_headline(found.best))
        headlines.append(f"Nearest to a limit: {_tightest(found.best.plan)}.")
        headlines.append(stakes_headline(found.stakes))
    details = tuple(sheet.name for sheet in sheets[:_SHEETS_LINKED])
    return Answer(_QUESTION, sentences, charts_of(sheets)[::-1], details=details, headlines=headlines)


def headline(found: SearchAnswer) -> str:
    """Returns the answer in one line."""
    if found.best is None and found.shown.meets:
        return "No plan met the limits in the search, but the lowest rates do on fresh ones. Raise search_trials."
    if found.best is None:
        return f"No plan meets the limits. Even at the lowest rates, {_tightest(found.shown)}."
    figures = found.best.plan.base
    text = f"The best plan gives {figures.problem.aim_name} of {figures.aim:,.0f}"
    if found.best.has_gain:
        text += f", {found.best.gain:+.1%} on the yardstick"
    return f"{text}; in stress tests {_under_stress(found)}."


def stakes_headline(stakes: Stakes) -> str:
    """Returns, in one line, what the best plan does to the lake that it harms most and to the total catch."""
    risk = QUASI_EXTINCT.header_for(stakes.plan.model)
    harm = stakes.greatest_harm()
    if harm:
        lakes = f"{risk} rises most for {harm.lake.name}, from {harm.under_yardstick:.3f} to {harm.under_plan:.3f}"
    else:
        lakes = f"no lake's {risk} rises by {LEAST_SHIFT:g}"
    return f"Against the yardstick, {lakes}; total catch changes by {stakes.difference(CATCH):+,.0f} a year."


def cautions(found: SearchAnswer) -> list[Caution]:
    """Returns why the answer cannot be relied on, even if the inputs are right."""
    if found.best is None:
        return [Caution(headline(found), "no-plan")]
    reasons = []
    if not found.best.plan.meets:
        reasons.append(_broken_on_fresh_draws("best plan", found.best.plan))
    if found.best.chosen.meets and found.yardstick.clearly_breaks:
        reasons.append(_broken_on_fresh_draws("yardstick", found.yardstick))
    elif found.loses_to_yardstick:
        text = "Chance has misled the search, for the yardstick does better on fresh draws. Raise search_trials."
        reasons.append(Caution(text, "loses-to-yardstick"))
    return reasons


def _broken_on_fresh_draws(name: str, standing: Standing) -> Caution:
    text = f"On fresh draws the {name} breaks a limit: {_tightest(standing)}. Raise safety_margin or search_trials."
    return Caution(text, "broken-on-fresh-draws")


def _yardstick_headline(best: PlanAndYardstick) -> str:
    scaled = f"the base plan times {best.chosen.scale:.3f}, within the bounds"
    if best.chosen.meets:
        return f"The yardstick is {scaled}: the best scaling that meets the same limits."
    return f"No scaling of the base plan meets the limits, so no gain is given. The yardstick is the nearest: {scaled}."


def _sentences(found: SearchAnswer, best: PlanAndYardstick, stakes: Stakes, search_trials: int) -> list[str]:
    sentences = [_gain_sentence(best, search_trials)]
    if not best.plan.meets:
        sentences.append(f"On fresh draws it breaks a limit: {_tightest(best.plan)}.")
    sentences.append(f"In stress tests, {_under_stress(found)}.")
    sentences.append(_stakes_sentence(stakes))

    base_plan = found.base_plan
    verdict = "meets" if base_plan.meets else "breaks"
    sentences.append(f"The base plan as it stands gives {about(base_plan.base.aim, 3)}, and {verdict} the limits.")
    if base_plan.meets and base_plan.base.aim > best.plan.base.aim:
        sentences.append("The best plan gives less than that because it keeps to its bounds and a safety margin.")
    if best.plan.meets:
        sentences.append(f"The best plan comes nearest to a limit here: {_tightest(best.plan)}.")
    return sentences


def _gain_sentence(best: PlanAndYardstick, search_trials: int) -> str:
    figures = best.plan.base
    text = f"The best plan gives {figures.problem.aim_name} of about {about(figures.aim, 3)}"
    if best.has_gain:
        text += f", which is {best.gain:+.1%} on the yardstick: the base plan, scaled to meet the same limits."
        if search_trials < _FEW_TRIALS:
            text += f" With only {search_trials} search_trials, that gain may be far too high."
    elif best.chosen.meets:
        text += ". No gain is given, since the yardstick, the base plan scaled to meet the same limits, gives nothing."
    else:
        text += ". No scaling of the base plan meets the limits, so no gain is given; the nearest is the yardstick."
    return text


def _stakes_sentence(stakes: Stakes) -> str:
    risk = f"chance of quasi-extinction by year {stakes.plan.model.years}"
    harm = stakes.greatest_harm()
    if harm:
        lakes = f"the {risk} rises most for {harm.lake.name}, from {harm.under_yardstick:.1%} to {harm.under_plan:.1%}"
    else:
        lakes = f"no lake's {risk} rises by {LEAST_SHIFT:.1%} or more"

    difference = stakes.difference(CATCH)
    if round(difference) == 0:
        catch = "is the same"
    else:
        direction = "rises" if difference > 0 else "falls"
        catch = f"{direction} by about {about(abs(difference))} a year"
    return f"Against the yardstick, {lakes}, and the catch of all fisheries {catch}."


def _tightest(standing: Standing) -> str:
    return against_limit(standing.tightest())


def _under_stress(found: SearchAnswer) -> str:
    """Returns a clause with the range of the gain in the stress tests, and the limits that they break."""
    breaks = f"it breaks {_broken_limits(found)}"
    gains = found.gain_range()
    if gains is None:
        return breaks
    least, greatest = gains
    return f"the gain is {least:+.1%} to {greatest:+.1%}, and {breaks}"


def _broken_limits(found: SearchAnswer) -> str:
    limits = found.broken_under_stress()
    numbers = sorted({limit.number for limit in limits if limit})
    names = []
    if numbers:
        noun = "limits" if len(numbers) > 1 else "limit"
        names.append(f"{noun} {', '.join(map(str, numbers))}")
    if None in limits:
        names.append("the FSC floor")
    return " and ".join(names) or "no limit"
