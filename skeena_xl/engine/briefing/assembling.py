"""Fits what every analysis has to say on one page."""

import itertools
import textwrap
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from skeena_xl.engine.answer import Answer, Briefing
from skeena_xl.engine.results import Results
from skeena_xl.engine.run_info import DATA_NOTES, RUN_INFO
from skeena_xl.problems import Problem
from skeena_xl.results.grouping import grouped
from skeena_xl.results.wording import counted

_MOST_SENTENCES = 8
_MOST_CHARACTERS = 3000
_LONGEST_SENTENCE = 900
_MOST_CHARTS = 3
_MOST_LINKS = 6
_MOST_QUESTIONS = 2
_MOST_WARNINGS = 5
_LONGEST_WARNING = 260
Item = TypeVar("Item")


def briefing_of(results: Results, notes: int) -> Briefing:
    """Returns the Briefing of a run, whose data had `notes` routine notes.

    Background answers get a sentence each, if there is room, unless there is nothing else. Those from the template's
    example come last of all.
    """
    own = [answer for answer in results.answers if not answer.is_example]
    leading = [answer for answer in own if not answer.is_background]
    background = [answer for answer in own if answer.is_background]
    background += [answer for answer in results.answers if answer.is_example]
    if background and not leading:
        leading.append(background.pop(0))
    questions = list(dict.fromkeys(answer.question for answer in leading))
    charts = _in_turn([answer.charts for answer in leading])
    return Briefing(
        question=" ".join(questions[:_MOST_QUESTIONS]),
        sentences=_sentences(leading, background),
        charts=charts[:_MOST_CHARTS],
        warnings=_warnings(results.warnings),
        data_age=_data_age(own, notes),
        links=_links(results, leading, background),
        notices=results.example_notices,
    )


def _in_turn(lists: Sequence[Sequence[Item]]) -> list[Item]:
    """Returns the first item of every list, then the second of every list, and so on."""
    return [item for row in itertools.zip_longest(*lists) for item in row if item is not None]


class _Sentence(NamedTuple):
    answer: int  # the number of the answer that it belongs to
    text: str


def _sentences(leading: Sequence[Answer], background: Sequence[Answer]) -> list[str]:
    """Returns as many sentences as fit. The answers take turns for room, and then each one's are put together."""
    by_answer = [
        [_Sentence(number, _shortened(text, _LONGEST_SENTENCE)) for text in answer.sentences]
        for number, answer in enumerate([*leading, *background])
    ]
    ranked = _in_turn(by_answer[: len(leading)])
    for sentences in by_answer[len(leading) :]:
        ranked += sentences[:1]

    kept: list[_Sentence] = []
    room = _MOST_CHARACTERS
    for sentence in ranked:
        if len(kept) < _MOST_SENTENCES and len(sentence.text) <= room:
            kept.append(sentence)
            room -= len(sentence.text)
    kept.sort(key=lambda sentence: sentence.answer)
    return [sentence.text for sentence in kept]


def _warnings(warnings: Sequence[Problem]) -> list[str]:
    """Returns the warnings that fit. Those about a whole sheet or run come before those about one cell."""
    ranked = sorted(grouped(warnings, most_alike=2, room=60), key=lambda warning: bool(warning.cell))
    shown = [_shortened(str(warning), _LONGEST_WARNING) for warning in ranked[:_MOST_WARNINGS]]
    if len(ranked) > _MOST_WARNINGS:
        shown[-1] = f"{RUN_INFO} has all {counted(len(warnings), 'warning')}."
    return shown


def _data_age(answers: Sequence[Answer], notes: int) -> str:
    sentences = list(dict.fromkeys(answer.data_age for answer in answers if answer.data_age))
    if notes > 1:
        sentences.append(f"{notes:,} notes on the data are on {DATA_NOTES}.")
    elif notes:
        sentences.append(f"See {DATA_NOTES} too.")
    return " ".join(sentences) or "The inputs carry no dates."


def _links(results: Results, leading: Sequence[Answer], background: Sequence[Answer]) -> list[tuple[str, str]]:
    """Returns the sheets to go on to, each with its subject. Run Info is always the last."""
    names = _in_turn([answer.details for answer in leading])
    for answer in background:
        if not answer.is_example:
            names += answer.details[:1]
    subjects = {sheet.name: sheet.subject for sheet in results.sheets}
    return [(name, subjects[name]) for name in [*names[: _MOST_LINKS - 1], RUN_INFO]]


def _shortened(text: str, length: int) -> str:
    return text if len(text) <= length else textwrap.shorten(text, length, placeholder=" ...")
