"""A fence count shared among timing groups, and the fry that they produce (Wood et al. 1998, Tables 1-3).

The report gives no formula for the sharing; this one was inferred from its numbers.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from skeena_xl.assessment import NoAnswer


@dataclass(frozen=True)
class Rules:
    """The years and limits by which a fence count is shared. The defaults are those of Babine Lake."""

    channels_open: int = 1966  # from then, enhanced spawners and their fry are counted, not estimated
    first_enhanced_return: int = 1970  # from then, fish that are not accounted for may be surplus
    room_below_weirs: tuple[float, ...] = (44_000.0, 5_000.0)
    wild_multiplier: float = 1.2  # the most by which visual counts are taken to fall short
    wild_intercept: float = 7_856.0
    fry_per_spawner: float = 233.0


USUAL_RULES = Rules()


class Escapement(NamedTuple):
    """The fish above the fence, by timing group."""

    early: float
    mid: float  # wild fish alone
    late: float
    enhanced: float
    surplus: float


def share_escapement(
    year: int,
    escapement: float,
    wild_counts: Sequence[float],
    enhanced_count: float,
    below_weirs: Sequence[float] = (0.0, 0.0),
    rules: Rules = USUAL_RULES,
) -> Escapement:
    """Shares a year's escapement among the timing groups.

    `escapement` is the fence count less the harvest above it; `wild_counts` are early, mid and late.
    """
    wild = sum(wild_counts)
    if wild <= 0 or escapement < 0:
        raise NoAnswer("no wild fish were counted, or the harvest is above the fence count", kind="nothing-to-share")
    if year < rules.channels_open:
        enhanced = enhanced_count * escapement / (wild + enhanced_count)
    else:
        crowded = (max(0.0, count - room) for count, room in zip(below_weirs, rules.room_below_weirs, strict=True))
        enhanced = enhanced_count - sum(crowded)
    if not 0 <= enhanced <= escapement:
        raise NoAnswer(
            f"{enhanced:,.0f} enhanced spawners cannot come from an escapement of {escapement:,.0f}",
            kind="too-many-enhanced",
        )
    most = rules.wild_multiplier * wild + rules.wild_intercept if year >= rules.first_enhanced_return else math.inf
    adjusted = min(escapement - enhanced, most)
    early, mid, late = (count * adjusted / wild for count in wild_counts)
    return Escapement(early, mid, late, enhanced, escapement - enhanced - adjusted)


def fry(
    year: int,
    spawners: Escapement,
    enhanced_fry: float = math.nan,
    rules: Rules = USUAL_RULES,
) -> tuple[float, float]:
    """Fry entering the main basin, and the whole lake; NaN if enhanced fry were to be counted and were not."""
    if year < rules.channels_open:
        enhanced_fry = rules.fry_per_spawner * spawners.enhanced
    main_basin = rules.fry_per_spawner * (spawners.early + spawners.mid) + enhanced_fry
    return main_basin, main_basin + rules.fry_per_spawner * spawners.late


def survival(before: float, after: float) -> float:
    """Returns the share that lived from one count to the next; NaN if either is missing, or the first is zero."""
    return after / before if before else math.nan
