"""Turns thousands and millions into whole fish, by --scale or by the unit that the data give."""

import re
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.findings import Cell, Findings, subkind
from skeena_xl.inputs.kinds import Number, shown
from skeena_xl.inputs.numbers import is_gap
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.captions import Statement, statements_in
from skeena_xl.inputs.reading.columns import TypedColumn, comparable, is_among, listed_headers, text_of
from skeena_xl.inputs.reading.headers import Matched, claim
from skeena_xl.inputs.reading.options import IGNORE, ImportOptions, option_kind
from skeena_xl.inputs.units import Unit, split_unit, unit_alone, words_beside_units
from skeena_xl.inputs.user_columns import is_user_column
from skeena_xl.workbook.cells import Value
from skeena_xl.workbook.names import fold, loosely

_UNIT_HEADERS = ("Unit", "Units", "Unité", "Unités", "Scale", "Multiplier", "UOM")
_COVARIATE = re.compile(r"^cov|^pred|sst|sss|temp|surviv|rate|ratio|index|pdo|npgo|enso|flow|share|prop|length|salin")
_RETURNS = (*vocabulary.RECRUITS, "Run", "Return", "Total run", "Total return", "Total", "Adults")
_AGE = re.compile(r"(?:age|r)?[ _]?\d[._]?\d?|jacks?", re.IGNORECASE)
_FILE_NAME = re.compile(r".*\.(?:xls[xmb]?|ods|csv|tsv|txt)\b\W*", re.IGNORECASE)
_LIKELY_WHOLE = 10_000  # a typical count of this many thousands would be among the largest runs known
_BEYOND_ANY_RUN = 100_000_000
_FEW = 1000  # counts below this that have decimals are seldom of single fish
_MOST_MILLIONS = 200  # a count above this that is marked (M) is more likely of males
_METRES = "m"  # in a series that the user names
_DECIMALS_KEPT = 6  # 1.1 times 1,000 is 1100.0000000000002


@dataclass(frozen=True)
class _Given:
    """A unit, and where it was given."""

    unit: Unit
    cell: Cell
    why: str
    is_caption: bool = False


def with_units_set_aside(columns: Sequence[TypedColumn], table: Table, options: ImportOptions) -> list[TypedColumn]:
    """Takes the unit from each name that would hide what its column is. The header as typed still has it."""
    return [replace(column, name=_bare_name(column, table, options)) for column in columns]


def _bare_name(column: TypedColumn, table: Table, options: ImportOptions) -> str:
    if table.entries or any(fold(column.name) in field.spellings for field in table.fields):
        return column.name
    bare, unit = split_unit(column.name)
    if unit is None or unit.fish is None or not bare:
        return column.name
    if table.others and not table.other_ending and not options.importing:
        return column.name  # other sheets call the series by this name
    if table.others and unit.written == _METRES:
        return column.name
    found = claim(table, bare)
    if found and not (found.field.counts_fish or found.field.key.startswith("age_")):
        return column.name
    return bare if found or table.shapes or table.others else column.name


def to_whole_fish(
    matched: Matched,
    typed: Sequence[TypedColumn],
    captions: Sequence[Cell],
    table: Table,
    options: ImportOptions,
    findings: Findings,
) -> dict[str, float]:
    """Scales the matched columns of fish, and returns the factor of each whose unit is settled, by its key.

    `typed` are the columns before any reshaping, and `captions` the titles and footnotes.
    """
    fields = {field.key: field for field in (*table.fields, *matched.family)}
    shares = _add_up_as_shares(matched)
    fish = {
        key: column
        for key, column in matched.columns.items()
        if _holds_fish(key, fields, matched, table, options, shares)
    }
    _refuse_unknown_scales(fish, typed, options, findings)
    if not fish:
        return {}
    by_place = {column.place: unit for column in typed if (unit := _of_header(column))}
    by_row = _of_rows(typed)
    unitless = {
        key: column
        for key, column in fish.items()
        if not (_asked(column, options) or options.scale or _of_header(column) or by_row)
        and column.has_data()
        and not any(place in by_place for place in set(column.places))
    }
    by_key = {}
    if table.holds_observations and unitless:
        by_key = _of_captions(_said(captions, matched, table), unitless, table, options, findings)

    settled = {}
    by_own_unit: dict[str, _Given] = {}
    for key, column in fish.items():
        own = _of_header(column)
        if not (own or by_place or by_row or by_key or options.scale or options.column_scales):
            continue
        places = zip(column.rows, column.places, strict=True)
        in_data = [by_place.get(place) or own or by_row.get(row) or by_key.get(key) for row, place in places]
        chosen = {given: _chosen(given, column, options, findings) for given in dict.fromkeys(in_data)}
        factors = {given: _factor(unit, column, options, findings) for given, unit in chosen.items() if unit}
        if factors:
            if len(chosen) == 1 and in_data[0] and in_data[0] in chosen.values():
                by_own_unit[key] = in_data[0]
            values = [_scaled(value, factors.get(given)) for value, given in zip(column.values, in_data, strict=True)]
            matched.columns[key] = replace(column, values=values)
            settled[key] = max(factors.values())
    _refuse_scaling_twice(by_own_unit, fish, options, findings)
    return settled


