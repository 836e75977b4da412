"""Chooses which sheet of the data goes to which input sheet."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

from skeena_xl.analyses.in_season.tables import DAILY_COUNTS
from skeena_xl.catalogue import every_table, every_template
from skeena_xl.importing.sources import DataFile
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import read_table
from skeena_xl.inputs.reading.header_rows import headed
from skeena_xl.inputs.reading.headers import count_recognised, headers_needed
from skeena_xl.inputs.reading.options import UNKNOWN_COLUMN, ImportOptions, option_kind
from skeena_xl.loading import analyses_in
from skeena_xl.problems import InputError, Problem, suggestion
from skeena_xl.workbook.cells import CellGrid
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.names import matching

_ROWS_TRIED = 600


@dataclass(frozen=True)
class _Fit:
    """How well one sheet of the data fits one table."""

    sheet: str
    table: Table
    headers: int  # that the table knows
    is_whole: bool  # it has every column that is needed

    @property
    def is_namesake(self) -> bool:
        """Whether the sheet is whole, and has the table's own name."""
        return self.is_whole and bool(matching(self.sheet, [self.table.name]))

    @property
    def rank(self) -> tuple[bool, int, bool]:
        """The higher, the better the fit."""
        return self.is_namesake, self.headers, self.is_whole


def choose(book: Workbook, data: DataFile, named: Sequence[str], options: ImportOptions) -> tuple[str, Table]:
    """Returns the sheet of the data to read and the table to fill, or raises `InputError` if that is unclear.

    `named` may hold the name of an input sheet, of a sheet of the data, or both.
    """
    _check_names(named, data)
    asked_for = [table for table in every_table() if matching(table.name, named)]
    tops = {sheet: _top_rows(data.sheets[sheet]()) for sheet in _sheets_to_try(data, named, asked_for)}
    offered = asked_for or _tables_in(book)
    fits = _fits(tops, offered, options)
    if not fits or not (fits[0].is_whole or asked_for):
        _point_elsewhere(tops, offered, fits, data, options)
    if not fits:
        raise _fits_nothing(tops, offered, data)
    if fits[0].table is DAILY_COUNTS and not fits[0].is_namesake:
        fits = _of_one_species(fits)
    _refuse_ties(fits, data)
    return fits[0].sheet, fits[0].table


def is_sockeye(sheet: str) -> bool:
    """Whether a sheet's name says that it is of adult sockeye."""
    name = sheet.casefold()
    return "sockeye" in name and not any(word in name for word in ("jack", "small", "smolt"))


def _of_one_species(fits: Sequence[_Fit]) -> list[_Fit]:
    """Returns the sheets of daily counts, ranked alike, since better headers do not show which species is meant.

    Where some are of sockeye, it returns only those.
    """
    daily = [fit for fit in fits if fit.table is DAILY_COUNTS]
    sockeye = [fit for fit in daily if is_sockeye(fit.sheet)]
    return [replace(fit, headers=0, is_whole=True) for fit in sockeye or daily]


def _check_names(named: Sequence[str], data: DataFile) -> None:
    known = [*data.sheets, *(table.name for table in every_table())]
    for name in named:
        if not matching(name, known):
            message = f'--sheet "{name}" is neither an input sheet nor a sheet of {data.name}.{suggestion(name, known)}'
            raise InputError(Problem(message, kind=option_kind("unknown-sheet")))


def _sheets_to_try(data: DataFile, named: Sequence[str], asked_for: Sequence[Table]) -> list[str]:
    """Returns the data's sheets that are named, or else all. Of two, one may be only the input sheet's namesake."""
    named_sheets = [sheet for sheet in data.sheets if matching(sheet, named)]
    table_names = [table.name for table in asked_for]
    not_namesakes = [sheet for sheet in named_sheets if not matching(sheet, table_names)]
    return not_namesakes or named_sheets or list(data.sheets)


