"""The layout with a column for each year: one row for each stream or stock, or one for each of its quantities."""

from collections.abc import Sequence
from dataclasses import replace

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell, Findings, refusal
from skeena_xl.inputs.reading import pivoting
from skeena_xl.inputs.reading.columns import TypedColumn, is_blank, is_remark, text_of
from skeena_xl.inputs.reading.options import IGNORE, option_kind
from skeena_xl.inputs.reading.vocabulary import mentions_year, year_in
from skeena_xl.workbook.names import fold


def recognised(headers: Sequence[str], anchored: bool) -> int:
    """Returns how many of the headers speak for this layout: two for a row of years, or none.

    Counts may look like years, but they do not rise or fall in small steps all along a row.
    """
    years = [year for year in map(year_in, headers) if year]
    numbers = [header for header in headers if header[:1].isdigit() and not (year_in(header) or mentions_year(header))]
    in_order = sorted(set(years)) in (years, years[::-1])
    close_together = len(years) > 2 and max(years) - min(years) < 3 * len(years)
    return 2 if len(years) > 1 and in_order and not numbers and (anchored or close_together) else 0


def reshape(columns: list[TypedColumn], table: Table, findings: Findings) -> list[TypedColumn] | None:
    """Returns a row for each year and a column for each quantity; None if the table is in another layout."""
    years = _year_columns(columns)
    if len(years) < 2:
        return None
    year_field = next(key for key in table.keys if key.key == "year")
    labels = [column for column in columns if column not in years and column.has_data()]
    quantities = _quantities(labels, table)
    others = [column for column in labels if column is not quantities]
    if any(year_field.answers_to(column.name) for column in others):
        return None
    _report_odd_years(years, labels, findings)

    names = [column for column in others if any(key.answers_to(column.name) for key in table.keys)]
    first_header = next(iter(years)).header
    anchors: dict[tuple[object, ...], Cell] = {}  # for each new row, its year, in the place of its first value
    old_rows = []
    cells = []
    for index in pivoting.data_rows(columns, [*names, quantities] if quantities else names, findings):
        whose = [text_of(column.values[index]) for column in names]
        quantity = text_of(quantities.values[index]) if quantities else _only_quantity(table, first_header)
        for column, year in years.items():
            if is_blank(column.values[index]):
                continue
            key = (*whose, year)
            if key not in anchors:
                anchors[key] = replace(column.cell(index), value=float(year))
                old_rows.append(index)
            cells.append((key, quantity, column.cell(index)))

    header = replace(first_header, value=f"{min(years.values())} to {max(years.values())}")
    values = pivoting.spread(cells, anchors, header)
    if quantities:  # the user named them, so they are matched to the inputs as any header is
        values = [replace(column, header=replace(header, value=column.name), chosen=False) for column in values]
    kept = [column.picked(old_rows) for column in others]
    return [*kept, pivoting.gathered(header, year_field.label, list(anchors.values())), *values]


def _year_columns(columns: Sequence[TypedColumn]) -> dict[TypedColumn, int]:
    years = {column: year_in(column.name) for column in columns}
    return {column: year for column, year in years.items() if year}


def _report_odd_years(years: dict[TypedColumn, int], labels: Sequence[TypedColumn], findings: Findings) -> None:
    """Refuses a header that mentions a year but is not read as one, and warns of a marked year, such as 2019*."""
    for column in labels:
        if mentions_year(column.name) and not is_remark(column.name):
            message = (
                f'"{column.typed}" stands among the years, but is not read as one. Head it with its year alone, '
                f'or put "Note" before it, or import with --map "{column.typed}={IGNORE}".'
            )
            raise refusal(column.header, message, option_kind("not-a-year"), [f"--map {column.typed}={IGNORE}"])
    for column, year in years.items():
        without_prefix = fold(column.name).lstrip("xyearb")  # X2019, Yr 2019 and BY 2019 are plain enough
        if without_prefix != str(year) and column.has_data():
            findings.warn(column.header, f'"{column.typed}" is read as {year}, like any other year.', "marked-year")


def _quantities(labels: Sequence[TypedColumn], table: Table) -> TypedColumn | None:
    """Returns the column that says what each row holds, such as Spawners or Recruits."""
    for column in labels:
        texts = {text_of(value) for value in column.filled()}
        if table.others and _could_be_headers(texts):
            return column
        if any(field.answers_to(text) for text in texts for field in table.columns):
            return column
    return None


def _could_be_headers(texts: set[str]) -> bool:
    return not any(text[0].isdigit() for text in texts) and len(set(map(fold, texts))) == len(texts)


def _only_quantity(table: Table, header: Cell) -> str:
    """Returns what the rows hold where no column says, and refuses if the table takes several quantities."""
    if len(table.needs_one_of) > 1 or table.others:
        example = table.columns[0].label if table.columns else "a series' name"
        message = f"the years run across, so add a column that says what each row holds, such as {example}."
        raise refusal(header, message, "no-quantity-column")
    return table.columns[0].label
