"""The Lake View sheet: the figures and fan of whichever lake is picked, by formulas that need no add-in."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from skeena_xl.analyses.risk.sheets.charts import FEWEST_DRAWN, lake_fan
from skeena_xl.analyses.risk.sheets.summary import SUMMARY, ZONE_KEYS, by_risk
from skeena_xl.analyses.risk.sheets.trials import TRAJECTORIES
from skeena_xl.engine.results import Results
from skeena_xl.model import measures
from skeena_xl.model.simulation import PERCENTILES
from skeena_xl.results import palette
from skeena_xl.results.layout import HEADER_ROW, NOTE, NUMBERS_WIDTH, heading, plotted
from skeena_xl.results.rows import cell_values
from skeena_xl.results.tables import TEXT, ResultTable
from skeena_xl.workbook.cells import Area, Formula, address
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.names import matching
from skeena_xl.workbook.page import Block, Page, Picker, Style, runs
from skeena_xl.workbook.placement import destination, find

LAKE_VIEW = "Lake View"
SUBJECT = "one lake's figures and spawners"
_ABOUT = f"Formulas look it up on {SUMMARY} and {TRAJECTORIES}. In a mailed file, press Enable Editing before you pick."
_FIGURES = (
    *(measures.CATEGORY.key, "starting_recruits", "prp", "smsy", "smax", measures.SPAWNERS.key),
    *(measures.MEAN_RETURN.key, measures.MEAN_CATCH.key, "umsy", measures.EXPLOITATION.key),
    *(measures.QUASI_EXTINCT.key, measures.QUASI_EXTINCT_EARLY.key, *ZONE_KEYS),
    *(each.key for each in (*measures.DECLINES, measures.DECLINE)),
)
_TOP = HEADER_ROW
_PICK = Area.cell(_TOP - 1, 2)
_FRAME = Area(_TOP, 4, _TOP + len(_FIGURES) - 1, 4)
_LIST, _ROWS, _FAN = 6, 7, 8  # columns: the lakes, where the picked one's rows are, and the numbers plotted
_PICKED = Style(bold=True, colour=palette.INPUT_TEXT, fill=palette.INPUT_FILL, align="right")


@dataclass(frozen=True)
class _Site:
    """Where a result sheet is, since the user may have put rows or columns before it."""

    sheet: str
    down: int = 0
    across: int = 0

    def cell(self, row: int, column: int) -> str:
        return address(row + self.down, column + self.across)

    def column(self, table: ResultTable, key: str) -> str:
        number = 1 + [each.key for each in table.columns].index(key)
        cells = Area(_TOP + 1, number, _TOP + len(table[key]), number)
        return cells.moved(self.down, self.across).reference(self.sheet)


def lake_view_page(book: Workbook, results: Results, provenance: str) -> Page:
    tables = {sheet.name: sheet for sheet in results.sheets if isinstance(sheet, ResultTable)}
    summary, paths = tables[SUMMARY], tables[TRAJECTORIES]
    here, on_summary, on_paths = (_site(book, name) for name in (LAKE_VIEW, SUMMARY, TRAJECTORIES))
    lakes, pick = list(summary["lake"]), here.cell(_PICK.top, _PICK.left)
    lake, years = _picked(book, here, summary), len(paths["lake"]) // len(lakes)

    def position(site: _Site, table: ResultTable, also: str = "") -> str:
        """Not by MATCH, to which * and ? in a name are wild. A lake that is not there gives 0."""
        names = site.column(table, "lake")
        return f'SUMPRODUCT(({names}={pick}&""){also}*(ROW({names})-MIN(ROW({names}))+1))'

    def figure(key: str, row: str) -> str:
        return f"INDEX({on_summary.column(summary, key)},{row})"

    blocks = [*heading(LAKE_VIEW, SUBJECT, _ABOUT, provenance)]
    blocks.append(Block(_PICK.top, 1, [["Pick a lake from the list:"]], [Style(bold=True)]))
    row = here.cell(_TOP + 1, _ROWS)
    blocks += _figures(summary, lake, lambda key: f'IF({row}=0,"",IF({figure(key, row)}="","",{figure(key, row)}))')

    mine = slice(lake * years, (lake + 1) * years)
    keys = [f"spawners_p{percent:02}" for percent in PERCENTILES]
    levels = summary["smsy"][lake], summary["prp"][lake]
    threshold = results.model.benchmarks.quasi_extinction_threshold if results.model else 0
    drawn = [each if each >= FEWEST_DRAWN else FEWEST_DRAWN for each in (*levels, threshold)]
    chart = lake_fan("Spawners of the lake that is picked", [paths[key][mine] for key in keys], drawn)
    (title, names, _), placed = plotted(chart, _FRAME, _TOP, _FAN)

    def fan_formulas(year: int) -> list[str]:
        at = here.cell(_TOP + 2 + year, _ROWS)
        p5, p25, median, p75, p95 = (f"MAX(INDEX({on_paths.column(paths, key)},{at}),{FEWEST_DRAWN})" for key in keys)
        lines = [f"MAX({figure(key, row)},{FEWEST_DRAWN})" for key in ("smsy", "prp")]
        texts = (p5, f"{p25}-{p5}", f"{p75}-{p25}", f"{p95}-{p75}", median, *lines, repr(float(drawn[-1])))
        return [f"IF({at}=0,NA(),{text})" for text in texts]

    series = zip(zip(*map(fan_formulas, range(years)), strict=True), placed.chart.series, strict=True)
    numbers = [list(map(Formula, texts, each.values)) for texts, each in series]
    calendar = on_paths.column(paths, "year")
    rows = [Formula(position(on_summary, summary), lake + 1)] + [
        Formula(position(on_paths, paths, f"*({calendar}={year})"), mine.start + year + 1) for year in range(years)
    ]
    blocks += [
        Block(_TOP, _LIST, [["The list"], ["Its rows"]], [NOTE] * 2),
        Block(_TOP + 1, _LIST, [lakes], [NOTE]),
        Block(_TOP + 1, _ROWS, [rows], [NOTE]),
        *(title, names, Block(_TOP + 2, _FAN, [placed.chart.x], [NOTE])),
        Block(_TOP + 2, _FAN + 1, numbers, [NOTE] * len(numbers)),
    ]
    return Page(
        LAKE_VIEW,
        blocks,
        {1: 32, 2: 22, 3: 2, 4: 84, **dict.fromkeys(range(_LIST, placed.data.right + 1), NUMBERS_WIDTH)},
        {1: 24, **dict.fromkeys(range(_PICK.top, _FRAME.bottom + 1), 20)},
        [placed],
        printed=replace(_FRAME, top=1, left=1),
        chart_slots=[_FRAME],
        picker=Picker(_PICK, lakes[lake], Area(_TOP + 1, _LIST, _TOP + len(lakes), _LIST), _PICKED),
        after=SUMMARY,
    )


def _site(book: Workbook, name: str) -> _Site:
    found = find(book, name)
    return _Site(found.sheet, found.area.top - 1, found.area.left - 1) if found else _Site(destination(book, name))


def _picked(book: Workbook, here: _Site, summary: ResultTable) -> int:
    """The user's pick, while that lake is simulated; or else the lake most at risk."""
    lakes, cell = list(summary["lake"]), _PICK.moved(here.down, here.across)
    value = book.read_area(here.sheet, cell).get(cell.top, cell.left) if here.sheet in book.sheet_names() else ""
    names = matching(f"{value:.15g}" if isinstance(value, float) else str(value or ""), lakes)
    return lakes.index(names[0]) if names else by_risk(summary)[0]


def _figures(summary: ResultTable, lake: int, formula: Callable[[str], str]) -> list[Block]:
    """The labels, and a block for each run of figures that have one format."""
    by_key = {column.key: column for column in summary.columns}
    columns = [by_key[key] for key in _FIGURES]
    blocks = [Block(_TOP, 1, [[column.label for column in columns]], [Style()])]
    for first, last, code in runs(enumerate(column.number_format for column in columns)):
        shown: list[Any] = cell_values([column.values[lake] for column in columns[first : last + 1]])
        cells = [
            Formula(formula(key), "" if value is None else value)
            for key, value in zip(_FIGURES[first:], shown, strict=False)
        ]
        blocks.append(Block(_TOP + first, 2, [cells], [Style("General" if code == TEXT else code, align="right")]))
    return blocks
