"""Scores the outlook out of sample on real rivers: python benchmarks/rivers.py FOLDER

FOLDER has a Stock Data file for each river named below. Each is cut at each origin, imported into a new workbook and
run, and what the run says is set beside what the rest of the file shows.
"""

import contextlib
import io
import os
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does; it must come before NumPy

import numpy as np
import pandas as pd
from measuring import report, report_range

from skeena_xl import load, simulate
from skeena_xl.analyses.outlook.analysis import OUTLOOK
from skeena_xl.assessment.by_age import as_lognormal, percentiles_of_sum
from skeena_xl.assessment.outlook.projecting import HORIZON, project_at
from skeena_xl.assessment.outlook.starting import naive_of
from skeena_xl.assessment.outlook.track_record import rates_that_followed, score_naive, score_trials
from skeena_xl.cli import main
from skeena_xl.model.fitted import STOCKS_CORRELATION

ORIGINS = {
    "skeena": range(2002, 2023),
    "fraser": range(1995, 2020),
    "alaska_sockeye": range(1998, 2019),
    "washington_chum": range(2000, 2021),
    "central_coast": range(1996, 2017),
}
RETURN_TARGETS = {"skeena": 0.70, "fraser": 0.82, "alaska_sockeye": 0.35}
WITH_AGES_HIDDEN = ("fraser", "alaska_sockeye", "washington_chum")
SPANS = {"2-5": range(2, 6), "6-15": range(6, HORIZON + 1)}


def imported(rows):
    """The scenario of a new outlook workbook, with these rows imported."""
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        rows.to_csv(f"{folder}/counts.csv", index=False)
        with contextlib.redirect_stderr(io.StringIO()) as said:
            main(["new", f"{folder}/outlook.xlsx", "--template", "outlook"])
            assert main(["import", f"{folder}/counts.csv", f"{folder}/outlook.xlsx"]) == 0, said.getvalue()
        return load(f"{folder}/outlook.xlsx", {"hindcast_origins": "none"})


def scores_of_river(path):
    """Three frames: of next year's returns, of later runs, and of the chances of Red."""
    rows = pd.read_csv(path)
    stocks = {stock.name: stock for stock in imported(rows).prepared(OUTLOOK).stocks}
    returns, runs, chances = [], [], []
    for origin in ORIGINS[path.stem]:
        results = simulate(imported(rows[rows["Year"] <= origin]))
        returns += next_returns(results, stocks, origin)
        runs += later_runs(results.model, stocks, origin)
        chances += chances_of_red(results, stocks)
    return [pd.DataFrame(scores).assign(river=path.stem) for scores in (returns, runs, chances)]


def run_in(stock, year):
    return next(iter(stock.counts.run[stock.counts.years == year]), np.nan)


def naive_run(stock, origin):
    return naive_of(stock.counts.up_to(origin).run)


def next_returns(results, stocks, origin):
    """A row for each stock whose run is known, and one for the wild ones among them, added up as the Briefing does."""
    wild = []
    for row in results.outlook.dropna(subset="return_median").itertuples():
        stock = stocks[row.stock]
        facts = {"observed": run_in(stock, origin + 1), "naive": np.exp(naive_run(stock, origin)[0])}
        if np.isfinite(facts["observed"]):
            yield {"of": "stock", "p10": row.return_p10, "median": row.return_median, "p90": row.return_p90, **facts}
            if stock.is_counted_wild:
                wild.append((as_lognormal([row.return_p10, row.return_median, row.return_p90]), facts))
    if wild:
        forecasts, facts = zip(*wild, strict=True)
        low, median, high = percentiles_of_sum(forecasts, STOCKS_CORRELATION)
        yield {"of": "total", "p10": low, "median": median, "p90": high, **pd.DataFrame(facts).sum()}


def later_runs(model, stocks, origin):
    """The workbook's own model, told the fishing that followed."""
    fitted = {lake.name: lake.fitted for lake in model.lakes}
    rates = rates_that_followed([stocks[name].counts for name in fitted], origin)
    logs = np.log(np.maximum(project_at(fitted, model.biology.fitted, rates, model.sampling).returns, 1))
    for index, name in enumerate(fitted):
        naive = naive_run(stocks[name], origin)
        for span, years_ahead in SPANS.items():
            for ahead in years_ahead:
                if (run := run_in(stocks[name], origin + ahead)) > 0:
                    own = score_trials(logs[ahead - 1, index], name, origin, origin + ahead, run)
                    naive_crps = score_naive(naive, name, origin, origin + ahead, run).crps
                    yield {
                        "span": span,
                        "crps": own.crps,
                        "naive": naive_crps,
                        "held": own.is_covered,
                        "bias": own.error,
                    }


