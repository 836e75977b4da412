"""Headers that name an age, or not, according to the company that they keep."""

import re
from collections import Counter
from dataclasses import replace

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import refusal
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.columns import IGNORE, ImportOptions, TypedColumn
from skeena_xl.workbook.names import loosely

_OUR_STYLE = "age#"
_SAYS_AGE = re.compile(r"age|year|yr|ans|#_?#")
_RARE_FRESH_WATER_AGE = 4  # as a first digit, it is a total age


def settled(columns: list[TypedColumn], table: Table, choices: ImportOptions) -> list[TypedColumn]:
    if not (table.family and table.family("Age 4")):
        return columns
    return _without_strays(_in_one_notation(columns), table, choices)


def _in_one_notation(columns: list[TypedColumn]) -> list[TypedColumn]:
    """Age32 is six years old in the European notation, and three in Gilbert and Rich's."""
    pairs = {each: pair for each in columns if (pair := vocabulary.unmarked_age_in(each.name))}
    is_european = any(first < 2 or second > first for first, second in pairs.values())
    is_gilbert_rich = any(first >= _RARE_FRESH_WATER_AGE + is_european for first, _ in pairs.values())
    if pairs and is_european == is_gilbert_rich:
        column, (first, second) = next(iter(pairs.items()))
        raise refusal(
            column.header,
            f'"{column.typed}" could be the European age {first}.{second} or the Gilbert-Rich age {first}_{second}. '
            f'Head each such column in one of those two ways, as in --map "{column.typed}=Age {first}.{second}".',
        )
    return [
        replace(each, name="Age {}.{}".format(*pairs[each])) if is_european and each in pairs else each
        for each in columns
    ]


def _without_strays(columns: list[TypedColumn], table: Table, choices: ImportOptions) -> list[TypedColumn]:
    """R2 is an age beside R3 and R4. Beside Age 3 and Age 4 it is more likely R squared, so it loses its name."""
    styles = {
        each: re.sub(r"\d", "#", loosely(each.name))
        for each in columns
        if vocabulary.age_in(each.name) and not each.chosen
    }
    counts = Counter(styles.values())
    strays = [each for each, style in styles.items() if counts[style] == 1 and not _SAYS_AGE.search(style)]
    rest = {style for each, style in styles.items() if each not in strays}
    totals = [each for each in table.fields if each.key == "recruits"]
    has_total = any(total.claim_on(each.name) is not None for total in totals for each in columns)
    if len(rest) > 1 or not (rest or (has_total and len(strays) == 1)):
        return columns
    for column in (each for each in strays if each.has_data()):
        if choices.importing or rest - {_OUR_STYLE}:
            age = f"Age {re.sub(r'[^0-9]', '', column.name)}"
            remedy = f'If it is an age, head it {age}; if not, put "Note" before its header.'
            if choices.importing:
                remedy = f'Say which, with --map "{column.typed}={age}" or --map "{column.typed}={IGNORE}".'
            message = f'"{column.typed}" may or may not be {age}, since no other age is headed like it.'
            raise refusal(column.header, f"{message} {remedy}")
    return [replace(each, name="") if each in strays else each for each in columns]
