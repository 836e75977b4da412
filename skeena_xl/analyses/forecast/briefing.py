"""The forecasts' answer: for each series, the model that did best in past years."""

from skeena_xl.analyses.common.cautions import flagged
from skeena_xl.engine.answer import Answer
from skeena_xl.results.rows import Row, Sheets, charts_of, rows_of
from skeena_xl.results.wording import about, counted, span
from skeena_xl.workbook.names import fold

_MOST_SERIES = 6


def forecast_answer(sheets: Sheets) -> Answer:
    series: dict[tuple[str, int], dict[str, dict[float, Row]]] = {}
    for row in rows_of(sheets, "Forecasts"):
        models = series.setdefault((fold(row["forecast_of"]), row["year"]), {})
        models.setdefault(row["model"], {})[row["prob_lower"]] = row
    series = dict(
        sorted(series.items(), key=lambda item: -max(each[0.5]["forecast"] or 0 for each in item[1].values()))
    )
    ranks = {row["model"]: row for row in rows_of(sheets, "Model Ranking")}
    best = [
        min(models, key=lambda name: ranks[name]["rank"] if name in ranks else len(ranks) + 1)
        for models in series.values()
    ]
    sentences = [
        _of_a_series(models, name, ranks.get(name)) for models, name in zip(series.values(), best, strict=True)
    ]
    if len(sentences) > _MOST_SERIES:
        sentences.insert(0, f"{len(sentences)} series were forecast. These are the largest.")
    charts = {chart.title: chart for chart in charts_of(sheets)}
    return Answer(
        "What is the forecast, and how sure is it?",
        sentences,
        [charts[name] for name in best if name in charts],
        details=("Forecasts", "Model Ranking", "Retrospective", "Forecast Charts"),
    )


def _of_a_series(models: dict[str, dict[float, Row]], best: str, rank: Row | None) -> str:
    low, middle, high = (models[best][chance] for chance in (0.1, 0.5, 0.9))
    text = (
        f"{middle['forecast_of']} in {middle['year']}: about {about(middle['forecast'])} "
        f'(80% interval {about(low["forecast"])} to {about(high["forecast"])}), by "{best}"'
    )
    if rank is None:
        text += ", which is not ranked on past years"
    else:
        text += ", the best-ranked for that year" if len(models) > 1 else ""
        text += f"; in {counted(rank['years'], 'past year')} that interval held {rank['coverage_80']:.0%}"
        if "zero returns" in (middle["caution"] or ""):
            text += ", but it missed the years with no fish"
    others = [each[0.5]["forecast"] for name, each in models.items() if name != best]
    return f"{text}{flagged(middle)}." + (f" Other models give {span(others)}." if others else "")
