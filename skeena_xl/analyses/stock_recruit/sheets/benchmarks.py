"""Ricker Benchmarks: each stock's benchmarks with intervals, under its own choices."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from skeena_xl.analyses.common.cautions import cautioned
from skeena_xl.analyses.common.methods import noting
from skeena_xl.analyses.common.posterior_columns import BENCHMARK_LAYOUT, benchmark_rows
from skeena_xl.analyses.stock_recruit.checks.stocks import StockFit, benchmark_choices
from skeena_xl.analyses.stock_recruit.tables import BENCHMARK_SETTINGS, STOCKS
from skeena_xl.assessment import benchmarks, ricker_cautions
from skeena_xl.assessment.benchmarks import REPORTED_DRAWS, REPORTED_SEED, Choices, CurveDraws
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Findings
from skeena_xl.problems import Caution
from skeena_xl.results.tables import ResultTable, from_rows


def at_recent_productivity(stock: str) -> str:
    """Returns the name under which the cautions on a stock's recent benchmarks are kept."""
    return f"{stock}, at recent productivity"


def benchmark_table(
    scenario: Scenario, stocks: Sequence[StockFit], findings: Findings
) -> tuple[ResultTable, dict[str, list[Caution]]]:
    """Returns Ricker Benchmarks, and the cautions that each stock's long-term and recent draws bring of their own."""
    bias_correction = scenario[BENCHMARK_SETTINGS]["bias_correction"]
    rows = []
    cautions = {}
    for stock in stocks:
        choices = benchmark_choices(stock, scenario[STOCKS].find(stock.name), bias_correction, findings)
        if stock.adults:
            long_term, recent = _curves(stock, choices, findings)
            cautions[stock.name] = long_term.cautions
            if recent:
                cautions[at_recent_productivity(stock.name)] = recent.cautions
                recent = _with_cautions_of_fit(recent, stock)
            rows += benchmark_rows(stock.name, _with_cautions_of_fit(long_term, stock), recent)
    curve = "mean curve (bias-corrected)" if bias_correction else "median curve (no bias correction)"
    table = ResultTable(
        "Ricker Benchmarks",
        "at long-term and recent productivity",
        f"Of the {curve}. Smsy, Sgen and Umsy are among the cases in which the stock can replace itself.",
        from_rows(rows, *BENCHMARK_LAYOUT),
        frozen_columns=3,
        key_figures=("median",),
    )
    return table, cautions


def _with_cautions_of_fit(draws: CurveDraws, stock: StockFit) -> CurveDraws:
    no_crowding = ricker_cautions.slope_cautions(stock.fit) if stock.fit.b <= 0 else []
    return replace(draws, cautions=[*stock.cautions_on_a, *no_crowding, *draws.cautions])


def _curves(stock: StockFit, choices: Choices, findings: Findings) -> tuple[CurveDraws, CurveDraws | None]:
    """Draws at long-term productivity, and at recent productivity if the series is long enough."""

    def warned_of(draws: CurveDraws, productivity: str) -> CurveDraws:
        own = [caution for caution in draws.cautions if caution not in stock.cautions_on_a]
        # The least-squares fit has warnings of its own, so these are warnings only where a choice was made.
        if choices != Choices():
            cautioned(findings, stock.cell, f"{stock.name}, at {productivity} productivity", own)
        return replace(draws, cautions=own)

    recruits = stock.fit.recruits * (stock.female_share or 1)
    broods = (stock.years, stock.fit.spawners, recruits, choices)
    random = np.random.default_rng(REPORTED_SEED)
    long_term = warned_of(benchmarks.long_term(*broods, random, REPORTED_DRAWS), "long-term")
    recent = None
    with noting(findings, stock.cell, stock.name):
        random = np.random.default_rng(REPORTED_SEED)
        recent = warned_of(benchmarks.recent(*broods, random, REPORTED_DRAWS), "recent")
    return long_term, recent
