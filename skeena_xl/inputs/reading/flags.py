"""Columns that are not read, but seem to say which rows to use."""

import re

from skeena_xl.inputs.kinds import Refusal, YesNo
from skeena_xl.inputs.numbers import is_number
from skeena_xl.inputs.reading.columns import TypedColumn, text_of
from skeena_xl.workbook.cells import Value
from skeena_xl.workbook.names import fold, loosely

_AGAINST = r"(?:excl(?:uded?|usions?)?|omit(?:ted)?|drop(?:ped)?|ignored?|outliers?|skip|reject(?:ed)?|removed?)"
_FLAG = rf"(?:{_AGAINST}|used?|usable|flag(?:s|ged)?|incl(?:uded?)?|keep|(?:in)?valid|suspect|(?:in)?complete|ok)"
_FILLER = r"(?:is|do|not|to|in|for|from|the|this|data|row|year|brood|fit|model|analysis|sr|qa|qc|reason|why|yn|\W)"
_ONLY_A_FLAG = re.compile(rf"{_FILLER}*{_FLAG}(?:{_FLAG}|{_FILLER})*")
_VERDICT = re.compile(r"(excluded?|omit(ted)?|drop|ignore|reject|do ?n[o']t use)( ?[-:;,.(].*)?", re.IGNORECASE)
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")


def surely_a_flag(column: TypedColumn) -> bool:
    """Whether its header says nothing but that it is a flag, as Exclude does, or its cells say "exclude"."""
    name = loosely(column.name)
    values = column.filled()
    if any(isinstance(value, str) and _VERDICT.fullmatch(value) for value in values):
        return True
    if not _ONLY_A_FLAG.fullmatch(name) or not _varies(column):
        return False
    gives_reasons = bool(re.search(_AGAINST, name)) and not all(map(is_number, values))
    return gives_reasons or all(map(_is_mark, values))


def perhaps_a_flag(column: TypedColumn) -> bool:
    """Whether it holds marks under a header such as Survey complete, or Used by FSC."""
    has_word = any(re.fullmatch(_FLAG, word.lower()) for word in _WORD.findall(column.name))
    return has_word and _varies(column) and all(map(_is_mark, column.filled()))


def _varies(column: TypedColumn) -> bool:
    values = column.filled()
    return len(values) < len(column.values) or len({fold(text_of(value)) for value in values}) > 1


def _is_mark(value: Value) -> bool:
    try:
        YesNo().read(value)
    except Refusal:
        return fold(text_of(value)) in ("x", "*", "t", "f", "keep", "use")
    return True
