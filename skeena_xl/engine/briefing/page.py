"""Lays the Briefing out on one printed page.

Each line has a row of its own, which closes up when it is not needed. So nothing moves from run to run, and an open
workbook keeps its formats and charts.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from skeena_xl.engine import run_info
from skeena_xl.engine.answer import Briefing
from skeena_xl.results import palette, text_fit
from skeena_xl.results.layout import MARK, MARK_ROW, NOTE, NUMBERS_WIDTH, SECTION, heading, plotted
from skeena_xl.results.rows import cell_values
from skeena_xl.workbook.cells import Area
from skeena_xl.workbook.chart import Chart
from skeena_xl.workbook.own_sheets import START
from skeena_xl.workbook.page import HEADING_ROWS, Block, Page, PlacedChart, Style

BRIEFING = "Briefing"
SUBJECT = "the answer on one page"
_ABOUT = "Written from the results of the last run. Each run writes it afresh, so keep your own notes elsewhere."
_WIDTH = 122

# Heights, in points.
_CLOSED = 1
_SPACING = 5
_SECTION_HEIGHT = 26
_CHART_HEIGHT = 240
_TALLEST_ROW = 409

_QUESTION = Area.cell(HEADING_ROWS + 1, 1)
_SENTENCES = Area(6, 1, 13, 1)
_CHART_SLOTS = (Area.cell(15, 1), Area.cell(16, 1))
WARNINGS = Area(17, 1, 22, 1)  # each of these has a heading in its first row
_DATA_AGE = Area(23, 1, 24, 1)
LINKS = Area(25, 1, 31, 1)
_NUMBERS_TOP = LINKS.bottom + 3
_NUMBERS_LEFT = 3

# Where each chart goes: the number of its slot, and its part of the width.
_Place = tuple[int, tuple[float, float]]
_WHOLE = (0.0, 1.0)
_LEFT = (0.0, 0.5)
_RIGHT = (0.5, 1.0)
_PLACES_BY_COUNT: dict[int, list[_Place]] = {
    0: [],
    1: [(0, _WHOLE)],
    2: [(0, _LEFT), (0, _RIGHT)],
    3: [(0, _WHOLE), (1, _LEFT), (1, _RIGHT)],
}
_STACKED = [(0, _WHOLE), (1, _WHOLE)]  # two charts, where names inside one need the width
_MOST_CHARTS = max(_PLACES_BY_COUNT)

_QUESTION_STYLE = Style(bold=True, size=12, colour=palette.WHITE, fill=palette.NAVY, align="left", wrap=True)
_TEXT_STYLE = Style(align="left", wrap=True)
_WARNING_STYLE = replace(_TEXT_STYLE, size=10)
_LINK_STYLE = replace(_TEXT_STYLE, colour=palette.LINK, underline=True)


def briefing_page(briefing: Briefing, provenance: str, destination: Callable[[str], str] = str) -> Page:
    """Returns the Briefing's page. `destination` gives the tab that a result sheet is on."""
    links = [(destination(name), subject) for name, subject in briefing.links[: LINKS.size - 1]]
    data_age = [briefing.data_age] if briefing.data_age else []

    draft = _Draft(provenance)
    if briefing.notices:
        draft.add_notice(" ".join(briefing.notices))
    draft.add_lines(_QUESTION, [briefing.question], _QUESTION_STYLE, 3 * _SPACING)
    draft.add_lines(_SENTENCES, briefing.sentences, _TEXT_STYLE, _SPACING)
    draft.add_section(WARNINGS, "Warnings", briefing.warnings, _WARNING_STYLE, _SPACING)
    draft.add_section(_DATA_AGE, "How old the data are", data_age, _TEXT_STYLE, _SPACING)
    draft.add_section(LINKS, "The detail", [f"{sheet}: {subject}" for sheet, subject in links], _LINK_STYLE, 1)
    for chart, place in _arranged(briefing.charts[:_MOST_CHARTS]):
        draft.add_chart(chart, place)

    number_columns = range(_NUMBERS_LEFT, draft.next_numbers_column - 1)
    return Page(
        BRIEFING,
        draft.blocks,
        {1: _WIDTH, 2: 1, **dict.fromkeys(number_columns, NUMBERS_WIDTH)},
        draft.heights,
        draft.charts,
        printed=Area(1, 1, LINKS.bottom, 2),  # LibreOffice does not shrink a lone column to fit
        is_portrait=True,
        chart_slots=_CHART_SLOTS,
        links={(row, 1): sheet for row, (sheet, _) in enumerate(links, LINKS.top + 1)},
        after=START,
        is_shown=True,
    )


