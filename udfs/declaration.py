"""How a worksheet function is declared, once, for its VBA, its help, its example and the docs."""

import functools
import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.inputs.reading.columns import is_blank
from skeena_xl.problems import InputError
from udfs.arguments import Argument, FunctionError, as_rows, is_gap


@dataclass(frozen=True)
class Function:
    """A declared worksheet function: what its VBA, its help and its example are made from."""

    name: str
    summary: str  # for Excel's function dialog, which holds 255 characters
    details: str
    arguments: Mapping[str, Argument]
    optional: frozenset[str]
    example: tuple[Any, ...]
    call: Callable[..., Any]

    @property
    def signature(self) -> str:
        """The name and arguments as the docs show them, with the optional ones in brackets."""
        names = [f"[{name}]" if name in self.optional else name for name in self.arguments]
        return f"{self.name}({', '.join(names)})"


FUNCTIONS: dict[str, Function] = {}  # xlwings keeps its own list on Windows alone


def worksheet_function(
    *arguments: Argument, example: tuple[Any, ...]
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Returns a decorator that adds a function to `FUNCTIONS`, and reads its arguments as declared.

    The first paragraph of the docstring is the summary. An optional argument left blank takes its default.
    """

    def declare(body: Callable[..., Any]) -> Callable[..., Any]:
        signature = inspect.signature(body)
        declared = dict(zip(signature.parameters, arguments, strict=True))
        optional = frozenset(
            name for name, parameter in signature.parameters.items() if parameter.default is not parameter.empty
        )

        @functools.wraps(body)
        def call(*given: Any, **named: Any) -> Any:
            values = {
                name: declared[name].read(name, value)
                for name, value in signature.bind(*given, **named).arguments.items()
                if name not in optional or not _is_all_blank(value)
            }
            try:
                with np.errstate(all="ignore"):  # a result that is not finite is refused below
                    return _for_excel(body(**values))
            except (NoAnswer, InputError, ArithmeticError) as error:
                raise FunctionError("#NUM!", str(error)) from None

        # xlwings would read the annotations as converters; they describe values after `read`.
        call.__annotations__ = {}
        summary, _, details = inspect.cleandoc(body.__doc__ or "").partition("\n\n")
        name = body.__name__
        FUNCTIONS[name] = Function(name, " ".join(summary.split()), details, declared, optional, example, call)
        return call

    return declare


def _is_all_blank(given: Any) -> bool:
    return all(is_blank(cell) for row in as_rows(given) for cell in row)


def or_blank(value: Any) -> Any:
    """Returns None in place of NaN, for a cell of a table that may rightly be undefined."""
    return None if is_gap(value) else value


def caution_row(cautions: Sequence[str]) -> list[list[Any]]:
    """Returns a list of the Caution row that ends a table. With no caution it is empty, and nothing more spills."""
    return [["Caution", " ".join(cautions)]] if cautions else []


def _for_excel(result: Any) -> Any:
    """Returns a result as Excel can take it. One that is not finite is refused, since Excel shows NaN as 65535."""
    if isinstance(result, list):
        width = max(map(len, result))
        return [_row_for_excel(row, width) for row in result]
    if isinstance(result, str):
        return result
    if not math.isfinite(result):
        raise NoAnswer("these arguments have no finite result")
    return float(result)


def _row_for_excel(row: list[Any], width: int) -> list[Any]:
    """Returns a table's row, padded to `width`, with None as an empty cell."""
    cells = ["" if value is None else _for_excel(value) for value in row]
    return cells + [""] * (width - len(row))
