"""One row for each year and age, as ForecastR has it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell, Findings, refusal
from skeena_xl.inputs.kinds import FISH, Number, shown
from skeena_xl.inputs.numbers import is_gap, is_number
from skeena_xl.inputs.reading import pivoting, vocabulary
from skeena_xl.inputs.reading.columns import TypedColumn, is_blank, text_of
from skeena_xl.inputs.reading.pivoting import among, find
from skeena_xl.inputs.reading.rows import comparable, is_total
from skeena_xl.workbook.names import fold, loosely

TOTAL = "Total"
_YEAR = Number(1800, 2400, whole=True)
_FORECASTR = {
    "escapement": "Average_Escapement",
    "terminalrun": "Average_Terminal_Run",
    "production": "Average_Production",
}
_AMOUNTS = ("Count", "Abundance", "Number", "N", "Value", "Fish", "Run", "Recruits", *vocabulary.RECRUITS)
_ABOUT_THE_FILE = ("Stock_Species", "Stock_Abundance", "Forecasting_Year")


@dataclass(frozen=True)
class Aged:
    """One row."""

    index: int
    label: str  # Age 4, Age 1.2 or Total
    brood: int | None
    run: int | None
    year_cell: Cell


def recognised(headers: Sequence[str], anchored: bool) -> int:
    years = ("Year", *vocabulary.YEAR, *vocabulary.BROOD_YEAR)
    return 2 * all(any(among(header, known) for header in headers) for known in (vocabulary.AGE, years))


def by_brood(columns: list[TypedColumn], table: Table, findings: Findings) -> list[TypedColumn] | None:
    """Any other column, such as spawners, may repeat down a brood's rows or stand in one of them."""
    if not (found := _rows(columns, findings, year_is_brood=None)):
        return None
    rows, used = found
    amount = _amount(columns, used, (*_AMOUNTS, *_FORECASTR.values()))
    rest = [each for each in columns if each not in (*used, amount)]
    names = [each for each in rest if table.keys[0].claim_on(each.name) is not None]
    broods: dict[tuple[object, ...], list[Aged]] = {}
    for row in rows:
        if row.brood is None:
            raise refusal(row.year_cell, "this total is by year of return, so it belongs to no brood. Remove its row.")
        broods.setdefault((*(text_of(each.values[row.index]) for each in names), row.brood), []).append(row)
    anchors = {key: replace(group[0].year_cell, value=key[-1]) for key, group in broods.items()}  # type: ignore[arg-type]
    entries = [
        (key, "Recruits" if row.label == TOTAL else row.label, amount.cell(row.index))
        for key, group in broods.items()
        for row in group
    ]
    stocks: dict[tuple[object, ...], list[Aged]] = {}
    for key, group in broods.items():
        stocks.setdefault(key[:-1], []).extend(group)
    for stock, its_rows in stocks.items():
        entries += [((*stock, row.brood), row.label, row.year_cell) for row in _omitted(its_rows, amount, findings)]
    ages = pivoting.spread(entries, anchors, amount.header)
    is_input = [any(field.claim_on(each.name) is not None for field in table.fields) for each in rest]
    kept = [
        each.picked([_agreed(each, [row.index for row in group], must) for group in broods.values()])
        for each, must in zip(rest, is_input, strict=True)
    ]
    return [*kept, pivoting.gathered(used[1].header, "Brood year", list(anchors.values())), *ages]


def by_run(columns: list[TypedColumn], table: Table, findings: Findings) -> list[TypedColumn] | None:
    """A series for each age, and their total in the years when every age was counted."""
    if not (found := _rows(columns, findings, year_is_brood=False)) or not _repeats_years(*found):
        return None
    rows, used = found
    stock = find(columns, vocabulary.STOCK, "Stock")
    if stock and len(stocks := dict.fromkeys(map(text_of, stock.filled()))) > 1:
        remedy = f'Keep one, as with --where "{stock.typed}={next(iter(stocks))}".'
        raise refusal(stock.header, f"a forecast is for one stock, and these rows are of {len(stocks)}. {remedy}")
    amount = _amount(columns, used, (*_AMOUNTS, *vocabulary.SPAWNERS, *_FORECASTR.values()))
    for row in rows:
        if row.run is None:
            raise refusal(row.year_cell, "this total is by brood, so it belongs to no year of return. Remove its row.")
    anchors = {row.run: replace(row.year_cell, value=row.run) for row in sorted(rows, key=lambda row: row.run or 0)}
    counts = [(row.run, row.label, amount.cell(row.index)) for row in rows]
    counts += [(row.run, row.label, row.year_cell) for row in _omitted(rows, amount, findings)]
    ages = pivoting.spread(counts, anchors, amount.header)
    ages.sort(key=lambda column: column.name)
    if all(each.name != TOTAL for each in ages):
        totals = [replace(anchor, value=_sum(ages, index)) for index, anchor in enumerate(anchors.values())]
        ages.append(pivoting.gathered(amount.header, TOTAL, totals))
    series = []
    for other in (each for each in columns if each not in (*used, amount, stock) and each.has_data()):
        if loosely(other.name).startswith(("cov", "pred")):
            entries = ((row.run, f"{other.name} {row.label.lower()}", other.cell(row.index)) for row in rows)
            series += [each for each in pivoting.spread(entries, anchors, other.header) if each.has_data()]
        elif not among(other.name, _ABOUT_THE_FILE):
            findings.warn(other.header, f'the column "{other.typed}" is not read.')
    return [pivoting.gathered(used[-1].header, "Year", list(anchors.values())), *ages, *series]


