"""The answer of a sensitivity analysis."""

from collections.abc import Sequence

import numpy as np

from skeena_xl.analyses.sensitivity.checks.varied import Varied
from skeena_xl.decision import sensitivity
from skeena_xl.engine.answer import Answer
from skeena_xl.results.rows import Sheets, charts_of, rows_of
from skeena_xl.results.tables import Column
from skeena_xl.results.wording import about, counted, listed

_MOST_MOVERS = 3


def sensitivity_answer(sheets: Sheets, result: str, trials: int, most_worth_measuring: Sequence[str]) -> Answer:
    rows = rows_of(sheets, "Tornado")
    movers = [row for row in rows if row["swing"]]
    sentences = [f'As the inputs stand, "{result}" is {about(rows[0]["base"], 3)}.']
    if movers:
        ranges = [f"{row['input']} ({about(row['at_low'], 3)} to {about(row['at_high'], 3)})" for row in movers]
        sentences.append(f"From its low to its high, these move it most: {listed(ranges[:_MOST_MOVERS])}.")
    if still := [row["input"] for row in rows if row["swing"] == 0]:
        sentences.append(f"Alone, these do not move it at all: {listed(still)}.")
    if undefined := [row["input"] for row in rows if row["swing"] is None]:
        sentences.append(f"It is undefined at one end of: {listed(undefined)}.")
    sentences += most_worth_measuring
    sentences.append(f"All this holds only for the ranges on Uncertain Inputs, with {counted(trials, 'trial')} a run.")
    charts = charts_of(sheets)
    shown = [charts[0], *charts[-1:]] if most_worth_measuring else charts[:2]
    details = tuple(sheet.name for sheet in sheets if sheet.name in ("Tornado", "Global Indices", "Sweep"))
    return Answer("Which uncertain inputs does the result hang on?", sentences, shown, details=details)


def most_worth_measuring(inputs: Sequence[Varied], indices: sensitivity.Indices, result: Column) -> str:
    shares, margins = indices.first_order, indices.first_order_margin
    first, *others = np.argsort(-shares, kind="stable").tolist()
    words = f"Most worth measuring: {inputs[first].name}, with {shares[first]:.0%} (+/- {margins[first]:.0%}) "
    words += f'of the variance in "{result.label}".'
    rivals = [inputs[i].name for i in others if shares[first] - shares[i] < np.hypot(margins[first], margins[i])]
    if rivals:
        words += f" Too close to tell apart from it, without more global_samples: {', '.join(rivals)}."
    return words