def _top_rows(grid: CellGrid) -> CellGrid:
    return replace(grid, rows=dict(itertools.islice(grid.rows.items(), _ROWS_TRIED)))


def _tables_in(book: Workbook) -> list[Table]:
    """Returns the workbook's tables, but for any that would take any file with a column of names, as Correlations."""
    used = {table for analysis in analyses_in(book) for table in analysis.reads}
    tables = [table for table in every_table() if table in used or matching(table.name, book.sheet_names())]
    return [table for table in tables if table.columns or not table.may_be_empty]


def _fits(tops: dict[str, CellGrid], tables: Sequence[Table], options: ImportOptions) -> list[_Fit]:
    """Returns each pair of a sheet and a table whose headers it has, the best first."""
    every_row = replace(options, where=())
    fits = []
    for (sheet, grid), table in itertools.product(tops.items(), tables):
        if found_at := headed(grid, table, options):
            reading = read_table(grid, sheet, table, Findings(), every_row)
            found = list(reading.matched.columns) if reading else []
            is_whole = bool(found) and all(any(key.startswith(keys) for key in found) for keys in table.needs_one_of)
            fits.append(_Fit(sheet, table, count_recognised(found_at.grid, found_at.top, table, options), is_whole))
    return sorted(fits, key=lambda fit: fit.rank, reverse=True)


def _point_elsewhere(
    tops: dict[str, CellGrid], offered: Sequence[Table], fits: Sequence[_Fit], data: DataFile, options: ImportOptions
) -> None:
    """Raises `InputError` if the data fit another template clearly better.

    Otherwise, what they lack here is the more useful news.
    """
    others = [table for table in every_table() if table not in offered and (table.columns or table.shapes)]
    fewest_headers = fits[0].headers + 1 if fits else 2
    better = [fit for fit in _fits(tops, others, options) if fit.is_whole and fit.headers >= fewest_headers]
    best = [fit.table for fit in better if fit.rank == better[0].rank]
    homes = {}  # the first template that has each
    for table in best:
        if home := next((template for template in every_template() if table in template.tables), None):
            homes[table.name] = home.name
    if not homes:
        return
    templates = " or ".join(f"from the {name} template" for name in dict.fromkeys(homes.values()))
    message = (
        f"{data.name} fits {' and '.join(homes)}, which this workbook does not have. "
        f"Import it into a new one {templates}."
    )
    kind = "fits-another-template"
    if fits:
        message += f" For {fits[0].table.name}, say so with --sheet, to see what it lacks."
        kind = option_kind(kind)
    raise InputError(Problem(message, kind=kind))


def _fits_nothing(tops: dict[str, CellGrid], offered: Sequence[Table], data: DataFile) -> InputError:
    with_observations = [table for table in offered if table.holds_observations]
    likeliest = next(iter(with_observations or offered or every_table()))
    needs = headers_needed(next(iter(tops.values()), CellGrid()), likeliest)
    remedy = 'Say what its columns are with --map "THEIRS=OURS", and which sheet it is for with --sheet.'
    ways = (f"--sheet {likeliest.name}", f"--map {UNKNOWN_COLUMN}=OURS")
    message = f"{data.name} fits no input sheet. Take {likeliest.name}. {needs} {remedy}"
    return InputError(Problem(message, kind=option_kind("fits-nothing"), options=ways))


def _refuse_ties(fits: Sequence[_Fit], data: DataFile) -> None:
    rivals = [fit for fit in fits if fit.is_namesake] or [fit for fit in fits if fit.rank == fits[0].rank]
    if len(rivals) == 1 or not rivals[0].is_whole:
        return
    names = dict.fromkeys(fit.sheet for fit in rivals)
    if len(names) == 1:
        names = dict.fromkeys(fit.table.name for fit in rivals)
    message = f"{data.name} could be read in several ways. Choose with --sheet: {', '.join(names)}."
    raise InputError(Problem(message, kind=option_kind("several-fits"), options=(f"--sheet {next(iter(names))}",)))