def _holds_fish(
    key: str, fields: Mapping[str, Field], matched: Matched, table: Table, options: ImportOptions, ages_are_shares: bool
) -> bool:
    column = matched.columns[key]
    if table.entries:
        return False
    if not is_user_column(key):
        kind = fields[key].kind
        may_be_shares = key.startswith("age_") and isinstance(kind, Number) and kind.share
        return not _are_shares(column, ages_are_shares) if may_be_shares else fields[key].counts_fish
    if not (table.others and table.others.observed):
        return False
    if table.other_ending:
        return column.name.casefold().endswith(table.other_ending)
    if _asked(column, options):
        return True
    if own := _of_header(column):
        return own.unit.fish is not None and own.unit.written != _METRES
    return not _COVARIATE.search(loosely(column.name)) and min(_numbers(column), default=0) >= 0


def _are_shares(column: TypedColumn, ages_are_shares: bool) -> bool:
    """Whether an age that may be either shares or fish is shares."""
    own = _of_header(column)
    return own.unit.fish is None if own else ages_are_shares


def _add_up_as_shares(matched: Matched) -> bool:
    """Whether most rows of the ages add up to 1 or 100."""
    ages = [age.values for key, age in matched.columns.items() if key.startswith("age_")]
    numbers = {value: _number(value) or 0 for value in set().union(*ages)}
    sums = [sum(map(numbers.__getitem__, row)) for row in zip(*ages, strict=True)]
    totals = [total for total in sums if total]
    return 2 * sum(0.97 < total < 1.03 or 97 < total < 103 for total in totals) >= len(totals)


def _of_header(column: TypedColumn) -> _Given | None:
    if column.unit:
        return _Given(column.unit, column.header, f'its unit is given as "{column.unit.written}"')
    _, unit = split_unit(column.typed)
    return _Given(unit, column.header, f'its header says "{unit.written}"') if unit else None


def _of_rows(typed: Sequence[TypedColumn]) -> dict[int, _Given]:
    """Returns the unit of each row that has one of its own, in a column of units."""
    by_row = {}
    for column in typed:
        if is_among(column.name, _UNIT_HEADERS):
            given: dict[Value, _Given | None] = {}
            for row, value in zip(column.rows, column.values, strict=True):
                if value not in given:
                    unit = unit_alone(re.sub(r"^(?=1000+$)", "x", text_of(value))) if value else None
                    why = f'"{column.typed}" says "{text_of(value)}"'
                    given[value] = _Given(unit, column.header, why) if unit else None
                if of_row := given[value]:
                    by_row[row] = of_row
    return by_row


def _said(captions: Sequence[Cell], matched: Matched, table: Table) -> list[tuple[_Given, Statement]]:
    """Returns each unit that a title, a footnote or the name of the tab gives."""
    header = next(iter(matched.columns.values())).header
    texts = [(cell, cell.address, text_of(cell.value)) for cell in captions]
    texts.append((header, "the name of the tab", _FILE_NAME.sub("", header.sheet)))
    keys = [field.key for field in table.keys if field.carried and field.key in matched.columns]
    stocks = {text_of(value) for key in keys for value in set(matched.columns[key].values)}
    stocks -= {text for _, _, text in texts[:-1]}  # a footnote may lie in the column of names
    names = set(re.findall(r"\w+", " ".join(stocks).casefold()))
    return [
        (_Given(statement.unit, cell, f'{where} says "{statement.unit.written}"', is_caption=True), statement)
        for cell, where, text in texts
        if text != table.name and not table.about.startswith(text)
        for statement in statements_in(text, names)
    ]


