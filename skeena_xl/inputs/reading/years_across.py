"""A column for each year: one row for each stream or stock, or one for each of its quantities."""

from collections.abc import Sequence
from dataclasses import replace

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell, Findings, refusal
from skeena_xl.inputs.reading import pivoting
from skeena_xl.inputs.reading.columns import TypedColumn, is_blank, is_remark, text_of
from skeena_xl.inputs.reading.vocabulary import mentions_year, year_in
from skeena_xl.workbook.names import fold


def recognised(headers: Sequence[str], anchored: bool) -> int:
    """Counts may look like years, but they do not rise or fall in small steps all along a row."""
    years = [year for year in map(year_in, headers) if year]
    numbers = [header for header in headers if header[:1].isdigit() and not (year_in(header) or mentions_year(header))]
    in_order = sorted(set(years)) in (years, years[::-1])
    close = len(years) > 2 and max(years) - min(years) < 3 * len(years)
    return 2 if len(years) > 1 and in_order and not numbers and (anchored or close) else 0


def reshape(columns: list[TypedColumn], table: Table, findings: Findings) -> list[TypedColumn] | None:
    years = {column: year for column in columns if (year := year_in(column.name))}
    if len(years) < 2:
        return None
    year_field = next(each for each in table.keys if each.key == "year")
    labels = [column for column in columns if column not in years and column.has_data()]
    quantity = _quantities(labels, table)
    if any(year_field.claim_on(each.name) is not None and each is not quantity for each in labels):
        return None
    _report_odd_years(years, labels, findings)
    names = _names(labels, quantity, table)
    indexes = pivoting.data_rows(columns, [*names, *filter(None, [quantity])], findings)
    anchors: dict[tuple[object, ...], Cell] = {}
    sources, entries = [], []
    for index in indexes:
        name = text_of(quantity.values[index]) if quantity else _only_quantity(table, next(iter(years)).header)
        for column, year in years.items():
            if not is_blank(column.values[index]):
                key = (*(text_of(each.values[index]) for each in names), year)
                if key not in anchors:
                    anchors[key] = replace(column.cell(index), value=float(year))
                    sources.append(index)
                entries.append((key, name, column.cell(index)))
    header = replace(next(iter(years)).header, value=f"{min(years.values())} to {max(years.values())}")
    values = [
        replace(each, header=replace(header, value=each.name), chosen=False) if quantity else each
        for each in pivoting.spread(entries, anchors, header)
    ]
    kept = [each.picked(sources) for each in labels if each is not quantity]
    return [*kept, pivoting.gathered(header, year_field.label, list(anchors.values())), *values]


def _report_odd_years(years: dict[TypedColumn, int], labels: Sequence[TypedColumn], findings: Findings) -> None:
    for column in (each for each in labels if mentions_year(each.name) and not is_remark(each.name)):
        remedy = f'Head it with its year alone, or put "Note" before it, or import with --map "{column.typed}=ignore".'
        raise refusal(column.header, f'"{column.typed}" stands among the years, but is not read as one. {remedy}')
    for column, year in years.items():
        if fold(column.name).lstrip("xyearb") != str(year) and column.has_data():
            findings.warn(column.header, f'"{column.typed}" is read as {year}, like any other year.')


def _names(labels: Sequence[TypedColumn], quantity: TypedColumn | None, table: Table) -> list[TypedColumn]:
    """The columns that say whose row it is. With no header that we know, that is a first column of text."""
    named = [each for each in labels if each is not quantity]
    return [each for each in named if any(key.claim_on(each.name) is not None for key in table.keys)]


def _quantities(labels: Sequence[TypedColumn], table: Table) -> TypedColumn | None:
    """The column that says what each row holds, such as Spawners or Recruits."""
    for column in labels:
        texts = {text_of(value) for value in column.filled()}
        if table.others and not any(text[0].isdigit() for text in texts) and len({*map(fold, texts)}) == len(texts):
            return column
        if any(each.claim_on(text) is not None for text in texts for each in table.columns):
            return column
    return None


def _only_quantity(table: Table, header: Cell) -> str:
    if len(table.needs_one_of) > 1 or table.others:
        example = table.columns[0].label if table.columns else "a series' name"
        raise refusal(
            header, f"the years run across, so add a column that says what each row holds, such as {example}."
        )
    return table.columns[0].label
