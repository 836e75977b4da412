"""The answers of a comparison, of rebuilding and of the hindcast."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from skeena_xl.analyses.compare.sheets.comparison import ComparisonCharts
from skeena_xl.decision.comparison import paired_difference
from skeena_xl.engine.answer import Answer
from skeena_xl.model import measures
from skeena_xl.model.inputs import STATUS_YEAR
from skeena_xl.model.measure_kinds import Measure
from skeena_xl.model.outcomes import Outcomes
from skeena_xl.results.rows import Sheets, charts_of, rows_of
from skeena_xl.results.wording import about, chance, counted, listed, of_all, span

_LEAST_HARM = 0.05  # a rise in one lake's chance that is worth naming
_CLEAR = 2  # standard errors
_LEAST_MARGIN_SHOWN = 0.05  # a smaller one would be written as 0.0
_MOST_IN_ORDER = 5  # with more, some may not fit, so the riskiest come first
_SAME_IF_EQUAL = (measures.CATCH, measures.SPAWNERS, measures.QUASI_EXTINCT, measures.BELOW_PRP)


def comparison_answer(plans: Mapping[str, Outcomes], charts: ComparisonCharts) -> Answer:
    """Returns the base's catch and risk, and how each other plan differs from it. The base is the first."""
    (base_name, base), *others = plans.items()
    words = _ComparisonWords(base)
    if len(others) > _MOST_IN_ORDER:
        others.sort(key=lambda named: words.risks_of(named[1]), reverse=True)

    sentences = []
    if len(others) > 1:
        sentences.append(words.extremes(plans))
    if others:
        sentences.append(words.of_the_base(base_name))
        sentences += [words.against_the_base(name, plan) for name, plan in others]

    if base.model.shows_extinction:
        shown = [charts.against_extinction, charts.by_fishery]
    else:
        x_title = "Stocks below the lower benchmark in year 15"
        shown = [replace(charts.against_prp, title="Catch against risk", x_title=x_title)]
    return Answer(
        "How do the fishing plans compare, in catch and in risk?",
        sentences,
        shown,
        details=("Decision Table", "Differences", "Heat Map", "Comparison"),
        is_background=not others,
    )


def rebuilding_answer(sheets: Sheets, benchmark: str, deadline: int) -> Answer:
    """Returns how many lakes will probably recover, with the base plan and with no fishing."""
    rows = rows_of(sheets, having="p_recovered")
    fished = sum(row["p_recovered"] > 0.5 for row in rows)
    unfished = sum(row["p_recovered_unfished"] > 0.5 for row in rows)
    text = (
        f"Under the base plan, {of_all(fished, len(rows), 'lake')} will more likely than not reach {benchmark} by year "
        f"{deadline}; unfished, {unfished}."
    )
    return Answer("Which lakes can rebuild?", [text], charts_of(sheets), details=("Rebuilding",), is_background=True)


def hindcast_answer(sheets: Sheets) -> Answer:
    """Returns how many of the past counts lay within the model's 90% intervals."""
    rows = rows_of(sheets, having="coverage_90")
    held = span([row["coverage_90"] for row in rows], chance)
    lakes = listed([row["lake"] for row in rows], 3)
    text = f"Run over past years for {lakes}, the model's 90% intervals held {held} of the counts."
    question = "Would the model have foreseen past counts?"
    return Answer(question, [text], charts_of(sheets), details=("Hindcast Scores",), is_background=True)


@dataclass(frozen=True)
class _Count:
    """The mean number of lakes that come to some harm, and the words for it."""

    measure: Measure
    event: str
    when: str


