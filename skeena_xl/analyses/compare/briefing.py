"""The answers of a comparison, of rebuilding and of the hindcast."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from skeena_xl.decision.comparison import paired_difference
from skeena_xl.engine.answer import Answer
from skeena_xl.model import measures
from skeena_xl.model.inputs import STATUS_YEAR
from skeena_xl.model.measure_kinds import Measure
from skeena_xl.model.outcomes import Outcomes
from skeena_xl.results.rows import Sheets, charts_of, rows_of
from skeena_xl.results.wording import about, chance, counted, listed, of_all, span
from skeena_xl.workbook.chart import Chart


def rebuilding_answer(sheets: Sheets, benchmark: str, deadline: int) -> Answer:
    rows = rows_of(sheets, having="p_recovered")
    fished, unfished = (sum(row[key] > 0.5 for row in rows) for key in ("p_recovered", "p_recovered_unfished"))
    text = (
        f"Under the base plan, {of_all(fished, len(rows), 'lake')} will more likely than not reach {benchmark} by year "
        f"{deadline}; unfished, {unfished}."
    )
    return Answer("Which lakes can rebuild?", [text], charts_of(sheets), details=("Rebuilding",), is_background=True)


def hindcast_answer(sheets: Sheets) -> Answer:
    rows = rows_of(sheets, having="coverage_90")
    held = span([row["coverage_90"] for row in rows], chance)
    lakes = listed([row["lake"] for row in rows], 3)
    text = f"Run over past years for {lakes}, the model's 90% intervals held {held} of the counts."
    question = "Would the model have foreseen past counts?"
    return Answer(question, [text], charts_of(sheets), details=("Hindcast Scores",), is_background=True)


_LEAST_HARM = 0.05  # a rise in one lake's chance that is worth naming
_CLEAR = 2  # standard errors
_MOST_IN_ORDER = 5  # with more, some may not fit, so the riskiest come first
_FOR_STOCKS: dict[str, Any] = {"title": "Catch against risk", "x_title": "Stocks below the lower benchmark in year 15"}


def comparison_answer(plans: Mapping[str, Outcomes], charts: Sequence[Chart]) -> Answer:
    """`charts` are catch against quasi-extinction, catch against the PRP, and catch by fishery."""
    (base_name, base), *others = plans.items()
    words = _Words(base)
    if len(others) > _MOST_IN_ORDER:
        others.sort(key=lambda other: [-count.figure(other[1]) for count in words.counts])
    sentences = [words.of_the_base(base_name), *(words.against_the_base(*other) for other in others)]
    if len(others) > 1:
        sentences.insert(0, words.extremes(plans))
    return Answer(
        "How do the fishing plans compare, in catch and in risk?",
        sentences if others else [],
        [replace(charts[1], **_FOR_STOCKS)] if words.is_outlook else [charts[0], charts[2]],
        details=("Decision Table", "Differences", "Heat Map", "Comparison"),
        is_background=not others,
    )


class _Words:
    """An outlook is too short for quasi-extinction to tell plans apart, and its PRP is the lower benchmark."""

    def __init__(self, base: Outcomes) -> None:
        model = base.model
        self._base = base
        self.is_outlook = not model.shows_extinction
        self._units = f"{model.noun}s"
        self._risk = measures.QUASI_EXTINCT if model.shows_extinction else measures.BELOW_PRP
        self.counts = {}
        if model.shows_extinction:
            self.counts[measures.LAKES_QUASI_EXTINCT] = ("quasi-extinct", f"by year {model.years}")
        self.counts[measures.LAKES_BELOW_PRP] = (f"below the {model.lower_mark}", f"in year {STATUS_YEAR}")

    def extremes(self, plans: Mapping[str, Outcomes]) -> str:
        alike = {name: plan for name, plan in plans.items() if not self._unlikeness(plan)}

        def best(measure: Measure, sign: int, extreme: str) -> str:
            figures = {name: sign * measure.figure(plan) for name, plan in alike.items()}
            tied = [f'"{name}"' for name, figure in figures.items() if figure == max(figures.values())]
            return "the same in all" if len(tied) == len(alike) else f"{extreme} under {listed(tied, 3)}"

        count, (event, _) = next(iter(self.counts.items()))
        text = f"Decision Table has all {len(plans)} plans."
        if len(alike) == 1:
            return text
        among = "Catch" if len(alike) == len(plans) else f"Among the {counted(len(alike), 'like plan')}, catch"
        catch, risk = best(measures.CATCH, 1, "most"), best(count, -1, "least")
        return f"{among} is {catch}; the number of {self._units} {event} is {risk}. {text}"

    def of_the_base(self, name: str) -> str:
        base = self._base
        counts = [f"{count.figure(base):.1f} {event} {when}" for count, (event, when) in self.counts.items()]
        return (
            f'"{name}" catches about {about(measures.CATCH.figure(base))} fish a year over years 0-{STATUS_YEAR}. Of '
            f"{counted(len(base.model.lakes), self._units[:-1])}, on average it leaves {listed(counts)}."
        )

    def against_the_base(self, name: str, plan: Outcomes) -> str:
        base, before, after = self._base, measures.CATCH.figure(self._base), measures.CATCH.figure(plan)
        catch = f"about {about(after)}" if after else "nothing"
        if unlike := self._unlikeness(plan):
            return f'"{name}" catches {catch}, but has other {listed(unlike)} than the base, so they do not compare.'
        compared = (measures.CATCH, measures.SPAWNERS, measures.QUASI_EXTINCT, measures.BELOW_PRP)
        if all(np.array_equal(each.by_trial(plan), each.by_trial(base)) for each in compared):
            return f'"{name}" gives the same catch and risk as the base.'
        if before and after:
            difference, error = self._difference(measures.CATCH, plan)
            catch += (
                f" ({after / before - 1:+.0%}{', which may be chance' if abs(difference) < _CLEAR * error else ''})"
            )
        counts = [
            f"{count.figure(plan):.1f} {event} ({self._change(count, plan)})"
            for count, (event, _) in self.counts.items()
        ]
        return f'"{name}" catches {catch}, and leaves {listed(counts)}{self._most_harmed(plan)}.'

    def _unlikeness(self, plan: Outcomes) -> list[str]:
        own, base = plan.model, self._base.model
        differs = {
            self._units: [lake.key for lake in own.lakes] != [lake.key for lake in base.lakes],
            "years": own.years != base.years,
            "trials": own.sampling.trials != base.sampling.trials,
            "thresholds": replace(own.benchmarks, exact_smsy=True) != replace(base.benchmarks, exact_smsy=True),
        }
        return [what for what, is_different in differs.items() if is_different]

    def _difference(self, measure: Measure, plan: Outcomes) -> tuple[float, float]:
        return paired_difference(measure.by_trial(self._base), measure.by_trial(plan))

    def _change(self, count: Measure, plan: Outcomes) -> str:
        difference, error = self._difference(count, plan)
        return f"{difference:+.1f}" + (f" +/- {_CLEAR * error:.1f}" if _CLEAR * error >= 0.05 else "")

    def _most_harmed(self, plan: Outcomes) -> str:
        """A total can fall while one lake's risk rises."""
        before, after = self._risk.figure(self._base), self._risk.figure(plan)
        at = int(np.argmax(after - before))
        if after[at] - before[at] < _LEAST_HARM:
            return ""
        of = "being below it" if self.is_outlook else "quasi-extinction"
        return f"; {plan.model.lakes[at].name}'s chance of {of} rises from {chance(before[at])} to {chance(after[at])}"
