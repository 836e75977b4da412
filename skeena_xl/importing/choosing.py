"""Which sheet of the data goes to which input sheet."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

from skeena_xl.catalogue import every_table, every_template
from skeena_xl.importing.sources import DataFile
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import headers_needed, read_table
from skeena_xl.inputs.reading.columns import ImportOptions
from skeena_xl.inputs.reading.headers import header_row, recognised
from skeena_xl.loading import analyses_in
from skeena_xl.problems import InputError, suggestion
from skeena_xl.workbook.cells import CellGrid
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.names import matching

_ROWS_TRIED = 600


@dataclass(frozen=True)
class Candidate:
    sheet: str  # of the data
    table: Table
    headers: int  # that the table knows
    is_whole: bool  # it has every column that is needed

    @property
    def rank(self) -> tuple[bool, int, bool]:
        return self.is_whole and bool(matching(self.sheet, [self.table.name])), self.headers, self.is_whole


def choose(book: Workbook, data: DataFile, named: Sequence[str], choices: ImportOptions) -> tuple[str, Table]:
    """`named` may hold the name of an input sheet, of a sheet of the data, or both."""
    for name in named:
        if not matching(name, [*data.sheets, *(table.name for table in every_table())]):
            hint = suggestion(name, [*data.sheets, *(table.name for table in every_table())])
            raise InputError(f'--sheet "{name}" is neither an input sheet nor a sheet of {data.name}.{hint}')
    asked = [table for table in every_table() if matching(table.name, named)]
    sheets = [sheet for sheet in data.sheets if matching(sheet, named)] or list(data.sheets)
    if len(sheets) > 1:  # of two that are named, one may be only the input sheet's namesake
        sheets = [
            each for each in sheets if matching(each, named) and not matching(each, [t.name for t in asked])
        ] or sheets
    heads = {
        sheet: CellGrid(dict(itertools.islice(data.sheets[sheet]().rows.items(), _ROWS_TRIED))) for sheet in sheets
    }
    offered = asked or _offered(book)
    fits = _fits(heads, offered, choices)
    if not fits or not (fits[0].is_whole or asked):
        _point_elsewhere(heads, offered, fits, data, choices)
    if not fits:
        likeliest = next((table for table in offered if table.holds_observations), next(iter(offered or every_table())))
        needs = headers_needed(next(iter(heads.values()), CellGrid()), likeliest)
        remedy = 'Say what its columns are with --map "THEIRS=OURS", and which sheet it is for with --sheet.'
        raise InputError(f"{data.name} fits no input sheet. Take {likeliest.name}. {needs} {remedy}")
    best = [fit for fit in fits if fit.rank == fits[0].rank]
    several_of_ours = [fit for fit in fits if fit.rank[0]]
    if len(rivals := several_of_ours or best) > 1 and rivals[0].is_whole:
        options = dict.fromkeys(
            fit.sheet if len({each.sheet for each in rivals}) > 1 else fit.table.name for fit in rivals
        )
        raise InputError(f"{data.name} could be read in several ways. Choose with --sheet: {', '.join(options)}.")
    return fits[0].sheet, fits[0].table


def _offered(book: Workbook) -> list[Table]:
    """A table such as Correlations, which would take any file with a column of names, must be asked for."""
    used = {table for analysis in analyses_in(book) for table in analysis.reads}
    tables = [table for table in every_table() if table in used or matching(table.name, book.sheet_names())]
    return [table for table in tables if table.columns or not table.may_be_empty]


def _fits(heads: dict[str, CellGrid], tables: Sequence[Table], choices: ImportOptions) -> list[Candidate]:
    fits = []
    for (sheet, grid), table in itertools.product(heads.items(), tables):
        if top := header_row(grid, table, choices):
            reading = read_table(grid, sheet, table, Findings(), replace(choices, where=()))
            keys = reading.matched.columns if reading else {}
            is_whole = bool(keys) and all(any(key.startswith(each) for key in keys) for each in table.needs_one_of)
            fits.append(Candidate(sheet, table, recognised(grid, top, table, choices), is_whole))
    return sorted(fits, key=lambda fit: fit.rank, reverse=True)


def _point_elsewhere(
    heads: dict[str, CellGrid],
    offered: Sequence[Table],
    fits: Sequence[Candidate],
    data: DataFile,
    choices: ImportOptions,
) -> None:
    """Only if the data are a clearly better fit there: otherwise what they lack here is the more useful news."""
    others = [table for table in every_table() if table not in offered and (table.columns or table.shapes)]
    least = fits[0].headers + 1 if fits else 2
    better = [each for each in _fits(heads, others, choices) if each.is_whole and each.headers >= least]
    best = [fit.table for fit in better if fit.rank == better[0].rank]
    homes = {table.name: each.name for table in best for each in reversed(every_template()) if table in each.tables}
    if homes:
        here = f" For {fits[0].table.name}, say so with --sheet, to see what it lacks." if fits else ""
        templates = " or ".join(f"from the {name} template" for name in dict.fromkeys(homes.values()))
        raise InputError(
            f"{data.name} fits {' and '.join(homes)}, which this workbook does not have. Import it into a new one "
            f"{templates}.{here}"
        )