def chances_of_red(results, stocks):
    """What came is judged against the benchmarks that the run gave."""
    for row in results.outlook.dropna(subset="p_red").itertuples():
        levels = (None, None) if pd.isna(row.lower) else (row.lower, row.upper)
        came = {status.year: status.status for status in stocks[row.stock].statuses_under(levels)}.get(row.later_year)
        if came in ("Red", "Amber", "Green"):
            yield {"stated": row.p_red, "happened": came == "Red"}


def with_and_without_ages(path):
    """Each stock's Sgen and Red years, from its yearly ages and with them hidden."""
    rows = pd.read_csv(path)
    aged, hidden = (imported(given).prepared(OUTLOOK).stocks for given in (rows, rows.iloc[:, :4]))
    for stock, blind in zip(aged, hidden, strict=True):
        red, red_if_blind = ({s.year for s in each.statuses if s.status == "Red"} for each in (stock, blind))
        ratio = (blind.benchmarks[0] or np.nan) / (stock.benchmarks[0] or np.nan)
        yield {"ratio": ratio, "red": len(red), "missed": len(red - red_if_blind)}


def report_returns(returns):
    returns = returns.dropna().assign(
        bias=lambda rows: np.log(rows["median"].clip(lower=1) / rows["observed"].clip(lower=1)),
        error=lambda rows: rows["bias"].abs(),
        naive=lambda rows: np.log(rows["naive"] / rows["observed"].clip(lower=1)).abs(),
        held=lambda rows: rows["observed"].between(rows["p10"], rows["p90"]),
    )
    groups = returns.groupby(["of", "river"])
    means = groups[["error", "naive", "held", "bias"]].mean().assign(forecasts=groups.size())
    print(means.round(2))
    by_stock = means.loc["stock"]
    for river, target in RETURN_TARGETS.items():
        report(f"Next year's return, {river}: mean absolute error of logs", by_stock["error"][river], target)
    report("The same, for the Skeena's wild total", means["error"]["total", "skeena"], 0.30)
    report("Over a ten-year mean's, mean of the rivers", (by_stock["error"] / by_stock["naive"]).mean(), 0.87)
    report_range("Held by the 80% interval", by_stock["held"].mean(), 0.75, 0.90)


def report_runs(runs):
    means = runs.groupby(["span", "river"]).mean().assign(ratio=lambda rows: rows["crps"] / rows["naive"])
    print(means.round(2))
    for span in SPANS:
        report(f"Runs in years {span}: CRPS over naive, mean of the rivers", means.loc[span]["ratio"].mean(), 1.02)
        report_range("Held by the 80% interval", means.loc[span]["held"].mean(), 0.72, 0.86)


def report_chances(chances):
    means = chances.assign(brier=(chances["stated"] - chances["happened"]) ** 2).groupby("river").mean()
    print(means.round(2))
    report_range("Fraser, Red in three generations: stated chance", means["stated"]["fraser"], 0.35, 1)
    report("Its Brier score", means["brier"]["fraser"], 0.21)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    with ProcessPoolExecutor() as pool:
        by_river = list(pool.map(scores_of_river, [folder / f"{river}.csv" for river in ORIGINS]))
    for reporting, frames in zip(
        (report_returns, report_runs, report_chances), zip(*by_river, strict=True), strict=True
    ):
        reporting(pd.concat(frames))
    hidden = pd.DataFrame([row for river in WITH_AGES_HIDDEN for row in with_and_without_ages(folder / f"{river}.csv")])
    report_range(
        f"Ages hidden, {len(hidden)} stocks: median Sgen over that on yearly ages", hidden["ratio"].median(), 0.8, 1.2
    )
    report(
        f"The share of its {hidden['red'].sum()} Red years that are missed",
        hidden["missed"].sum() / hidden["red"].sum(),
        0.2,
    )
