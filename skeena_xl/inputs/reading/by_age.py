"""The layout with one row for each year and age, as ForecastR has it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell, Findings, refusal, subkind
from skeena_xl.inputs.kinds import FISH, shown
from skeena_xl.inputs.numbers import is_gap, is_number
from skeena_xl.inputs.reading import pivoting, vocabulary
from skeena_xl.inputs.reading.age_headers import with_age_values_settled
from skeena_xl.inputs.reading.columns import (
    TypedColumn,
    comparable,
    fullest_first,
    is_among,
    is_filled,
    text_of,
    with_fullness,
)
from skeena_xl.inputs.reading.options import UNKNOWN_COLUMN, option_kind
from skeena_xl.inputs.reading.pivoting import find_column
from skeena_xl.inputs.reading.rows import is_total
from skeena_xl.workbook.names import fold, loosely

TOTAL_LABEL = "Total"
_FORECASTR_AMOUNTS = {  # by what its Stock_Abundance column says is forecast
    "escapement": "Average_Escapement",
    "terminalrun": "Average_Terminal_Run",
    "production": "Average_Production",
}
_ABOUT_THE_FILE = ("Stock_Species", "Stock_Abundance", "Forecasting_Year")

_BroodKey = tuple[Any, ...]  # the stock's names, and then the brood year


@dataclass(frozen=True)
class _AgeRow:
    """The row for one age in one year. A total has only the year that was typed for it."""

    index: int
    label: str  # Age 4, Age 1.2 or Total
    brood: int | None
    run: int | None
    year_cell: Cell


def recognised(headers: Sequence[str], anchored: bool) -> int:
    """Returns how many of the headers speak for this layout: an age and a year, or none."""
    years = ("Year", *vocabulary.YEAR, *vocabulary.BROOD_YEAR)
    has_age = any(is_among(header, vocabulary.AGE) for header in headers)
    return 2 if has_age and any(is_among(header, years) for header in headers) else 0


def by_brood(columns: list[TypedColumn], table: Table, findings: Findings) -> list[TypedColumn] | None:
    """Returns a row for each brood and a column for each age; None if the table is in another layout.

    Any other column, such as spawners, may repeat down a brood's rows or stand in one of them.
    """
    found = _age_rows(columns, findings, plain_year_is_run=False)
    if not found:
        return None
    rows, age_and_years = found
    amount = _amount(columns, age_and_years, (*vocabulary.AMOUNTS, *_FORECASTR_AMOUNTS.values()))
    others = [column for column in columns if column not in (*age_and_years, amount)]
    broods = _broods(rows, names=[column for column in others if table.keys[0].answers_to(column.name)])
    anchors = {key: replace(brood[0].year_cell, value=key[-1]) for key, brood in broods.items()}
    ages = pivoting.spread(_brood_counts(broods, amount, findings), anchors, amount.header)
    kept = [_one_value_a_brood(column, broods, table) for column in others]
    years = pivoting.gathered(age_and_years[1].header, "Brood year", list(anchors.values()))
    return [*kept, years, *ages]


def by_run(columns: list[TypedColumn], table: Table, findings: Findings) -> list[TypedColumn] | None:
    """Returns a row for each year of return and a series for each age; None if the table is in another layout.

    Unless the file has totals, they are added up for the years in which every age was counted.
    """
    found = _age_rows(columns, findings, plain_year_is_run=True)
    if not found:
        return None
    rows, age_and_years = found
    if not _repeats_years(rows):
        return None
    stock = _only_stock(columns)
    amount = _amount(columns, age_and_years, (*vocabulary.AMOUNTS, *vocabulary.SPAWNERS, *_FORECASTR_AMOUNTS.values()))
    for row in rows:
        if row.run is None:
            message = "this total is by brood, so it belongs to no year of return. Remove its row."
            raise refusal(row.year_cell, message, "total-by-brood")

    anchors = {row.run: replace(row.year_cell, value=row.run) for row in sorted(rows, key=lambda row: row.run or 0)}
    counts = [(row.run, row.label, amount.cell(row.index)) for row in rows]
    counts += [(row.run, row.label, row.year_cell) for row in _omitted(rows, amount, findings)]
    ages = pivoting.spread(counts, anchors, amount.header)
    ages.sort(key=lambda column: column.name)
    if all(column.name != TOTAL_LABEL for column in ages):
        totals = [replace(anchor, value=_sum(ages, index)) for index, anchor in enumerate(anchors.values())]
        ages.append(pivoting.gathered(amount.header, TOTAL_LABEL, totals))

    others = [column for column in columns if column not in (*age_and_years, amount, stock) and column.has_data()]
    covariates = _covariates(others, rows, anchors, findings)
    years = pivoting.gathered(age_and_years[-1].header, "Year", list(anchors.values()))
    return [years, *ages, *covariates]


def _age_rows(
    columns: list[TypedColumn], findings: Findings, plain_year_is_run: bool
) -> tuple[list[_AgeRow], list[TypedColumn]] | None:
    """Returns the rows, and the columns of age and year; None if there is not a row for each age."""
    ages = find_column(columns, vocabulary.AGE, "Age")
    if ages is None or not any(is_total(age) or vocabulary.age_in(text_of(age)) for age in ages.filled()):
        return None
    broods = find_column(columns, vocabulary.BROOD_YEAR, "Brood year")
    runs = find_column(columns, ("Year", *vocabulary.YEAR), "Run year")
    years = [column for column in (broods, runs) if column]
    if not years:
        return None
    typed_years = years[0].filled()
    has_each_year_once = len(set(map(comparable, typed_years))) == len(typed_years)
    if has_each_year_once and not any(map(is_total, ages.filled())):
        return None
    if runs and not broods and not plain_year_is_run and is_among(runs.name, ("Year", "Yr", "Année")):
        message = (
            f'with a row for each age, "{runs.typed}" could be the year of the brood or of its return. '
            f'Rename it, or import with --map "{runs.typed}=Brood year" or --map "{runs.typed}=Run year".'
        )
        raise refusal(runs.header, message, option_kind("brood-or-run-year"), [f"--map {runs.typed}=Brood year"])
    settled = with_age_values_settled(ages)
    rows = [_age_row(index, settled, broods, runs) for index in pivoting.data_rows(columns, years, findings)]
    return rows, [ages, *years]


def _age_row(index: int, ages: TypedColumn, broods: TypedColumn | None, runs: TypedColumn | None) -> _AgeRow:
    brood = _year(broods, index)
    run = _year(runs, index)
    years = runs if run and not brood else (broods or runs)  # the column that messages point to
    assert years
    if brood is None and run is None:
        raise refusal(years.cell(index), f"{years.typed} is blank. Type the year.", "blank-year")
    typed_age = ages.values[index]
    if is_total(typed_age):
        return _AgeRow(index, TOTAL_LABEL, brood, run, years.cell(index))

    age = vocabulary.age_in(text_of(typed_age))
    if age is None:
        message = f"the age is {shown(typed_age or '')}. Type a total age such as 4, or a European one such as 1.2."
        raise refusal(ages.cell(index), message, "not-an-age")
    total_age, written = age
    if brood and run and brood + total_age != run:
        message = f"fish of the {brood} brood at age {written} return in {brood + total_age}, not {run}."
        raise refusal(ages.cell(index), f"{message} Correct the row.", "age-against-years")
    brood = brood or (run or 0) - total_age
    return _AgeRow(index, f"Age {written}", brood, brood + total_age, years.cell(index))


def _year(years: TypedColumn | None, index: int) -> int | None:
    if years is None or not is_filled(years.values[index]):
        return None
    return int(pivoting.read_value(years, index, pivoting.YEAR))


def _amount(columns: list[TypedColumn], age_and_years: list[TypedColumn], known: Sequence[str]) -> TypedColumn:
    """Returns the column of numbers of fish. Of several, a ForecastR file says which is meant."""
    candidates = [column for column in columns if column not in age_and_years and is_among(column.name, known)]
    about = find_column(columns, ("Stock_Abundance",), "Stock_Abundance")
    if about and about.has_data() and not any(column.chosen for column in candidates):
        meant = _FORECASTR_AMOUNTS.get(fold(text_of(about.filled()[0])), "")
        named = [column for column in candidates if is_among(column.name, [meant]) and column.has_data()]
        candidates = named or candidates
    if amount := pivoting.one_of(candidates, "Count"):
        return amount
    spare = [column for column in columns if column not in age_and_years and any(map(is_number, column.filled()))]
    numeric = fullest_first(column for column in spare if not is_among(column.name, vocabulary.SPAWNERS))
    mapping = f"{numeric[0].typed if len(numeric) == 1 else UNKNOWN_COLUMN}=Count"
    message = (
        "there is a row for each age, but no column of numbers of fish is known. "
        f'Head that column Count, or import with --map "{mapping}".'
    )
    if numeric:
        message += f" It could be {' or '.join(map(with_fullness, numeric))}."
    raise refusal(age_and_years[0].header, message, option_kind("no-count-column"), [f"--map {mapping}"])


def _omitted(rows: list[_AgeRow], amount: TypedColumn, findings: Findings) -> Iterator[_AgeRow]:
    """Yields the rows of one stock that are absent because they are zero. Each one's `year_cell` holds that zero.

    Both the brood and the year of return must have counts of other ages: a year with none may have had no survey.
    """
    aged = [row for row in rows if row.label != TOTAL_LABEL]
    given = {(row.brood, row.label) for row in aged}
    counted = [row for row in aged if is_number(amount.values[row.index]) and not is_gap(amount.values[row.index])]
    ages = {row.label: (row.run or 0) - (row.brood or 0) for row in counted}
    runs = {row.run for row in counted}
    last_rows = {row.brood or 0: row for row in counted}
    for brood, row in last_rows.items():
        for label, age in ages.items():
            if (brood, label) not in given and brood + age in runs:
                message = f"the {brood} brood has no row for {label}, though it was due, so that is taken as zero."
                findings.note(row.year_cell, message, "age-taken-as-zero")
                yield _AgeRow(row.index, label, brood, brood + age, replace(row.year_cell, value=0.0))


def _broods(rows: list[_AgeRow], names: list[TypedColumn]) -> dict[_BroodKey, list[_AgeRow]]:
    """Groups the rows by stock and brood year. `names` are the columns that name the stock."""
    broods: dict[_BroodKey, list[_AgeRow]] = {}
    for row in rows:
        if row.brood is None:
            message = "this total is by year of return, so it belongs to no brood. Remove its row."
            raise refusal(row.year_cell, message, "total-by-run")
        stock = [text_of(column.values[row.index]) for column in names]
        broods.setdefault((*stock, row.brood), []).append(row)
    return broods


def _brood_counts(
    broods: dict[_BroodKey, list[_AgeRow]], amount: TypedColumn, findings: Findings
) -> list[pivoting.PlacedCell]:
    """Returns each count with its brood and its column, and then the zeros that the file leaves out."""
    counts: list[pivoting.PlacedCell] = []
    stocks: dict[tuple[Any, ...], list[_AgeRow]] = {}
    for key, brood in broods.items():
        stocks.setdefault(key[:-1], []).extend(brood)
        for row in brood:
            header = "Recruits" if row.label == TOTAL_LABEL else row.label
            counts.append((key, header, amount.cell(row.index)))
    for stock, rows in stocks.items():
        counts += [((*stock, row.brood), row.label, row.year_cell) for row in _omitted(rows, amount, findings)]
    return counts


def _one_value_a_brood(column: TypedColumn, broods: dict[_BroodKey, list[_AgeRow]], table: Table) -> TypedColumn:
    """Keeps each brood's first value. If the column is an input, the brood's other values must agree with it."""
    is_input = any(field.answers_to(column.name) for field in table.fields)
    indexes = []
    for brood in broods.values():
        filled = [row.index for row in brood if is_filled(column.values[row.index])]
        if is_input:
            _check_agreement(column, filled)
        indexes.append(filled[0] if filled else brood[0].index)
    return column.picked(indexes)


def _check_agreement(column: TypedColumn, indexes: list[int]) -> None:
    for index in indexes[1:]:
        if comparable(column.values[index]) != comparable(column.values[indexes[0]]):
            first = column.cell(indexes[0])
            message = f"{column.typed} is {shown(column.values[index])}, but {shown(first.value)} in {first.address}"
            raise refusal(column.cell(index), f"{message}, for the same brood. Make them agree.", "brood-disagrees")


def _repeats_years(rows: list[_AgeRow]) -> bool:
    """Whether a year has several rows, or all are totals. A table of yearly series may well have one called Age."""
    return len({row.run for row in rows}) < len(rows) or all(row.label == TOTAL_LABEL for row in rows)


def _only_stock(columns: list[TypedColumn]) -> TypedColumn | None:
    """Returns the column that names the stock, if there is one, and refuses a file of several stocks."""
    stock = find_column(columns, vocabulary.STOCK, "Stock")
    if stock is None:
        return None
    names = list(dict.fromkeys(map(text_of, stock.filled())))
    if len(names) > 1:
        message = (
            f"a forecast is for one stock, and these rows are of {len(names)}. "
            f'Keep one, as with --where "{stock.typed}={names[0]}".'
        )
        raise refusal(stock.header, message, option_kind("several-stocks"), [f"--where {stock.typed}={names[0]}"])
    return stock


def _covariates(
    columns: list[TypedColumn], rows: list[_AgeRow], anchors: dict[int | None, Cell], findings: Findings
) -> list[TypedColumn]:
    """Returns a series for each age of each Cov_ or Pred_ column, and warns of any other column."""
    series = []
    for column in columns:
        if loosely(column.name).startswith(("cov", "pred")):
            cells = ((row.run, f"{column.name} {row.label.lower()}", column.cell(row.index)) for row in rows)
            series += [by_age for by_age in pivoting.spread(cells, anchors, column.header) if by_age.has_data()]
        elif not is_among(column.name, _ABOUT_THE_FILE):
            kind = subkind("not-a-covariate", column.typed)
            findings.warn(column.header, f'the column "{column.typed}" is not read.', kind)
    return series


def _sum(ages: list[TypedColumn], index: int) -> float | None:
    """Adds up one year's ages; None unless all were counted."""
    if not all(is_filled(age.values[index]) for age in ages):
        return None
    headed_by_age = [replace(age, header=replace(age.header, value=age.name)) for age in ages]  # for any refusal
    return float(sum(pivoting.read_value(age, index, FISH) for age in headed_by_age))
