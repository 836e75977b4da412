"""Folds messages that say the same of many cells into one, so that a rare one is not lost among them."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

from skeena_xl.problems import Problem
from skeena_xl.workbook.cells import address, split_address

_CELL = re.compile(r"[A-Z]{1,3}\d+")


def grouped(problems: Sequence[Problem], most_alike: int, room: int = 300) -> list[Problem]:
    """Returns the problems with each common kind folded into one message, and those after the rest.

    A kind is common when one sheet has more than `most_alike` of it. Its first message is then given, and the others
    are named in up to `room` characters.
    """
    by_kind: dict[tuple[str, str], list[Problem]] = {}
    for problem in problems:
        by_kind.setdefault((problem.sheet, problem.kind or problem.message), []).append(problem)
    common = sorted((alike for alike in by_kind.values() if len(alike) > most_alike), key=len)
    folded = {problem for alike in common for problem in alike}
    rare = [problem for problem in problems if problem not in folded]
    return rare + [_one_for(alike, room) for alike in common]


def _one_for(alike: list[Problem], room: int) -> Problem:
    first, *rest = alike
    message = f"{first.message} Likewise {len(rest):,} more"
    if subjects := _subjects(alike):
        message += f", for {_clipped(subjects, room)}"
    if cells := _as_ranges([problem.cell for problem in rest]):
        message += f", in {_clipped(cells, room)}"
    return replace(first, message=f"{message}.")


def _subjects(alike: list[Problem]) -> str:
    """Lists what the messages after the first are about: their opening words, up to one that all have."""
    shared = set.intersection(*(set(problem.message.split()) for problem in alike))
    subjects = []
    for problem in alike[1:]:
        opening = " ".join(itertools.takewhile(lambda word: word not in shared, problem.message.split()))
        subjects.append(opening.partition(",")[0].rstrip(":"))
    return ", ".join(subject for subject in dict.fromkeys(subjects) if subject)


def _as_ranges(cells: list[str]) -> str:
    """Lists the cells, with each run down a column as one range."""
    places = {split_address(cell) for cell in cells if _CELL.fullmatch(cell)}
    ranges = []
    for row, column in sorted(places, key=lambda place: place[::-1]):
        if (row - 1, column) in places:
            continue
        last = row
        while (last + 1, column) in places:
            last += 1
        top = address(row, column)
        ranges.append(top if last == row else f"{top}:{address(last, column)}")
    return ", ".join(ranges)


def _clipped(text: str, room: int) -> str:
    if len(text) <= room:
        return text
    whole_items, _, _ = text[:room].rpartition(", ")
    return f"{whole_items} and others"
