"""The result sheets of a sensitivity analysis."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from skeena_xl.analyses.sensitivity.checks.varied import Varied
from skeena_xl.decision import sensitivity
from skeena_xl.decision.sensitivity import Evaluate
from skeena_xl.inputs.kinds import shown
from skeena_xl.model.arrays import Array
from skeena_xl.results import plots
from skeena_xl.results.palette import series_colour
from skeena_xl.results.tables import PERCENT, TEXT, TWO_PLACES, Column, ResultTable, from_rows
from skeena_xl.workbook.chart import Chart, Series

_NAMES = (("input", "Input", TEXT), ("source", "Source", TEXT))


def _label(value: Any) -> str:
    return f"{value:,.10g}" if isinstance(value, float) else shown(value).strip('"')


def tornado_part(
    inputs: Sequence[Varied], order: list[int], base: float, ends: Array, result: Column
) -> tuple[ResultTable, list[Chart]]:
    rows = [
        {"input": inputs[i].name, "source": inputs[i].source, "low": inputs[i].value(0), "high": inputs[i].value(1)}
        | {"base": base, "at_low": ends[i, 0], "at_high": ends[i, 1], "swing": abs(ends[i, 1] - ends[i, 0])}
        | {"from_low": ends[i, 0] - base, "from_high": ends[i, 1] - base}
        for i in order
    ]
    figures = {"base": "As it stands", "at_low": "At low", "at_high": "At high", "swing": "Swing"}
    layout = [
        *_NAMES,
        ("low", "Low", TEXT),
        ("high", "High", TEXT),
        *((k, v, result.number_format) for k, v in figures.items()),
    ]
    table = ResultTable(
        "Tornado", "one input at a time", f"Of: {result.label}.", from_rows(rows, *layout), key_figures=("swing",)
    )
    series = {"from_low": "At its low", "from_high": "At its high"}
    axes = "Input", f"Change in: {result.label}"
    return table, [plots.by_name("Tornado", axes, rows, "input", series, "bar", y_format=result.number_format)]


def sweep_parts(
    inputs: Sequence[Varied], swept: list[int], steps: int, evaluate: Evaluate, result: Column
) -> list[tuple[ResultTable, list[Chart]]]:
    about, form = f"Of: {result.label}.", result.number_format
    fractions = {index: inputs[index].steps(steps) for index in swept}
    values = [list(map(inputs[index].value, fractions[index])) for index in swept]
    labels = [list(map(_label, each)) for each in values]
    lines = [sensitivity.sweep(len(inputs), {index: fractions[index]}, evaluate) for index in swept]
    names = [inputs[index].name for index in swept]

    def chart(title: str, along: int, series: dict[str, Any]) -> Chart:
        drawn = [Series(name, values, series_colour(at), "joined") for at, (name, values) in enumerate(series.items())]
        return Chart(title, names[along], result.label, "line", labels[along], drawn, form)

    rows = [
        {"input": name, "value": value, "result": found}
        for at, name in enumerate(names)
        for value, found in zip(values[at], lines[at], strict=True)
    ]
    table = ResultTable(
        "Sweep",
        "one input, from low to high",
        about,
        from_rows(rows, _NAMES[0], ("value", "Value", TEXT), ("result", "Result", form)),
        2,
    )
    parts = [(table, [chart(f"Sweep: {name}", at, {result.label: lines[at]}) for at, name in enumerate(names)])]
    if len(swept) == 2:
        grid, (first, second) = sensitivity.sweep(len(inputs), fractions, evaluate), values
        columns = [
            Column("first", names[0], TEXT, [value for value in first for _ in second]),
            Column("second", names[1], TEXT, second * len(first)),
            Column("result", "Result", form, grid.ravel()),
        ]
        drawn = chart(f"Two-way sweep, with a line for each {names[1]}", 0, dict(zip(labels[1], grid.T, strict=True)))
        parts.append((ResultTable("Two-way Sweep", "two inputs together", about, columns, 2), [drawn]))
    return parts


def global_indices_part(
    inputs: Sequence[Varied], indices: sensitivity.Indices, result: Column
) -> tuple[ResultTable, list[Chart]]:
    rows = [
        {
            "input": inputs[index].name,
            "source": inputs[index].source,
            **{key: each[index] for key, each in vars(indices).items()},
        }
        for index in np.argsort(-np.nan_to_num(indices.first_order), kind="stable")
    ]
    labels = "Share of variance, alone", "+/- (95%)", "With its interactions", "+/- (95%) of that"
    layout = [*_NAMES, *((key, label, TWO_PLACES) for key, label in zip(vars(indices), labels, strict=True))]
    about = f"Of: {result.label}. Measuring an input exactly would remove its share alone. A share below 0 is noise."
    table = ResultTable(
        "Global Indices",
        "which unknown is most worth measuring",
        about,
        from_rows(rows, *layout),
        key_figures=("total",),
    )
    series = {"total": "With its interactions", "first_order": "Alone"}
    return table, [
        plots.by_name("Global indices", ("Input", "Share of variance"), rows, "input", series, y_format=PERCENT)
    ]
