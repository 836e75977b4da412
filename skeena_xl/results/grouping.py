"""Folds messages that say the same of many cells into one, so that a rare one is not lost among them."""

import itertools
import re
from collections.abc import Sequence

from skeena_xl.problems import Problem
from skeena_xl.workbook.cells import address, split_address

_WORDS_COMPARED = 6  # at the end of a message, where its subject no longer shows
_CELL = re.compile(r"[A-Z]{1,3}\d+")


def grouped(problems: Sequence[Problem], most_alike: int, room: int = 300) -> list[Problem]:
    """The rarest kinds come first. One with more than `most_alike` messages gives its first, and names the rest.

    `room` is how many characters the naming may take.
    """
    kinds: dict[tuple[str, ...], list[Problem]] = {}
    for problem in problems:
        words = re.sub(r"[A-Z]*-?[\d.,]*\d", "#", problem.message).split()
        kinds.setdefault((problem.sheet, *words[-_WORDS_COMPARED:]), []).append(problem)
    common = sorted((alike for alike in kinds.values() if len(alike) > most_alike), key=len)
    folded = {problem for alike in common for problem in alike}
    return [problem for problem in problems if problem not in folded] + [_one_for(alike, room) for alike in common]


def _one_for(alike: list[Problem], room: int) -> Problem:
    first, rest = alike[0], alike[1:]
    shared = set.intersection(*(set(problem.message.split()) for problem in alike))
    openings = (itertools.takewhile(lambda word: word not in shared, each.message.split()) for each in rest)
    subjects = dict.fromkeys(" ".join(words).partition(",")[0].rstrip(":") for words in openings)
    whose = _clipped(", ".join(filter(None, subjects)), room)
    cells = _clipped(_as_ranges([each.cell for each in rest]), room)
    details = "".join(f", {word} {text}" for word, text in (("for", whose), ("in", cells)) if text)
    return Problem(f"{first.message} Likewise {len(rest):,} more{details}.", first.sheet, first.cell)


def _as_ranges(cells: list[str]) -> str:
    places = sorted({split_address(cell)[::-1] for cell in cells if _CELL.fullmatch(cell)})
    ranges = []
    for _, run in itertools.groupby(enumerate(places), lambda item: (item[1][0], item[1][1] - item[0])):
        ends = [address(row, column) for _, (column, row) in run]
        ranges.append(ends[0] if len(ends) == 1 else f"{ends[0]}:{ends[-1]}")
    return ", ".join(ranges)


def _clipped(text: str, room: int) -> str:
    return text if len(text) <= room else f"{text[:room].rpartition(', ')[0]} and others"
