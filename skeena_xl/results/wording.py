"""Numbers and lists as a sentence has them."""

import math
from collections.abc import Callable, Sequence
from typing import Any

_MOST_LISTED = 5


def about(number: float | None, figures: int = 2) -> str:
    """Two figures are all that a simulation or a forecast knows."""
    if number is None or not math.isfinite(number):
        return "undefined"
    if not number:
        return "0"
    places = figures - 1 - math.floor(math.log10(abs(number)))
    if not -15 < places < 10:
        return f"{number:.1e}"
    text = f"{round(number, places):,.{max(places, 0)}f}"
    return text.rstrip("0").removesuffix(".") if places > 0 else text


def span(numbers: Sequence[float | None], written: Callable[[Any], str] = about) -> str:
    """From the least to the greatest."""
    known = [number for number in numbers if number is not None]
    return " to ".join(dict.fromkeys(map(written, (min(known), max(known))))) if known else "undefined"


def of_all(count: int, total: int, noun: str) -> str:
    if count == total:
        return f"the one {noun}" if total == 1 else f"all {total:,} {noun}s"
    return f"{count:,} of {counted(total, noun)}"


def chance(share: float) -> str:
    """Never rounded to certainty."""
    if 0 < share < 0.01 or 0.99 < share < 1:
        return "under 1%" if share < 0.5 else "over 99%"
    return f"{share:.0%}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str], most: int = _MOST_LISTED) -> str:
    shown = list(items) if len(items) <= most else [*items[: most - 1], f"{len(items) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


MOST_NAMED = 3


def first_few(phrases: Sequence[str]) -> str:
    return listed(phrases, MOST_NAMED + 1)
