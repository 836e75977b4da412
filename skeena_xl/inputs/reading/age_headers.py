"""Decides which headers name an age, and in which notation, from the other headers beside them."""

import re
from collections import Counter
from dataclasses import replace

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import refusal
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.columns import TypedColumn
from skeena_xl.inputs.reading.options import IGNORE, ImportOptions, option_kind
from skeena_xl.problems import InputError
from skeena_xl.workbook.names import loosely

# A header's style is its loose form, with # for each digit.
_OUR_STYLE = "age#"
_SAYS_AGE = re.compile(r"age|year|yr|ans|#_?#")
_RARE_FRESH_WATER_AGE = 4  # as a first digit, it is a total age


def with_ages_settled(columns: list[TypedColumn], table: Table, options: ImportOptions) -> list[TypedColumn]:
    """Returns the columns, renamed so that every header that reads as an age is the age that was meant."""
    takes_ages = table.family and table.family("Age 4")
    if not takes_ages:
        return columns
    return _without_strays(_in_one_notation(columns), table, options)


def _in_one_notation(columns: list[TypedColumn]) -> list[TypedColumn]:
    """Marks European ages as such. Age32 is six years old in that notation, and three in Gilbert and Rich's."""
    digits = {}
    for column in columns:
        if pair := vocabulary.unmarked_age_in(column.name):
            digits[column] = pair
    if not digits:
        return columns

    is_european = any(first < 2 or second > first for first, second in digits.values())
    surely_total_age = _RARE_FRESH_WATER_AGE + 1 if is_european else _RARE_FRESH_WATER_AGE
    is_gilbert_rich = any(first >= surely_total_age for first, _ in digits.values())
    if is_european == is_gilbert_rich:
        column, (first, second) = next(iter(digits.items()))
        message = (
            f'"{column.typed}" could be the European age {first}.{second} or the Gilbert-Rich age {first}_{second}. '
            f'Head each such column in one of those two ways, as in --map "{column.typed}=Age {first}.{second}".'
        )
        raise refusal(column.header, message, option_kind("age-notation"))
    if is_gilbert_rich:
        return columns
    names = {column: f"Age {first}.{second}" for column, (first, second) in digits.items()}
    return [replace(column, name=names[column]) if column in names else column for column in columns]


def _without_strays(columns: list[TypedColumn], table: Table, options: ImportOptions) -> list[TypedColumn]:
    """Takes the name from a header that reads as an age, but is styled like no other.

    R2 is an age beside R3 and R4. Beside Age 3 and Age 4 it is more likely R squared.
    """
    styles = {
        column: re.sub(r"\d", "#", loosely(column.name))
        for column in columns
        if vocabulary.age_in(column.name) and not column.chosen
    }
    counts = Counter(styles.values())
    strays = [column for column, style in styles.items() if counts[style] == 1 and not _SAYS_AGE.search(style)]
    other_styles = {style for column, style in styles.items() if column not in strays}
    alone_beside_total = not other_styles and len(strays) == 1 and _has_recruits(columns, table)
    if len(other_styles) != 1 and not alone_beside_total:
        return columns

    if options.importing or other_styles - {_OUR_STYLE}:
        for column in strays:
            if column.has_data():
                raise _doubtful_age(column, options)
    return [replace(column, name="") if column in strays else column for column in columns]


def _has_recruits(columns: list[TypedColumn], table: Table) -> bool:
    totals = [field for field in table.fields if field.key == "recruits"]
    return any(total.answers_to(column.name) for total in totals for column in columns)


def _doubtful_age(column: TypedColumn, options: ImportOptions) -> InputError:
    age = f"Age {re.sub(r'[^0-9]', '', column.name)}"
    message = f'"{column.typed}" may or may not be {age}, since no other age is headed like it.'
    if options.importing:
        remedy = f'Say which, with --map "{column.typed}={age}" or --map "{column.typed}={IGNORE}".'
        return refusal(column.header, f"{message} {remedy}", option_kind("doubtful-age"))
    remedy = f'If it is an age, head it {age}; if not, put "Note" before its header.'
    return refusal(column.header, f"{message} {remedy}", "doubtful-age")
