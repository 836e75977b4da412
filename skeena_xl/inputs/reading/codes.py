"""Codes among the counts that we do not know."""

from skeena_xl.inputs.kinds import Number, Refusal
from skeena_xl.inputs.numbers import is_number
from skeena_xl.inputs.reading.options import option_kind
from skeena_xl.workbook.cells import Value
from skeena_xl.workbook.names import tidy

_LONGEST_CODE = 30  # characters


def refuse_unknown_code(kind: Number, value: Value) -> None:
    """Raises `Refusal`, saying how to map it, if a cell that should hold a count holds a short text."""
    if not isinstance(value, str) or is_number(value) or len(value) > _LONGEST_CODE:
        return
    code = tidy(value)
    meaning = "NUMBER" if any(map(str.isdigit, code)) else "NA"  # a count with a remark must not be offered as a gap
    reason = (
        f"but must be {kind.describe()}. If it is a code, replace it with NA for no count, N/O for none observed, "
        f'or a number; or import with --map "{code}={meaning}", or the like.'
    )
    raise Refusal(reason, option_kind(f"unknown-code:{code}"), (f"--map {code}={meaning}",))
