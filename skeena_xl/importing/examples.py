"""The rows that the templates come with, which are not the user's own."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from skeena_xl.analyses.risk.analysis import RISK
from skeena_xl.analyses.risk.template import EXAMPLE_PLANS
from skeena_xl.catalogue import every_template
from skeena_xl.engine.examples.shipped_rows import Meaning, meaning_of_cells, meaning_of_row
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell
from skeena_xl.inputs.overrides import resolve
from skeena_xl.templates.building import input_rows


@cache
def example_rows(table: Table) -> list[dict[str, Any]]:
    """Returns every row that any template has for a table."""
    rows = [
        row
        for template in (*every_template(), *EXAMPLE_PLANS)
        if table in template.tables
        for row in input_rows(template, table)
    ]
    if table.names_inputs:  # older workbooks have the same examples, by key
        rows += [row | {"input": resolve(row["input"], RISK.reads).key} for row in rows]
    return rows


def is_example(table: Table, cells: Mapping[str, Cell]) -> bool:
    """Whether a row is one of the templates' own, unchanged."""
    return meaning_of_cells(cells) in _meanings(table)


@cache
def _meanings(table: Table) -> set[Meaning]:
    return set(map(meaning_of_row, example_rows(table)))
