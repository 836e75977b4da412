"""Each analysis's answer, and the Briefing that is made of them all."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from skeena_xl.workbook.chart import Chart


@dataclass(frozen=True)
class Answer:
    """What one analysis has to say: on the Briefing, in the terminal and to scripts."""

    question: str
    sentences: Sequence[str]  # the answer itself comes first
    charts: Sequence[Chart] = ()
    data_age: str = ""
    details: Sequence[str] = ()  # the result sheets to go on to
    is_background: bool = False  # as the base plan's risks are, beside a comparison
    headlines: Sequence[str] = ()  # the answer as plain lines with exact figures, for scripts and logs
    terminal_table: str = ""  # printed before the sentences, when this is the only answer
    subjects: Mapping[str, str] = field(default_factory=dict)  # the one stock or series of a sentence or chart title
    is_example: bool = False  # from the template's example alone, in a workbook that has the user's data too


@dataclass(frozen=True)
class Briefing:
    """One printed page. The terminal and the button's message give the same sentences."""

    question: str
    sentences: Sequence[str]  # up to 8, and 3,000 characters in all
    charts: Sequence[Chart]  # up to 3
    warnings: Sequence[str]  # up to 5, of up to 260 characters each
    data_age: str
    links: Sequence[tuple[str, str]]  # up to 6 result sheets, each with its subject
    notices: Sequence[str] = ()  # on what still rests on the template's example; they come before all else