class _ComparisonWords:
    """Writes the sentences that set plans beside a base.

    An outlook is too short for quasi-extinction to tell plans apart, and its PRP is the lower benchmark.
    """

    def __init__(self, base: Outcomes) -> None:
        model = base.model
        self._base = base
        self._noun = model.noun
        below = _Count(measures.LAKES_BELOW_PRP, f"below the {model.lower_mark}", f"in year {STATUS_YEAR}")
        if model.shows_extinction:
            self._counts = [_Count(measures.LAKES_QUASI_EXTINCT, "quasi-extinct", f"by year {model.years}"), below]
            self._risk = measures.QUASI_EXTINCT
            self._risk_name = "quasi-extinction"
        else:
            self._counts = [below]
            self._risk = measures.BELOW_PRP
            self._risk_name = "being below it"

    def risks_of(self, plan: Outcomes) -> list[float]:
        """Returns the numbers of lakes that the sentences quote, with the gravest harm first."""
        return [count.measure.figure(plan) for count in self._counts]

    def extremes(self, plans: Mapping[str, Outcomes]) -> str:
        """Returns which plans have the most catch and the least risk, among those that compare with the base."""
        alike = {name: plan for name, plan in plans.items() if not self._unlikeness(plan)}
        pointer = f"Decision Table has all {len(plans)} plans."
        if len(alike) == 1:
            return pointer
        gravest = self._counts[0]
        catches = {name: measures.CATCH.figure(plan) for name, plan in alike.items()}
        risks = {name: gravest.measure.figure(plan) for name, plan in alike.items()}
        most_catch = _where_it_is("most", max(catches.values()), catches)
        least_risk = _where_it_is("least", min(risks.values()), risks)
        subject = "Catch" if len(alike) == len(plans) else f"Among the {counted(len(alike), 'like plan')}, catch"
        return f"{subject} is {most_catch}; the number of {self._noun}s {gravest.event} is {least_risk}. {pointer}"

    def of_the_base(self, name: str) -> str:
        """Returns the base's catch and risk."""
        base = self._base
        counts = [f"{count.measure.figure(base):.1f} {count.event} {count.when}" for count in self._counts]
        return (
            f'"{name}" catches about {about(measures.CATCH.figure(base))} fish a year over years 0-{STATUS_YEAR}. Of '
            f"{counted(len(base.model.lakes), self._noun)}, on average it leaves {listed(counts)}."
        )

    def against_the_base(self, name: str, plan: Outcomes) -> str:
        """Returns a plan's catch and risk, with their changes from the base."""
        catch = measures.CATCH.figure(plan)
        catches = f"catches about {about(catch)}" if catch else "catches nothing"
        unlike = self._unlikeness(plan)
        if unlike:
            return f'"{name}" {catches}, but has other {listed(unlike)} than the base, so they do not compare.'
        if all(np.array_equal(measure.by_trial(plan), measure.by_trial(self._base)) for measure in _SAME_IF_EQUAL):
            return f'"{name}" gives the same catch and risk as the base.'
        counts = [
            f"{count.measure.figure(plan):.1f} {count.event} ({self._change_in_count(count, plan)})"
            for count in self._counts
        ]
        return f'"{name}" {catches}{self._change_in_catch(plan)}, and leaves {listed(counts)}{self._most_harmed(plan)}.'

    def _unlikeness(self, plan: Outcomes) -> list[str]:
        """Returns whatever keeps a plan's figures from comparing with the base's."""
        own = plan.model
        base = self._base.model
        differs = {
            f"{self._noun}s": [lake.key for lake in own.lakes] != [lake.key for lake in base.lakes],
            "years": own.years != base.years,
            "trials": own.sampling.trials != base.sampling.trials,
            "thresholds": replace(own.benchmarks, exact_smsy=True) != replace(base.benchmarks, exact_smsy=True),
        }
        return [what for what, is_different in differs.items() if is_different]

    def _difference(self, measure: Measure, plan: Outcomes) -> tuple[float, float]:
        return paired_difference(measure.by_trial(self._base), measure.by_trial(plan))

    def _change_in_catch(self, plan: Outcomes) -> str:
        before = measures.CATCH.figure(self._base)
        after = measures.CATCH.figure(plan)
        if not (before and after):
            return ""
        difference, error = self._difference(measures.CATCH, plan)
        doubt = ", which may be chance" if abs(difference) < _CLEAR * error else ""
        return f" ({after / before - 1:+.0%}{doubt})"

    def _change_in_count(self, count: _Count, plan: Outcomes) -> str:
        difference, error = self._difference(count.measure, plan)
        margin = _CLEAR * error
        if margin >= _LEAST_MARGIN_SHOWN:
            return f"{difference:+.1f} +/- {margin:.1f}"
        return f"{difference:+.1f}"

    def _most_harmed(self, plan: Outcomes) -> str:
        """Returns a clause on the lake whose risk rises most, since a total can fall while one lake's risk rises."""
        before = self._risk.figure(self._base)
        after = self._risk.figure(plan)
        worst = int(np.argmax(after - before))
        if after[worst] - before[worst] < _LEAST_HARM:
            return ""
        lake = plan.model.lakes[worst].name
        return f"; {lake}'s chance of {self._risk_name} rises from {chance(before[worst])} to {chance(after[worst])}"


def _where_it_is(word: str, extreme: float, figures: Mapping[str, float]) -> str:
    """Returns the plans that have the extreme figure, as in: most under "A" and "B"."""
    tied = [f'"{name}"' for name, figure in figures.items() if figure == extreme]
    return "the same in all" if len(tied) == len(figures) else f"{word} under {listed(tied, 3)}"
