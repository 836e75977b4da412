"""The stock-recruit analysis's answer."""

from skeena_xl.analyses.common.cautions import flagged
from skeena_xl.engine.answer import Answer
from skeena_xl.results.rows import Row, Sheets, charts_of, rows_of
from skeena_xl.results.wording import about, counted, span

_MOST_STOCKS = 5


def stock_recruit_answer(sheets: Sheets) -> Answer:
    fits, benchmarks = rows_of(sheets, "Ricker Fits"), rows_of(sheets, "Ricker Benchmarks", having="median")
    found = {(row["stock"], row["productivity"], row["quantity"]): row for row in benchmarks}
    fits.sort(key=lambda fit: (fit["stage"] != "adults", -fit["broods"]))
    sentences = [_of_a_stock(fit, found) for fit in fits[:_MOST_STOCKS]]
    if len(fits) > _MOST_STOCKS:
        sentences.insert(0, f"{len(fits)} stocks were fitted. These have the most broods.")
    charts = {chart.title: chart for chart in charts_of(sheets)}
    shown = [charts[f"{fit['stock']}: recruits"] for fit in fits[:3]]
    if len(fits) == 1:
        shown = charts_of(sheets)
    last = span([fit["last_brood"] for fit in fits], str)
    return Answer(
        "How productive is each stock, and how many spawners does it need?",
        sentences,
        shown,
        f"The last broods fitted are of {last}.",
        ("Ricker Benchmarks", "Ricker Fits", "Reference Points", "Ricker Charts"),
    )


def _of_a_stock(fit: Row, found: dict[tuple[str, str, str], Row]) -> str:
    name, start = fit["stock"], f"{fit['stock']}, from {counted(fit['broods'], 'brood')}"
    smsy, sgen, umsy = (found.get((name, "long-term", each)) for each in ("Smsy", "Sgen", "Umsy"))
    if smsy and fit["b"] <= 0:
        return f"{start}, shows no crowding, so the data do not fix its Smsy: any figure rests on a cap or prior."
    if not (smsy and sgen and umsy):
        why = "its recruits are juveniles" if fit["stage"] != "adults" else "it cannot replace itself"
        peak = f"; by least squares, Smax is {about(fit['smax'])}" if fit["smax"] and fit["smax"] > 0 else ""
        return f"{start}, has no Smsy, since {why}{peak}{flagged(fit)}."
    text = (
        f"{start}: Smsy is about {about(smsy['median'])} (80% interval {span([smsy['p10'], smsy['p90']])}), "
        f"Sgen {about(sgen['median'])} and Umsy {umsy['median']:.0%}"
    )
    if recent := found.get((name, "recent", "Umsy")):
        text += f"; at recent productivity, Umsy is {recent['median']:.0%}"
    if "drives the answer" in (smsy["caution"] or ""):
        text += "; the cap or prior on Smax drives these"
    return f"{text}{flagged(smsy) or flagged(fit)}."
