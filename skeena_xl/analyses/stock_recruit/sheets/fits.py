"""The result sheets of the stock-recruit analysis."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from skeena_xl.analyses.common.cautions import CAUTION, cautioned
from skeena_xl.analyses.common.methods import answers, each_row, grouped_rows
from skeena_xl.analyses.common.posterior_columns import percentile_layout, percentile_row
from skeena_xl.analyses.stock_recruit.checks.reference_sources import Source, inherited_doubts, mixed_parameters
from skeena_xl.analyses.stock_recruit.checks.usable_broods import usable_broods
from skeena_xl.analyses.stock_recruit.sheets.benchmarks import benchmark_table, choices_of, stock_rows
from skeena_xl.analyses.stock_recruit.tables import BENCHMARK_SETTINGS, BROODS, SOURCES, STOCKS
from skeena_xl.assessment import NoAnswer, ricker_doubts
from skeena_xl.assessment.posterior import Distribution
from skeena_xl.assessment.stock_recruit import Parameters, RickerFit, fit_ricker, reference_points, ricker_posterior
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Cell, Findings, refusal
from skeena_xl.inputs.records import Record
from skeena_xl.model import ricker
from skeena_xl.problems import suggestion
from skeena_xl.results import plots
from skeena_xl.results.rows import Sheets
from skeena_xl.results.tables import ANY_SIZE, COUNT, SCIENTIFIC, SHARE, TEXT, YEAR, ChartSheet, ResultTable, from_rows
from skeena_xl.workbook.chart import Chart
from skeena_xl.workbook.names import fold

POINT_LABELS = {
    "equilibrium": "Unfished equilibrium",
    "target": "Target",
    "limit": "Limit",
    "smsy": "Smsy",
    "sgen": "Sgen",
}
_CURVE_PERCENTS = np.linspace(2, 98, 25)

_FIT_LAYOUT = (
    ("stock", "Stock", TEXT), ("stage", "Recruits are", TEXT), ("broods", "Broods used", COUNT),
    ("left_out", "Broods left out", COUNT), ("first_brood", "First brood", YEAR), ("last_brood", "Last brood", YEAR),
    ("a", "a (ln alpha)", SHARE), ("a_se", "SE of a", SHARE), ("b", "b (beta)", SCIENTIFIC),
    ("b_se", "SE of b", SCIENTIFIC), ("p_value", "P of b", SHARE), ("sigma", "Residual SD", SHARE),
    ("smax", "Smax", ANY_SIZE), ("rmax", "Median Rmax", ANY_SIZE), ("mean_rmax", "Mean Rmax", ANY_SIZE),
    *((key, label, ANY_SIZE) for key, label in POINT_LABELS.items()), CAUTION, ("umsy", "Umsy", SHARE),
)  # fmt: skip
_SPREAD_LAYOUT = (
    ("quantity", "Quantity", TEXT), *percentile_layout(ANY_SIZE),
    ("p_undefined", "P(stock cannot replace itself)", SHARE), CAUTION,
)  # fmt: skip


@dataclass(frozen=True)
class StockFit:
    name: str
    cell: Cell
    years: list[int]
    left_out: int
    fit: RickerFit
    source: Source


def stock_recruit_sheets(scenario: Scenario, findings: Findings) -> Sheets:
    groups = grouped_rows(scenario[BROODS], "stock")
    names = [rows[0]["stock"] for rows in groups]
    for row in scenario[STOCKS]:
        if fold(row.name) not in map(fold, names):
            raise refusal(row.cell("stock"), f'"{row.name}" has no rows on {BROODS.name}.{suggestion(row.name, names)}')
    items = [(rows[0].cell("stock"), rows[0]["stock"], rows) for rows in groups]
    females = scenario.located[BROODS].counts_females
    stocks = answers(
        items, lambda rows: _stock(rows, scenario[STOCKS].find(rows[0]["stock"]), females, findings), findings
    )
    sources = {fold(stock.name): stock.source for stock in stocks}

    def mixed(row: Record) -> tuple[str, dict[str, Distribution], list[str]]:
        parameters, female_share = mixed_parameters(row, sources, names)
        return row.name, parameters.reference_points(female_share), inherited_doubts(row, sources)

    mixes = answers(each_row(scenario[SOURCES]), mixed, findings)
    posteriors = [
        row for stock in stocks for row in _spreads("stock", stock.name, _posteriors(stock.source), stock.source.doubts)
    ]
    references = [row for name, points, doubts in mixes for row in _spreads("name", name, points, doubts)]
    charts = [chart for stock in stocks for chart in _stock_charts(stock)]
    charts += [
        _cumulative(f"{name}: reference points", {k: points[k] for k in ("target", "limit")})
        for name, points, _ in mixes
    ]
    undefined = "Percentiles are among the cases in which the stock can replace itself."
    return [
        ResultTable("Ricker Fits", "by least squares", "ln(R / S) = a - b S. Spawners are in the stock's own units.",
                    from_rows([_fit_row(stock) for stock in stocks], *_FIT_LAYOUT), key_figures=("a", "smax", "smsy")),
        ResultTable("Ricker Posteriors", "by Bodtker's Bayesian grid", undefined,
                    from_rows(posteriors, ("stock", "Stock", TEXT), *_SPREAD_LAYOUT), 2, key_figures=("p50",)),
        ResultTable("Reference Points", "from the sources chosen",
                    f"Target and limit are 0.4 and 0.2 of the unfished equilibrium. {undefined}",
                    from_rows(references, ("name", "Name", TEXT), *_SPREAD_LAYOUT), 2, key_figures=("p50",)),
        _benchmarks(scenario, stocks, findings),
        ChartSheet("Ricker Charts", "fits and reference points", "The curves are medians.", charts),
    ]  # fmt: skip


def _stock(rows: list[Record], details: Record | None, females: bool, findings: Findings) -> StockFit:
    name, cell, given = rows[0]["stock"], rows[0].cell("stock"), details.values if details else {}
    of_broods: list[str] = []  # which are warned of as they are found
    broods = usable_broods(rows, given.get("last_brood"), findings, of_broods)
    fit = fit_ricker([brood.spawners for brood in broods], [brood.recruits for brood in broods])
    years, adults, share = (
        [brood.year for brood in broods],
        given.get("stage") != "juveniles",
        given.get("female_share"),
    )
    of_a = ricker_doubts.influence_doubts(fit, years, adults, share or 1)
    if females and adults and share is None:
        of_a.append(
            "Its spawners are effective females, but are taken as both sexes, so Smsy and Sgen are wrong. "
            f"Give its Female share on {STOCKS.name}."
        )
    if adults and np.exp(fit.a) * (share or 1) <= 1:
        of_a.append("By this fit it cannot replace itself, so it has no Smsy or Sgen.")
    doubts = of_a + ricker_doubts.slope_doubts(fit)
    posterior: Parameters | None = None
    try:
        posterior = ricker_posterior(fit)
    except NoAnswer as reason:
        doubts.append(f"It has no Bayesian result: {reason}.")
    else:
        doubts += ricker_doubts.bound_doubts(fit)
    cautioned(findings, cell, name, doubts)
    source = Source(posterior, adults, share, of_broods + of_a, of_broods + doubts)
    return StockFit(name, cell, years, len(rows) - len(broods), fit, source)


def _benchmarks(scenario: Scenario, stocks: Sequence[StockFit], findings: Findings) -> ResultTable:
    corrected, rows = scenario[BENCHMARK_SETTINGS]["bias_correction"], []
    for stock in stocks:
        choices = choices_of(scenario[STOCKS].find(stock.name), corrected)
        rows += stock_rows(stock.name, stock.cell, stock.years, stock.fit, stock.source, choices, findings)
    return benchmark_table(rows, corrected)


def _fit_row(stock: StockFit) -> dict[str, Any]:
    fit, line, source = stock.fit, stock.fit.line, stock.source
    values = (
        *(stock.name, "adults" if source.adults else "juveniles", line.points, stock.left_out),
        *(stock.years[0], stock.years[-1], fit.a, line.standard_errors[0], fit.b, line.standard_errors[1]),
        *(line.p_values[1], line.residual_sd, fit.smax, fit.rmax, fit.mean_rmax),
    )
    points = reference_points(fit.a, fit.smax, source.female_share or 1) if source.adults else {}
    if source.adults:
        points["umsy"] = ricker.umsy(fit.a + np.log(source.female_share or 1))
    row = dict(zip((key for key, _, _ in _FIT_LAYOUT), values, strict=False))
    return row | {key: float(value) for key, value in points.items()} | {"caution": " ".join(source.doubts)}


def _posteriors(source: Source) -> dict[str, Distribution]:
    if source.posterior is None:
        return {}
    points = source.posterior.reference_points(source.female_share or 1) if source.adults else {}
    return {"a": source.posterior.a_alone, "Smax": source.posterior.smax_alone, **points}


def _spreads(key: str, name: str, quantities: dict[str, Distribution], doubts: Sequence[str]) -> list[dict[str, Any]]:
    return [
        {key: name, "quantity": POINT_LABELS.get(quantity, quantity), **percentile_row(each.percentiles())}
        | ({"p_undefined": each.share_undefined} if quantity in POINT_LABELS else {})
        | {"caution": " ".join(doubts)}
        for quantity, each in quantities.items()
    ]


def _stock_charts(stock: StockFit) -> list[Chart]:
    fit, along = stock.fit, np.linspace(0, 1.1 * stock.fit.spawners.max(), 40)
    sets: Any = [
        ("Broods", fit.spawners, fit.recruits, "points"),
        ("Ricker curve", along, ricker.recruits(along, fit.a, fit.b), "line"),
    ]
    charts = [
        plots.scatter(f"{stock.name}: recruits", ("Spawners", "Recruits"), sets, x_format=COUNT, x_range=(0, None))
    ]
    if stock.source.posterior:
        charts.append(_cumulative(f"{stock.name}: posterior of Smax", {"Smax": stock.source.posterior.smax_alone}))
    return charts


def _cumulative(title: str, quantities: dict[str, Distribution]) -> Chart:
    sets: Any = [
        (POINT_LABELS.get(name, name), each.percentiles(_CURVE_PERCENTS), _CURVE_PERCENTS / 100, "line")
        for name, each in quantities.items()
    ]
    axes = "Spawners", "Probability of a lower value"
    return plots.scatter(title, axes, sets, x_format=COUNT, x_range=(0, None), y_format="0.0", y_range=(0, 1))