def unrun(briefing: Briefing) -> Briefing:
    """Returns the Briefing as a template has it.

    The charts stay, to be emptied, so that the first run need not draw them.
    """
    invitation = f"{run_info.NOT_RUN} Press Run Monte Carlo on the Skeena tab, and the answer will stand here."
    return replace(briefing, sentences=[invitation], warnings=[], data_age="")


class _Draft:
    """The page as it is filled in. It starts with its heading, and every other row closed."""

    def __init__(self, provenance: str) -> None:
        note = replace(NOTE, wrap=True)
        self.blocks = heading(BRIEFING, SUBJECT, _ABOUT, provenance, note)
        self.charts: list[PlacedChart] = []
        self.next_numbers_column = _NUMBERS_LEFT
        self.heights: dict[int, float] = dict.fromkeys(range(1, LINKS.bottom + 1), _CLOSED)
        self.heights |= {1: 24, 2: _height(_ABOUT, note, 1), 3: _height(provenance, note, 1)}
        self.heights |= {4: 6, _SENTENCES.bottom + 1: 6}  # gaps

    def add_section(self, rows: Area, title: str, texts: Sequence[str], style: Style, spacing: int) -> None:
        """Puts a title in the first row, unless there are no texts, and the texts beneath."""
        self.blocks.append(Block(rows.top, 1, [[title if texts else None]], [SECTION]))
        self.heights[rows.top] = _SECTION_HEIGHT if texts else _CLOSED
        self.add_lines(replace(rows, top=rows.top + 1), texts, style, spacing)

    def add_lines(self, rows: Area, texts: Sequence[str], style: Style, spacing: int) -> None:
        """Puts a text in each row. The last row takes all that are left over."""
        last = rows.size - 1
        lines = cell_values([*texts[:last], " ".join(texts[last:])])
        blanks = [None] * (rows.size - len(lines))
        self.blocks.append(Block(rows.top, 1, [lines + blanks], [style]))
        for row, text in enumerate(lines, rows.top):
            if text:
                self.heights[row] = _height(text, style, spacing)

    def add_notice(self, text: str) -> None:
        """Puts a text in red in the gap beneath the heading."""
        style = replace(MARK, wrap=True)
        self.blocks.append(Block(MARK_ROW, 1, [[text]], [style], is_occasional=True))
        self.heights[MARK_ROW] = _height(text, style, _SPACING)

    def add_chart(self, chart: Chart, place: _Place) -> None:
        """Puts a chart in its slot, and its numbers outside the printed area."""
        slot, span = place
        numbers, placed = plotted(chart, _CHART_SLOTS[slot], _NUMBERS_TOP, self.next_numbers_column)
        self.blocks += numbers
        self.charts.append(replace(placed, span=span))
        self.heights[placed.frame.top] = _CHART_HEIGHT
        self.next_numbers_column = placed.data.right + 2


def _arranged(charts: Sequence[Chart]) -> list[tuple[Chart, _Place]]:
    """Returns each chart with its place."""
    places = _PLACES_BY_COUNT[len(charts)]
    if len(charts) == _MOST_CHARTS:  # the busiest gets a row to itself
        busiest = max(charts, key=lambda chart: len(chart.x) * len(chart.series))
        charts = sorted(charts, key=lambda chart: chart is not busiest)
    elif len(charts) == len(_STACKED) and any(_holds_names(chart) for chart in charts):
        places = _STACKED
    return list(zip(charts, places, strict=True))


def _holds_names(chart: Chart) -> bool:
    return chart.kind == "bar" or any(series.label for series in chart.series)


def _height(text: str, style: Style, spacing: int) -> float:
    size = style.size + 1 if style.bold else style.size
    return min(text_fit.height(text, _WIDTH, size) + spacing, _TALLEST_ROW)