def _omitted(rows: list[Aged], amount: TypedColumn, findings: Findings) -> Iterator[Aged]:
    """The rows of one stock that are absent because they are zero. Each one's cell holds that zero.

    Both the brood and the year of return must have counts of other ages: a year with none may have had no survey.
    """
    aged = [row for row in rows if row.label != TOTAL]
    given = {(row.brood, row.label) for row in aged}
    counted = [row for row in aged if is_number(amount.values[row.index]) and not is_gap(amount.values[row.index])]
    ages = {row.label: (row.run or 0) - (row.brood or 0) for row in counted}
    runs = {row.run for row in counted}
    for brood, row in {row.brood or 0: row for row in counted}.items():
        for label, age in ages.items():
            if (brood, label) not in given and brood + age in runs:
                message = f"the {brood} brood has no row for {label}, though it was due, so that is taken as zero."
                findings.note(row.year_cell, message)
                yield Aged(row.index, label, brood, brood + age, replace(row.year_cell, value=0.0))


def _repeats_years(rows: list[Aged], used: list[TypedColumn]) -> bool:
    """A table of yearly series may well have one called Age."""
    return len({row.run for row in rows}) < len(rows) or all(row.label == TOTAL for row in rows)


def _rows(
    columns: list[TypedColumn], findings: Findings, year_is_brood: bool | None
) -> tuple[list[Aged], list[TypedColumn]] | None:
    """The rows, and the columns of age and year. `year_is_brood` is what a plain Year means, if that is known."""
    ages = find(columns, vocabulary.AGE, "Age")
    if ages is None or not any(is_total(each) or vocabulary.age_in(text_of(each)) for each in ages.filled()):
        return None
    brood, run = (
        find(columns, vocabulary.BROOD_YEAR, "Brood year"),
        find(columns, ("Year", *vocabulary.YEAR), "Run year"),
    )
    years = [each for each in (brood, run) if each]
    if not years or (
        len(set(map(comparable, years[0].filled()))) == len(years[0].filled()) and not any(map(is_total, ages.filled()))
    ):
        return None
    if run and not brood and year_is_brood is None and among(run.name, ("Year", "Yr", "Année")):
        remedy = f'Rename it, or import with --map "{run.typed}=Brood year" or --map "{run.typed}=Run year".'
        raise refusal(
            run.header,
            f'with a row for each age, "{run.typed}" could be the year of the brood or of its return. {remedy}',
        )
    rows = [_row(index, ages, brood, run) for index in pivoting.data_rows(columns, years, findings)]
    return rows, [ages, *years]


def _row(index: int, ages: TypedColumn, broods: TypedColumn | None, runs: TypedColumn | None) -> Aged:
    given = [
        each if each and not is_blank(each.values[index]) and not is_gap(each.values[index]) else None
        for each in (broods, runs)
    ]
    dated = given[0] or given[1] or broods or runs or ages
    brood, run = (pivoting.read(each, index, _YEAR) if each else None for each in given)
    if brood is None and run is None:
        raise refusal(dated.cell(index), f"{dated.typed} is blank. Type the year.")
    if is_total(ages.values[index]):
        return Aged(index, TOTAL, brood, run, dated.cell(index))
    age = vocabulary.age_in(text_of(ages.values[index]))
    if age is None:
        message = (
            f"the age is {shown(ages.values[index] or '')}. Type a total age such as 4, or a European one such as 1.2."
        )
        raise refusal(ages.cell(index), message)
    if brood and run and brood + age[0] != run:
        raise refusal(
            ages.cell(index),
            f"fish of the {brood} brood at age {age[1]} return in {brood + age[0]}, not {run}. Correct the row.",
        )
    brood = brood or (run or 0) - age[0]
    return Aged(index, f"Age {age[1]}", brood, brood + age[0], dated.cell(index))


def _amount(columns: list[TypedColumn], used: list[TypedColumn], known: Sequence[str]) -> TypedColumn:
    candidates = [each for each in columns if each not in used and among(each.name, known)]
    about = find(columns, ("Stock_Abundance",), "Stock_Abundance")
    named = [_FORECASTR.get(fold(text_of(value)), "") for value in (about.filled()[:1] if about else [])]
    if not any(each.chosen for each in candidates):
        candidates = [each for each in candidates if among(each.name, named) and each.has_data()] or candidates
    if amount := pivoting.one_of(candidates, "Count"):
        return amount
    remedy = 'Head that column Count, or import with --map "THEIRS=Count".'
    raise refusal(used[0].header, f"there is a row for each age, but no column of numbers of fish is known. {remedy}")


def _agreed(column: TypedColumn, indexes: list[int], must: bool) -> int:
    filled = [index for index in indexes if not is_blank(column.values[index]) and not is_gap(column.values[index])]
    for index in filled[1:] if must else ():
        if comparable(column.values[index]) != comparable(column.values[filled[0]]):
            first = column.cell(filled[0])
            message = f"{column.typed} is {shown(column.values[index])}, but {shown(first.value)} in {first.address}"
            raise refusal(column.cell(index), f"{message}, for the same brood. Make them agree.")
    return (filled or indexes)[0]


def _sum(ages: list[TypedColumn], index: int) -> float | None:
    if any(is_blank(each.values[index]) or is_gap(each.values[index]) for each in ages):
        return None
    return float(
        sum(pivoting.read(replace(each, header=replace(each.header, value=each.name)), index, FISH) for each in ages)
    )
