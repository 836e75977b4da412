"""The check's two steps: on the columns before their headers are matched, and then on the rows."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from skeena_xl.inputs.arithmetic import ages, marked_names, timing, totals, unnamed_runs, whole_fish
from skeena_xl.inputs.arithmetic.figures import Figures
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.reading import headers
from skeena_xl.inputs.reading.columns import TypedColumn, text_of
from skeena_xl.inputs.reading.options import IGNORE, ImportOptions

Row = dict[str, Cell]


def settled_columns(
    columns: list[TypedColumn], table: Table, options: ImportOptions, findings: Findings, reshaped: bool
) -> list[TypedColumn]:
    """Returns the columns, with a name for each that the numbers identify. It refuses a header that they belie."""
    if not (table.arithmetic and table.family):
        return columns
    matched = headers.match(columns, table, options, Findings())
    if "year" not in matched.columns:
        return columns
    figures = Figures({key: column.values for key, column in matched.columns.items()}, _name_keys(table))
    spare = ages.spare_columns(matched)
    names = ages.names_for_unread(matched, spare, figures, table, options, findings, reshaped) if spare else {}
    others = {column: numbers for column, numbers in spare.items() if names.get(column, IGNORE) == IGNORE}
    timing.report_runs_as_recruits(matched, others, figures, table.arithmetic.takes_runs, options, findings)
    if table.arithmetic.takes_runs and options.importing and not (names or findings.problems):
        unclaimed = {column: numbers for column, numbers in others.items() if not headers.claim(table, column.name)}
        unnamed_runs.ask_about_unnamed_runs(unclaimed, figures, findings)
    if figures.has("run"):
        timing.report_recruits_as_runs(matched, figures, options, findings)
    return [replace(column, name=names[column], chosen=True) if column in names else column for column in columns]


def settled_rows(
    rows: Sequence[Row], matched: headers.Matched, scales: Mapping[str, float], table: Table, options: ImportOptions,
    findings: Findings,
) -> tuple[tuple[Row, ...], tuple[str, ...]]:  # fmt: skip
    """Returns the rows, with Recruits where the ages are by brood, and the names of the totals that it leaves out."""
    rules = table.arithmetic
    if not rules or not rows:
        return tuple(rows), ()
    keys = _name_keys(table)
    figures = Figures({key: [row[key].value for row in rows] for key in rows[0]}, keys)
    whole_fish.refuse_other_units(matched, figures, rules, scales, options, findings)
    if not keys:
        if options.importing:  # at each run it would be no news
            totals.note_series_that_are_totals(figures, matched.columns["year"].header, rules, findings)
        return tuple(rows), ()
    marked_names.refuse_marked_names(rows, keys[-1], figures, options, findings)
    left_out = totals.rows_of_totals(rows, keys, figures, rules, options, findings)
    if rules.takes_runs:
        rows = timing.with_broods_totalled(rows, matched, figures, options, findings)
    names = {text_of(rows[index][keys[-1]].value) for index in left_out}
    return tuple(row for index, row in enumerate(rows) if index not in left_out), tuple(sorted(names))


def _name_keys(table: Table) -> list[str]:
    return [field.key for field in table.keys if field.carried]