def _of_captions(
    said: Sequence[tuple[_Given, Statement]],
    columns: Mapping[str, TypedColumn],
    table: Table,
    options: ImportOptions,
    findings: Findings,
) -> dict[str, _Given]:
    """Returns the unit that a caption gives each column, and refuses a column that it leaves in doubt.

    A unit is taken if it is plainly said of that column or of the whole table, or if the numbers bear it out.
    """
    words = {word for _, statement in said for word in statement.subject}
    named = {word: _named_by(word, columns, table) for word in words}
    by_key = {}
    for key, column in columns.items() if said else ():
        keys = {key, "recruits"} if key.startswith("age_") else {key}
        about_it = [(given, one) for given, one in said if any(keys & named[word] for word in one.subject)]
        about_no_other = [(given, one) for given, one in said if not any(named[word] for word in one.subject)]
        fitting = about_it or about_no_other
        if not fitting and all(given.unit.fish is None for given, _ in said):
            continue
        first = (fitting or [(given, one) for given, one in said if given.unit.fish])[0][0]
        is_plain = any(all(named[word] for word in one.subject) for _, one in fitting)
        is_meant = (is_plain or _are_small_fractions(column)) and not any(one.is_denied for _, one in fitting)
        is_fish = bool(about_it or table.other_ending) or not is_user_column(key) or _is_named_as_fish(column)
        looks_whole = bool(first.unit.fish) and _looks_whole(column)
        if len({given.unit.fish for given, _ in fitting}) == 1 and is_meant and is_fish and not looks_whole:
            by_key[key] = first
        else:
            _refuse_doubt(column, first, looks_whole, options, findings)
    return by_key


def _named_by(word: str, columns: Mapping[str, TypedColumn], table: Table) -> set[str]:
    """Returns the keys of the columns of fish that a word names."""
    forms = (word, re.sub("(?<=ch)es$|s$", "", word))
    fields = {field.key for field in table.fields if field.counts_fish and any(map(field.answers_to, forms))}
    is_returns = any(is_among(form, _RETURNS) for form in forms)
    return fields | {
        key
        for key, column in columns.items()
        if is_user_column(key)
        and (
            set(forms) & set(words_beside_units(column.name))
            or (is_returns and (is_among(column.name, _RETURNS) or _AGE.fullmatch(column.name)))
        )
    }


def _is_named_as_fish(column: TypedColumn) -> bool:
    return is_among(column.name, (*_RETURNS, *vocabulary.SPAWNERS, "Catch")) or bool(_AGE.fullmatch(column.name))


def _are_small_fractions(column: TypedColumn) -> bool:
    counts = [number for number in _numbers(column) if number > 0]
    return 2 * sum(number % 1 > 0 for number in counts) > len(counts) and statistics.median(counts) < _FEW


def _refuse_scaling_twice(
    givens: Mapping[str, _Given], columns: Mapping[str, TypedColumn], options: ImportOptions, findings: Findings
) -> None:
    """Refuses numbers too large for their unit, as when a number format shows whole fish as thousands.

    One such column puts in doubt every other in that unit.
    """
    factors = {
        key: factor
        for key, given in givens.items()
        if (factor := given.unit.fish or 1) > 1
        and (not is_user_column(key) or _is_named_as_fish(columns[key]))  # fry and eggs outnumber any run
    }
    in_doubt = {factor for key, factor in factors.items() if _is_too_large(columns[key], factor)}
    for key, factor in factors.items():
        if factor in in_doubt:
            _refuse_doubt(columns[key], givens[key], True, options, findings)


def _is_too_large(column: TypedColumn, factor: float) -> bool:
    return _looks_whole(column) or statistics.median(_numbers(column) or [0]) * factor > _BEYOND_ANY_RUN


def _looks_whole(column: TypedColumn) -> bool:
    numbers = _numbers(column)
    return bool(numbers) and statistics.median(numbers) >= _LIKELY_WHOLE and not any(number % 1 for number in numbers)


