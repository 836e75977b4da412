"""What goes into each generated workbook."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from skeena_xl.sheets.declaration import Table
from skeena_xl.sheets.risk.analysis import RISK


@dataclass(frozen=True)
class Template:
    """A table's rows come from <folder>/<table>.csv, in the first of `folders` that has it."""

    name: str
    title: str
    about: str
    credit: str
    tables: tuple[Table, ...]
    folders: tuple[str, ...]
    settings: Mapping[str, Any] = field(default_factory=dict)  # where they differ from the shipped values
    shows_functions: bool = False


RISK_REPORT = (
    "Cox-Rogers, Hume, Shortreed and Spilsted. 2010. A risk assessment model for Skeena River sockeye "
    "salmon. Can. Manuscr. Rep. Fish. Aquat. Sci. 2920."
)

SKEENA = Template(
    "skeena",
    "Skeena sockeye risk model",
    "Projects each nursery lake's spawners, catch and risk under one fishing plan. As shipped, the plan is "
    "the report's example: the mean weekly harvest rates of 2000-2002.",
    RISK_REPORT,
    RISK.tables,
    ("skeena",),
    shows_functions=True,
)

DEFINITIONS = (SKEENA,)
