"""Lays the Briefing out on one printed page.

Each line has a row of its own, which closes up when it is not needed. So nothing moves from run to run, and an open
workbook keeps its formats and charts.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from skeena_xl.engine import run_info
from skeena_xl.engine.answer import Briefing
from skeena_xl.results import palette, text_fit
from skeena_xl.results.layout import NOTE, NUMBERS_WIDTH, SECTION, heading, plotted
from skeena_xl.results.rows import cell_values
from skeena_xl.workbook.cells import Area
from skeena_xl.workbook.own_sheets import START
from skeena_xl.workbook.page import HEADING_ROWS, Block, Page, Style

BRIEFING = "Briefing"
SUBJECT = "the answer on one page"
_ABOUT = "Written from the results of the last run. Each run writes it afresh, so keep your own notes elsewhere."
_WIDTH = 122
_CLOSED, _SPACING, _SECTION_HEIGHT, _CHART_HEIGHT, _TALLEST_ROW = 1, 5, 26, 240, 409  # points

_QUESTION = Area.cell(HEADING_ROWS + 1, 1)
_SENTENCES = Area(6, 1, 13, 1)
_CHART_SLOTS = (Area.cell(15, 1), Area.cell(16, 1))
WARNINGS = Area(17, 1, 22, 1)  # each of these has a heading in its first row
_DATA_AGE = Area(23, 1, 24, 1)
LINKS = Area(25, 1, 31, 1)
_NUMBERS_TOP, _NUMBERS_LEFT = LINKS.bottom + 3, 3
# The slot of each chart and its part of the width, by the number of charts.
_WHOLE, _LEFT, _RIGHT = (0.0, 1.0), (0.0, 0.5), (0.5, 1.0)
_PLACES = ((), ((0, _WHOLE),), ((0, _LEFT), (0, _RIGHT)), ((0, _WHOLE), (1, _LEFT), (1, _RIGHT)))
_STACKED = ((0, _WHOLE), (1, _WHOLE))  # two charts, where names inside one need the width

_ASKED = Style(bold=True, size=12, colour=palette.WHITE, fill=palette.NAVY, align="left", wrap=True)
_SAID = Style(align="left", wrap=True)
_SMALL = replace(_SAID, size=10)
_LINK = replace(_SAID, colour=palette.LINK, underline=True)


def briefing_page(briefing: Briefing, provenance: str, destination: Callable[[str], str] = str) -> Page:
    """`destination` gives the tab that a result sheet is on."""
    note = replace(NOTE, wrap=True)
    blocks = heading(BRIEFING, SUBJECT, _ABOUT, provenance, note)
    heights: dict[int, float] = dict.fromkeys(range(1, LINKS.bottom + 1), _CLOSED)
    heights |= {1: 24, 2: _height(_ABOUT, note, 1), 3: _height(provenance, note, 1), 4: 6, _SENTENCES.bottom + 1: 6}

    def put(rows: Area, texts: Sequence[str], style: Style, spacing: int, title: str = "") -> None:
        if title:
            blocks.append(Block(rows.top, 1, [[title if texts else None]], [SECTION]))
            heights[rows.top] = _SECTION_HEIGHT if texts else _CLOSED
            rows = replace(rows, top=rows.top + 1)
        lines = cell_values([*texts[: rows.size - 1], " ".join(texts[rows.size - 1 :])])
        blocks.append(Block(rows.top, 1, [lines + [None] * (rows.size - len(lines))], [style]))
        heights.update({row: _height(text, style, spacing) for row, text in enumerate(lines, rows.top) if text})

    links = [(destination(name), subject) for name, subject in briefing.links[: LINKS.size - 1]]
    put(_QUESTION, [briefing.question], _ASKED, 3 * _SPACING)
    put(_SENTENCES, briefing.sentences, _SAID, _SPACING)
    put(WARNINGS, briefing.warnings, _SMALL, _SPACING, "Warnings")
    put(_DATA_AGE, [briefing.data_age] if briefing.data_age else [], _SAID, _SPACING, "How old the data are")
    put(LINKS, [f"{sheet}: {subject}" for sheet, subject in links], _LINK, 1, "The detail")

    charts, left, drawn = [], _NUMBERS_LEFT, briefing.charts[: len(_PLACES) - 1]
    if len(drawn) == len(_PLACES) - 1:  # the busiest gets the row to itself
        busiest = max(drawn, key=lambda chart: len(chart.x) * len(chart.series))
        drawn = sorted(drawn, key=lambda chart: chart is not busiest)
    has_names = any(chart.kind == "bar" or any(each.label for each in chart.series) for chart in drawn)
    places = _STACKED if has_names and len(drawn) == len(_STACKED) else _PLACES[len(drawn)]
    for chart, (slot, span) in zip(drawn, places, strict=True):
        numbers, placed = plotted(chart, _CHART_SLOTS[slot], _NUMBERS_TOP, left)
        blocks += numbers
        charts.append(replace(placed, span=span))
        heights[placed.frame.top], left = _CHART_HEIGHT, placed.data.right + 2
    return Page(
        BRIEFING,
        blocks,
        {1: _WIDTH, 2: 1, **dict.fromkeys(range(_NUMBERS_LEFT, left - 1), NUMBERS_WIDTH)},
        heights,
        charts,
        printed=Area(1, 1, LINKS.bottom, 2),  # LibreOffice does not shrink a lone column to fit
        is_portrait=True,
        chart_slots=_CHART_SLOTS,
        links={(row, 1): sheet for row, (sheet, _) in enumerate(links, LINKS.top + 1)},
        after=START,
        is_shown=True,
    )


def unrun(briefing: Briefing) -> Briefing:
    """As a template has it. The charts stay, to be emptied, so that the first run need not draw them."""
    invitation = f"{run_info.NOT_RUN} Press Run Monte Carlo on the Skeena tab, and the answer will stand here."
    return replace(briefing, sentences=[invitation], warnings=[], data_age="")


def _height(text: str, style: Style, spacing: int) -> float:
    return min(text_fit.height(text, _WIDTH, style.size + style.bold) + spacing, _TALLEST_ROW)