def _refuse_doubt(
    column: TypedColumn, given: _Given, looks_whole: bool, options: ImportOptions, findings: Findings
) -> None:
    doubt = "its numbers look like whole fish" if looks_whole else "that may not be meant for this column"
    message = f'the unit of "{column.typed}" is in doubt: {given.why}, but {doubt}.'
    if not options.importing:
        remedy = f'Put the unit in its header, as in "{column.name} (fish)" or "{column.name} (thousands)".'
        if not given.is_caption:
            remedy = f'Give it in whole fish, under the header "{column.name} (fish)".'
        findings.refuse(column.header, f"{message} {remedy}", "unit-in-doubt")
        return
    scaled = f"{column.typed}={shown(given.unit.fish or 1000)}"
    whole = f"{column.typed}=1"
    first, second = (whole, scaled) if looks_whole else (scaled, whole)
    likely = first if looks_whole or _are_small_fractions(column) else f"{column.typed}=NUMBER"
    remedy = f'Say which, with --scale "{first}" or --scale "{second}".'
    kind = option_kind(subkind("unit-in-doubt", column.typed))
    findings.refuse(column.header, f"{message} {remedy}", kind, [f"--scale {likely}"])


def _names_of(column: TypedColumn) -> set[str]:
    return {fold(column.typed), fold(split_unit(column.typed)[0]), fold(column.name)}


def _asked(column: TypedColumn, options: ImportOptions) -> float | None:
    """Returns the factor that --scale gives this column by name, if it gives one."""
    return next((factor for name, factor in options.column_scales.items() if fold(name) in _names_of(column)), None)


def _refuse_unknown_scales(
    fish: Mapping[str, TypedColumn], typed: Sequence[TypedColumn], options: ImportOptions, findings: Findings
) -> None:
    known = f"Its columns of fish are: {listed_headers(fish.values())}." if fish else "It has no column of fish."
    for name in options.column_scales:
        if not any(fold(name) in _names_of(column) for column in fish.values()):
            message = f'--scale names "{name}", which is not read as a column of fish. {known}'
            findings.refuse(typed[0].header, message, option_kind("scale-unknown-column"))
    if options.scale not in (None, 1) and not fish:
        findings.refuse(typed[0].header, f"--scale has nothing to scale. {known}", option_kind("nothing-to-scale"))


def _chosen(given: _Given | None, column: TypedColumn, options: ImportOptions, findings: Findings) -> _Given | None:
    """Returns the unit to use. A column's own unit yields to --scale for that column, and to --scale 1."""
    factor = _asked(column, options)
    if factor is None and (given is None or (options.scale == 1 and given.unit.fish)):
        factor = options.scale
    if factor is None:
        return given
    if given and given.unit.fish != factor:
        message = f'"{column.typed}" is multiplied by {factor:,.12g}, as --scale says, though {given.why}.'
        findings.warn(column.header, message, "scale-against-unit")
    return _Given(Unit(shown(factor), factor), column.header, "--scale says so")


def _factor(given: _Given, column: TypedColumn, options: ImportOptions, findings: Findings) -> float:
    """Returns what to multiply by, and says why. A unit that is not fish is refused."""
    factor = given.unit.fish
    if factor is None:
        _refuse_other_unit(given, column, options, findings)
        return 1.0
    if given.unit.written.casefold() == "m" and max(_numbers(column), default=0) > _MOST_MILLIONS:
        _refuse_doubt(column, given, True, options, findings)
    elif factor != 1:
        message = f'"{column.name}" is multiplied by {factor:,.12g} to give whole fish, since {given.why}.'
        # A caption is easily overlooked, and on a pasted sheet it acts anew at each run.
        report = findings.warn if given.is_caption else findings.note
        report(column.header, message, subkind("scaled", f"{column.name} {given.why}"))
    return factor


def _refuse_other_unit(given: _Given, column: TypedColumn, options: ImportOptions, findings: Findings) -> None:
    message = f'"{column.typed}" must be numbers of fish, but {given.why}. Convert it to fish'
    if not options.importing:
        findings.refuse(column.header, f'{message}, or put "Note" before its header.', "not-fish")
        return
    remedy = (
        f'or leave it out with --map "{column.typed}={IGNORE}", '
        f'or give the number of fish in one unit with --scale "{column.typed}=NUMBER".'
    )
    findings.refuse(column.header, f"{message}, {remedy}", option_kind("not-fish"), [f"--scale {column.typed}=NUMBER"])


def _number(value: Value) -> float | None:
    number = None if value is None or is_gap(value) else comparable(value)
    return number if isinstance(number, float) else None


def _numbers(column: TypedColumn) -> list[float]:
    return [number for number in map(_number, column.values) if number is not None]


def _scaled(value: Value, factor: float | None) -> Value:
    """Returns a number multiplied. A gap stays, and so does anything else, to be refused as it was typed."""
    if factor is None or factor == 1 or "%" in str(value):
        return value
    number = _number(value)
    return value if number is None else round(number * factor, _DECIMALS_KEPT)
