"""The track record in words, to stand beside the figure that it is the record of."""

import math
from collections.abc import Sequence

from skeena_xl.assessment.outlook.river_record import (
    FEWEST_TO_JUDGE,
    PastChance,
    PastReturn,
    Skill,
    skill_of_chances,
    skill_of_returns,
    skill_of_scores,
)
from skeena_xl.assessment.outlook.track_record import NAIVE, OUTLOOK, Scored
from skeena_xl.results.wording import counted, listed

_ALIKE = 0.1  # two scores within this share of each other


def record_of_returns(past: Sequence[PastReturn]) -> str:
    """Returns how next year's return has been forecast."""
    if len(past) < FEWEST_TO_JUDGE:
        return "This forecast has no track record on this river."
    skill = skill_of_returns(past)
    held = round(skill.held * skill.forecasts)
    return (
        f"In {counted(skill.forecasts, 'past year')} this forecast was typically out by a factor of "
        f"{math.exp(skill.error):.1f}, and its interval held {held} of them.{_verdict(skill)}"
    )


def record_of_chances(past: Sequence[PastChance]) -> str:
    """Returns how the chance of Red has fared."""
    if len(past) < FEWEST_TO_JUDGE:
        return "These chances have no track record on this river."
    skill = skill_of_chances(past)
    sentence = (
        f"In {counted(skill.forecasts, 'past test')} the chance given to Red averaged {skill.stated:.0%}, "
        f"and {skill.happened:.0%} came true."
    )
    if skill.is_misstated:
        more_or_less = "more" if skill.happened > skill.stated else "less"
        return f"{sentence} That record is poor: Red has come {more_or_less} often than forecast."
    if skill.is_poor:
        return f"{sentence} That record is poor: it told which stocks would be Red no better than tossing a coin."
    return sentence


def record_of_spawners(scores: Sequence[Scored]) -> str:
    """Returns how the projected spawners have fared."""
    own = [score for score in scores if score.model == OUTLOOK]
    skill = skill_of_scores(own, [score for score in scores if score.model == NAIVE])
    if abs(skill.error - skill.naive_error) <= _ALIKE * skill.naive_error:
        accuracy = "about as accurate as"
    else:
        accuracy = "more accurate than" if skill.error < skill.naive_error else "less accurate than"
    return (
        f"Run from past years, the projection's 80% intervals held {skill.held:.0%} of "
        f"{counted(skill.forecasts, 'count')} of spawners, and it was {accuracy} a ten-year mean.{_verdict(skill)}"
    )


def _verdict(skill: Skill) -> str:
    faults = []
    if skill.is_biased:
        faults.append(f"it ran {math.exp(abs(skill.bias)):.1f} times too {'high' if skill.bias > 0 else 'low'}")
    if skill.is_overconfident:
        faults.append("its intervals were too narrow")
    if skill.loses_to_naive:
        faults.append("a ten-year mean did better")
    return f" That record is poor: {listed(faults)}." if faults else ""
