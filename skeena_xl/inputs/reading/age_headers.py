"""Decides which headers name an age, and in which notation, from the other headers beside them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Findings, refusal
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.columns import TypedColumn, text_of
from skeena_xl.inputs.reading.options import IGNORE, ImportOptions, option_kind
from skeena_xl.problems import InputError
from skeena_xl.workbook.names import loosely

# A header's style is its loose form, with # for each digit.
_OUR_STYLE = "age#"
_SAYS_AGE = re.compile(r"age|year|yr|ans|yo|#(sub)?#")
_RARE_FRESH_WATER_AGE = 4  # as a first digit, it is a total age
_TWO_DIGITS = re.compile(r"(\D*)(\d)([._,-]?)(\d)(\D*)")


class _Pair(NamedTuple):
    """An age of two digits, in its parts: R1_2 or Age 42 recruits."""

    before: str
    first: int
    mark: str
    second: int
    after: str

    def written(self, is_european: bool) -> str:
        """Returns it in a form that has one meaning."""
        return f"{self.before}{self.first}{'.' if is_european else 'sub'}{self.second}{self.after}"


def with_ages_settled(
    columns: list[TypedColumn], table: Table, options: ImportOptions, findings: Findings
) -> list[TypedColumn]:
    """Returns the columns, renamed so that every header that reads as an age is the age that was meant."""
    takes_ages = table.family and table.family("Age 4")
    if not takes_ages:
        return columns
    return _without_strays(_in_one_notation(columns, table, options, findings), table, options)


def with_age_values_settled(ages: TypedColumn) -> TypedColumn:
    """Returns a column of ages, with all that have two digits in the notation that they show together."""
    pairs = {text: pair for text in map(text_of, set(ages.values)) if (pair := _pair_in(text)) and pair.mark != "-"}
    notations = _notations(list(pairs.values()))
    for text, pair in sorted(pairs.items()):
        if notations[pair.mark] is None:
            remedy = f"Write each such age as {pair.first}.{pair.second}, or as {pair.first}sub{pair.second}."
            raise refusal(ages.header, f"{_two_meanings(text, pair)} {remedy}", "age-notation")
    written = {text: pair.written(bool(notations[pair.mark])) for text, pair in pairs.items()}
    return replace(ages, values=[written.get(text_of(value), value) for value in ages.values]) if written else ages


def _pair_in(text: str) -> _Pair | None:
    found = _TWO_DIGITS.fullmatch(text)
    if found is None or (found[4] == "0" and found[3] != "."):
        return None
    return _Pair(found[1], int(found[2]), found[3].replace(",", "."), int(found[4]), found[5])


def _notations(pairs: Sequence[_Pair]) -> dict[str, bool | None]:
    """Returns, for each mark between the digits, whether those ages are European; None where that is open."""
    by_mark = {
        mark: _is_european([pair for pair in pairs if pair.mark == mark]) for mark in {pair.mark for pair in pairs}
    }
    shown = {notation for notation in by_mark.values() if notation is not None}
    of_the_row = shown.pop() if len(shown) == 1 else None
    return {mark: of_the_row if notation is None else notation for mark, notation in by_mark.items()}


def _is_european(pairs: Sequence[_Pair]) -> bool | None:
    """Age32 is six years old in the European notation, and three in Gilbert and Rich's, which has no 1_2."""
    oldest = max(pair.first for pair in pairs)
    if any(pair.first < 2 or not 0 < pair.second <= pair.first for pair in pairs):
        return True if oldest <= _RARE_FRESH_WATER_AGE or pairs[0].mark == "." else None
    if pairs[0].mark == ".":  # European, unless these would be many winters in a lake, with no younger fish
        return oldest < _RARE_FRESH_WATER_AGE or (
            oldest == _RARE_FRESH_WATER_AGE and min(pair.first for pair in pairs) < 3
        )
    return False if oldest >= _RARE_FRESH_WATER_AGE else None


def _in_one_notation(
    columns: list[TypedColumn], table: Table, options: ImportOptions, findings: Findings
) -> list[TypedColumn]:
    """Rewrites each age of two digits in a form that has one meaning: 1.2 if it is European, and 4sub2 if not."""
    pairs = {
        column: pair
        for column in columns
        if (pair := _pair_in(column.name))
        and not column.name.isdigit()
        and table.family
        and table.family(pair.written(True))
    }
    if sum(pair.mark == "-" for pair in pairs.values()) == 1:  # Age 5-6 alone is more likely a range
        pairs = {column: pair for column, pair in pairs.items() if pair.mark != "-"}
    notations = _notations(list(pairs.values()))
    if open_pairs := {column: pair for column, pair in pairs.items() if notations[pair.mark] is None}:
        raise _open_notation(open_pairs, options)
    for column, pair in {pair.mark: (column, pair) for column, pair in reversed(pairs.items())}.values():
        is_european = bool(notations[pair.mark])
        if is_european != (pair.mark == ".") and pair.mark:
            message = (
                f'ages such as "{column.typed}" are read as {"European" if is_european else "Gilbert-Rich"}, '
                "the only notation that fits the whole row."
            )
            findings.note(column.header, message, "age-notation-chosen")
    names = {column: pair.written(bool(notations[pair.mark])) for column, pair in pairs.items()}
    return [replace(column, name=names[column]) if column in names else column for column in columns]


def _two_meanings(text: str, pair: _Pair) -> str:
    european = f"{pair.first}.{pair.second}"
    return f'"{text}" could be the European age {european} or the Gilbert-Rich age {pair.first}_{pair.second}.'


def _open_notation(pairs: dict[TypedColumn, _Pair], options: ImportOptions) -> InputError:
    column, pair = next(iter(pairs.items()))
    message = _two_meanings(column.typed, pair)
    if not options.importing:
        remedy = f'Head each such column as "{pair.written(True)}" or as "{pair.written(False)}".'
        return refusal(column.header, f"{message} {remedy}", "age-notation")
    european, gilbert_rich = (
        [f"{column.typed}={pair.written(is_european)}" for column, pair in pairs.items()]
        for is_european in (True, False)
    )
    first, second = (" ".join(f'--map "{mapping}"' for mapping in way) for way in (european, gilbert_rich))
    remedy = f"If European, add {first}. If Gilbert-Rich, add {second}."
    ways = [f"--map {mapping}" for mapping in european]
    return refusal(column.header, f"{message} {remedy}", option_kind("age-notation"), ways)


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
        return refusal(
            column.header, f"{message} {remedy}", option_kind("doubtful-age"), [f"--map {column.typed}={age}"]
        )
    remedy = f'If it is an age, head it {age}; if not, put "Note" before its header.'
    return refusal(column.header, f"{message} {remedy}", "doubtful-age")
