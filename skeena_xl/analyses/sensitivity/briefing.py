"""The answer of a sensitivity analysis."""

from collections.abc import Sequence

from skeena_xl.analyses.sensitivity.checks.varied import Varied
from skeena_xl.decision.sensitivity import Indices
from skeena_xl.engine.answer import Answer
from skeena_xl.results.rows import Sheets, charts_of, rows_of
from skeena_xl.results.wording import about, counted, listed

_QUESTION = "Which uncertain inputs does the result hang on?"
_MOST_MOVERS = 3


def sensitivity_answer(
    sheets: Sheets, inputs: Sequence[Varied], indices: Indices | None, result: str, trials: int
) -> Answer:
    """Returns which inputs move the result most. `indices` is None if there are none that can be relied on."""
    charts = charts_of(sheets)
    if indices is None:
        headlines = []
        shown = charts[:2]  # the tornado and the first sweep
    else:
        headlines = [_most_worth_measuring(inputs, indices, result)]
        shown = [charts[0], charts[-1]]  # the tornado and the global indices
    sentences = [
        *_tornado_sentences(sheets, result),
        *headlines,
        f"All this holds only for the ranges on Uncertain Inputs, with {counted(trials, 'trial')} a run.",
    ]
    details = tuple(sheet.name for sheet in sheets if sheet.name in ("Tornado", "Global Indices", "Sweep"))
    return Answer(_QUESTION, sentences, shown, details=details, headlines=headlines)


def _tornado_sentences(sheets: Sheets, result: str) -> list[str]:
    rows = rows_of(sheets, "Tornado")
    movers = [row for row in rows if row["swing"]][:_MOST_MOVERS]
    still = [row["input"] for row in rows if row["swing"] == 0]
    undefined = [row["input"] for row in rows if row["swing"] is None]

    sentences = [f'As the inputs stand, "{result}" is {about(rows[0]["base"], 3)}.']
    if movers:
        ranges = [f"{row['input']} ({about(row['at_low'], 3)} to {about(row['at_high'], 3)})" for row in movers]
        sentences.append(f"From its low to its high, these move it most: {listed(ranges)}.")
    if still:
        sentences.append(f"Alone, these do not move it at all: {listed(still)}.")
    if undefined:
        sentences.append(f"It is undefined at one end of: {listed(undefined)}.")
    return sentences


def _most_worth_measuring(inputs: Sequence[Varied], indices: Indices, result: str) -> str:
    leader = indices.ranking()[0]
    share = f"{indices.first_order[leader]:.0%} (+/- {indices.first_order_margin[leader]:.0%})"
    text = f'Most worth measuring: {inputs[leader].name}, with {share} of the variance in "{result}".'
    rivals = [inputs[index].name for index in indices.rivals_of(leader)]
    if rivals:
        text += f" Too close to tell apart from it, without more global_samples: {', '.join(rivals)}."
    return text
