"""How a worksheet function is declared, once, for its VBA, its help, its example and the docs."""

import functools
import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.inputs.reading.columns import is_blank
from skeena_xl.problems import InputError
from udfs.arguments import Argument, FunctionError, as_rows, is_gap


@dataclass(frozen=True)
class Function:
    name: str
    summary: str  # for Excel's function dialog, which holds 255 characters
    details: str
    arguments: Mapping[str, Argument]
    optional: frozenset[str]
    example: tuple[Any, ...]
    call: Callable[..., Any]

    @property
    def signature(self) -> str:
        return f"{self.name}({', '.join(f'[{name}]' if name in self.optional else name for name in self.arguments)})"


FUNCTIONS: dict[str, Function] = {}  # xlwings keeps its own list on Windows alone


def worksheet_function(
    *arguments: Argument, example: tuple[Any, ...]
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """The first paragraph of the docstring is the summary. An optional argument left blank takes its default."""

    def declare(body: Callable[..., Any]) -> Callable[..., Any]:
        signature = inspect.signature(body)
        declared = dict(zip(signature.parameters, arguments, strict=True))
        optional = frozenset(name for name, each in signature.parameters.items() if each.default is not each.empty)

        @functools.wraps(body)
        def call(*given: Any, **named: Any) -> Any:
            values = {
                name: declared[name].read(name, value)
                for name, value in signature.bind(*given, **named).arguments.items()
                if name not in optional or not all(is_blank(cell) for row in as_rows(value) for cell in row)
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


def or_blank(value: Any) -> Any:
    """For a cell of a table that may rightly be undefined."""
    return None if is_gap(value) else value


def caution_row(doubts: list[str]) -> list[list[Any]]:
    """A last row for a table, only where there is a doubt, so that a sound result spills no further."""
    return [["Caution", " ".join(doubts)]] if doubts else []


def _for_excel(result: Any) -> Any:
    """Excel shows NaN as 65535. In a table, None is an empty cell."""
    if isinstance(result, list):
        width = max(map(len, result))
        return [
            ["" if value is None else _for_excel(value) for value in row] + [""] * (width - len(row)) for row in result
        ]
    if isinstance(result, str):
        return result
    if not math.isfinite(result):
        raise NoAnswer("these arguments have no finite result")
    return float(result)
