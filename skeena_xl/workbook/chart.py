"""A native chart, described so that either kind of workbook can draw it."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from skeena_xl.workbook.cells import Area

NAME_PREFIX = "Skeena chart "
COLUMN_WIDTH = 92  # characters: each chart covers one wide column
ROWS = 19
ACROSS = 2

Kind = Literal["column", "stacked", "bar", "area", "line", "scatter"]
Mark = Literal["fill", "clear", "line", "dash", "points", "joined"]


@dataclass(frozen=True)
class Series:
    """Lines, dashes and points are drawn over the bars or areas of the chart's own kind."""

    name: str
    values: Any = field(repr=False)
    colour: str
    mark: Mark = "fill"


@dataclass(frozen=True)
class Chart:
    title: str
    x_title: str
    y_title: str
    kind: Kind
    x: Any = field(repr=False)
    series: Sequence[Series]
    y_format: str = "#,##0"
    x_format: str = "General"
    y_range: tuple[float | None, float | None] = (None, None)
    x_range: tuple[float | None, float | None] = (None, None)
    log_y: bool = False

    def name(self, data: Area) -> str:
        """Changes with the design and the cells plotted, but not with the values in them."""
        return f"{NAME_PREFIX}{zlib.crc32(f'{self!r}{data}'.encode()):08x}"

    def overlays(self, series: Series) -> bool:
        return self.kind not in ("line", "scatter") and series.mark not in ("fill", "clear")


def slot(index: int) -> tuple[int, int]:
    """How many rows down and columns across from the first chart another one sits."""
    return index // ACROSS * ROWS, index % ACROSS


def in_slot(down: int, across: int) -> bool:
    return down >= 0 and down % ROWS == 0 and 0 <= across < ACROSS
