"""Fits what every analysis has to say on one page."""

import itertools
import textwrap
from collections.abc import Sequence
from typing import TypeVar

from skeena_xl.engine.answer import Answer, Briefing
from skeena_xl.engine.results import Results
from skeena_xl.engine.run_info import DATA_NOTES, RUN_INFO
from skeena_xl.problems import Problem
from skeena_xl.results.grouping import grouped
from skeena_xl.results.wording import counted

_MOST_SENTENCES, _MOST_CHARACTERS, _LONGEST_SENTENCE = 8, 1500, 600
_MOST_CHARTS, _MOST_LINKS, _MOST_QUESTIONS = 3, 6, 2
_MOST_WARNINGS, _LONGEST_WARNING = 5, 260
Item = TypeVar("Item")


def briefing_of(results: Results, notes: int) -> Briefing:
    """Background answers get a sentence each, if there is room, unless there is nothing else."""
    leading = [each for each in results.answers if not each.is_background] or results.answers[:1]
    behind = [each for each in results.answers if not any(each is other for other in leading)]
    ages = list(dict.fromkeys(each.data_age for each in results.answers if each.data_age))
    if notes:
        ages.append(f"{notes:,} notes on the data are on {DATA_NOTES}." if notes > 1 else f"See {DATA_NOTES} too.")
    subjects = {sheet.name: sheet.subject for sheet in results.sheets}
    names = _in_turn([each.details for each in leading]) + [name for each in behind for name in each.details[:1]]
    return Briefing(
        question=" ".join(list(dict.fromkeys(each.question for each in leading))[:_MOST_QUESTIONS]),
        sentences=_sentences(leading, behind),
        charts=_in_turn([each.charts for each in leading])[:_MOST_CHARTS],
        warnings=_warnings(results.warnings),
        data_age=" ".join(ages) or "The inputs carry no dates.",
        links=[(name, subjects[name]) for name in (*names[: _MOST_LINKS - 1], RUN_INFO)],
    )


def _in_turn(lists: Sequence[Sequence[Item]]) -> list[Item]:
    """Everyone's first, then everyone's second."""
    return [each for row in itertools.zip_longest(*lists) for each in row if each is not None]


def _sentences(leading: Sequence[Answer], behind: Sequence[Answer]) -> list[str]:
    numbered = [[(at, text) for text in each.sentences] for at, each in enumerate((*leading, *behind))]
    ranked = _in_turn(numbered[: len(leading)]) + [first for each in numbered[len(leading) :] for first in each[:1]]
    kept: list[tuple[int, str]] = []
    room = _MOST_CHARACTERS
    for at, whole in ranked:
        text = _shortened(whole, _LONGEST_SENTENCE)
        if len(kept) < _MOST_SENTENCES and len(text) <= room:
            kept.append((at, text))
            room -= len(text)
    return [text for _, text in sorted(kept, key=lambda each: each[0])]


def _warnings(warnings: Sequence[Problem]) -> list[str]:
    """Those about a whole sheet or run come before those about one cell."""
    ranked = sorted(grouped(warnings, 2, 60), key=lambda each: bool(each.cell))
    shown = [_shortened(str(each), _LONGEST_WARNING) for each in ranked[:_MOST_WARNINGS]]
    if len(ranked) > _MOST_WARNINGS:
        shown[-1] = f"{RUN_INFO} has all {counted(len(warnings), 'warning')}."
    return shown


def _shortened(text: str, length: int) -> str:
    return text if len(text) <= length else textwrap.shorten(text, length, placeholder=" ...")
