"""The capacity methods' answers."""

from skeena_xl.engine.answer import Answer
from skeena_xl.results.rows import Sheets, charts_of, rows_of
from skeena_xl.results.wording import about, counted, first_few, listed, span

_QUESTION = "How many spawners does each lake have room for?"


def pr_model_answer(sheets: Sheets) -> Answer:
    """Says how many spawners the lakes have room for, in all and in the largest."""
    rows = sorted(rows_of(sheets, having="smax"), key=lambda row: -row["smax"])
    total = sum(row["smax"] for row in rows)
    largest = first_few([f"{row['lake']} {about(row['smax'])}" for row in rows])
    sentences = [
        f"By the PR model, Smax is about {about(total)} spawners in all, for "
        f"{counted(len(rows), 'lake')}: {largest}. The model gives no interval."
    ]
    limited = [row["lake"] for row in rows if row["smax"] < row["smax_rearing"]]
    if limited:
        sentences.append(f"Room to spawn, and not food, sets the limit for {listed(limited)}.")
    return Answer(_QUESTION, sentences, charts_of(sheets)[1:], details=("Capacity",))


def calibration_answer(sheets: Sheets) -> Answer:
    """Says what Rmax the lakes must have, and how that compares with the PR model's."""
    rows = rows_of(sheets)
    shares = {row["lake"]: row["share_of_unadjusted"] for row in rows_of(sheets, having="share_of_unadjusted")}
    tonnes = span([row["rmax_t"] for row in rows])
    text = f"To have held steady under past fishing, the {counted(len(rows), 'lake')} must have an Rmax of {tonnes} t"
    if shares:
        text += f", which is {span(list(shares.values()), '{:.0%}'.format)} of the PR model's"
    sentences = [f"{text}."]
    over = [lake for lake, share in shares.items() if share > 1]
    if over:
        sentences.append(f"That is more than the PR model allows for {listed(over)}.")
    return Answer(_QUESTION, sentences, charts_of(sheets) if shares else [], details=("Calibrated Lakes",))


def bayesian_pr_answer(sheets: Sheets) -> Answer:
    """Says what Smax is for the largest lakes, with its interval."""
    rows = sorted((row for row in rows_of(sheets) if row["case"] == "base"), key=lambda row: -row["p50"])
    lakes = first_few([f"{row['lake']} {about(row['p50'])} ({span([row['p10'], row['p90']])})" for row in rows])
    text = f"By the Bayesian PR method, Smax in effective females is: {lakes}. These 80% intervals are too narrow."
    return Answer(_QUESTION, [text], charts_of(sheets), details=("Bayesian PR",))
