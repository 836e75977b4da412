"""Each figure of the forecasts' Briefing, against running means worked out afresh."""

import shutil

import numpy as np
import pytest
from scipy import stats

from skeena_xl import load, shipped, simulate
from tests.analyses.books import run
from tests.analyses.briefings import about, chart, plotted, said

YEARS = range(1985, 2012)
RUNS = np.round(20_000 * np.exp(np.random.default_rng(3).normal(0, 0.4, len(YEARS)).cumsum()))
MODEL_HEADERS = ["Model", "Part", "Forecast of", "Forecast year", "Method", "Years averaged"]
SPANS = {"Long": 6, "Short": 2}  # the runs wander, so the shorter mean does better


def running_mean(runs, span):
    """The 10th, 50th and 90th percentiles for the next year: a t on the log scale, as wide as its past errors."""
    logs = np.log(runs)
    errors = [logs[year] - logs[year - span : year].mean() for year in range(span, len(logs))]
    spread = np.sqrt(np.mean(np.square(errors)))
    return np.exp(logs[-span:].mean() + spread * stats.t.ppf([0.1, 0.5, 0.9], len(errors)))


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    data = [["Year", "Run"], *zip(YEARS, RUNS, strict=True), [2012, None]]
    models = [MODEL_HEADERS, *([name, "all", "Run", 2012, "running mean", span] for name, span in SPANS.items())]
    return run(tmp_path_factory.mktemp("forecast"), {"Forecast Data": data, "Forecast Models": models})


def test_the_best_models_forecast_leads_and_the_others_follow(results):
    low, median, high = map(about, running_mean(RUNS, 2))
    assert f'Run in 2012: about {median} (80% interval {low} to {high}), by "Short", the best-ranked' in said(results)
    assert f"Other models give {about(running_mean(RUNS, 6)[1])}." in said(results)


def test_the_track_record_is_of_the_years_that_both_models_could_forecast(results):
    first = results.retrospective.query("model == 'Long'")["year"].min() - YEARS[0]
    intervals = {year: running_mean(RUNS[:year], 2) for year in range(first, len(RUNS))}
    held = [low <= RUNS[year] <= high for year, (low, _, high) in intervals.items()]
    assert f"in {len(held)} past years that interval held {np.mean(held):.0%}" in said(results)
    errors = [np.log(median / RUNS[year]) for year, (_, median, _) in intervals.items()]
    assert results.model_ranking.set_index("model")["bias"]["Short"] == pytest.approx(np.exp(np.mean(errors)) - 1)


def test_a_blank_row_for_the_coming_year_does_not_make_the_data_newer(results):
    assert results.briefing.data_age.startswith("Forecast Data ends in 2011.")


def test_the_chart_sets_each_years_forecast_beside_its_run(results):
    drawn = chart(results, "Short")
    lines = plotted(drawn)
    assert list(drawn.x) == [*YEARS, 2012]
    assert lines["Observed"][:-1] == pytest.approx(RUNS)
    for year in range(10, len(RUNS) + 1):
        foot = lines["Foot of the band"][year]
        band = [foot, lines["Median forecast"][year], foot + lines["80% interval"][year]]
        assert band == pytest.approx(running_mean(RUNS[:year], 2))


def test_of_many_series_the_largest_lead(tmp_path):
    sizes = {f"Creek {size}": size for size in (3, 7, 1, 5, 2, 6, 4)}
    data = [["Year", *sizes]]
    data += [[year, *(fish * size for size in sizes.values())] for year, fish in zip(YEARS, RUNS, strict=True)]
    models = [MODEL_HEADERS, *([f"{name} mean", "all", name, 2012, "running mean", 2] for name in sizes)]
    count, *sentences = run(tmp_path, {"Forecast Data": data, "Forecast Models": models}).briefing.sentences
    assert count.startswith("7 series")
    for size, sentence in zip((7, 6, 5), sentences[:3], strict=True):
        assert sentence.startswith(f"Creek {size} in 2012: about {about(size * running_mean(RUNS, 2)[1])} ")


def test_an_import_sets_up_the_forecast_for_the_year_after_the_last_run(tmp_path, command):
    source = tmp_path / "runs.csv"
    source.write_text("Year,Run\n" + "".join(f"{year},{fish:.0f}\n" for year, fish in zip(YEARS, RUNS, strict=True)))
    book = shutil.copyfile(shipped.template_path("forecast"), tmp_path / "forecast.xlsx")
    assert command("import", source, book).status == 0
    results = simulate(load(book))
    assert set(results.forecasts["year"]) == {2012}
    assert f"Run in 2012: about {about(running_mean(RUNS, 3)[1])} " in said(results)
