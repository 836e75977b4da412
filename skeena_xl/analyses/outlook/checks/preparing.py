"""Checks the outlook's inputs, fits the stocks, and builds the model that projects them."""

import math
import re
from dataclasses import dataclass

import numpy as np

from skeena_xl.analyses.outlook.checks import base_plan
from skeena_xl.analyses.outlook.checks.counts import read_stock_data
from skeena_xl.analyses.outlook.checks.stocks import ListedStock, stock_of
from skeena_xl.analyses.outlook.tables import AUTOMATIC, OUTLOOK_SETTINGS, STOCK_DATA, STOCK_INFO
from skeena_xl.analyses.risk.checks import additions, building
from skeena_xl.analyses.risk.checks.model import MOST_LAKE_TRIALS, MOST_LAKE_YEAR_TRIALS
from skeena_xl.analyses.risk.checks.plans import build_fishing, later_fishing
from skeena_xl.analyses.risk.tables.biology import BIOLOGY_SETTINGS, CHANGES
from skeena_xl.analyses.risk.tables.lakes import MOST_LAKES
from skeena_xl.analyses.risk.tables.plan import TIMING_CURVES
from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.outlook.projecting import as_biology, as_lake
from skeena_xl.assessment.outlook.starting import Start, start_from
from skeena_xl.assessment.outlook.track_record import usual_origins
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.records import Records
from skeena_xl.model import weeks
from skeena_xl.model.distributions import Uncertain
from skeena_xl.model.fitted import FITTED_AGES
from skeena_xl.model.fitted_model import FittedModel, FittedPopulation
from skeena_xl.model.inputs import STATUS_YEAR, Benchmarks, Model, Sampling
from skeena_xl.problems import suggestion
from skeena_xl.workbook.names import fold, matching

_MOST_ORIGINS = 40
_PRP_SHARE = 0.1  # of Smax, as in the report, for a stock with no lower benchmark
_FRY_PER_SPAWNER = BIOLOGY_SETTINGS.entries_by_name[fold("outplant_fry_per_spawner")].shipped["value"]


@dataclass(frozen=True)
class Outlook:
    stocks: list[ListedStock]
    last_year: int  # of the counts
    origins: list[int]
    model: Model | None  # None if no stock can be projected


def prepare(scenario: Scenario, findings: Findings) -> Outlook | None:
    series, settings = scenario.once(read_stock_data, (STOCK_DATA,), findings), scenario[OUTLOOK_SETTINGS]
    names = [each.counts.name for each in series or ()]
    ages = _assumed_ages(settings, findings)
    for table, column in ((STOCK_INFO, "stock"), (TIMING_CURVES, "lake"), (CHANGES, "lake")) if series else ():
        for row in (each for each in scenario[table] if each.get(column) and not matching(each[column], names)):
            hint = suggestion(row[column], names) or " Correct it, or delete the row."
            findings.refuse(
                row.cell(column), f'"{row[column]}" has no rows on {STOCK_DATA.name}.{hint}', kind="unknown-stock"
            )
    additions.check_plan_sheets(scenario, findings)
    if findings.problems or series is None:
        return None
    every = (stock_of(scenario, each, ages) for each in series)
    stocks = [stock for stock in every if stock.info["include"]]
    last_year = max((year for stock in stocks for year in stock.counts.counted()), default=0)
    _check_stocks(scenario, stocks, last_year, findings)
    origins = _origins(settings, last_year, findings)
    if findings.problems:
        return None
    counts = tuple(stock.counts for stock in stocks)
    start = scenario.cache.get(start_from, counts, lambda: start_from(counts, last_year))
    model = _model(scenario, stocks, start, findings) if start else None
    return Outlook(stocks, last_year, origins, model)


def _assumed_ages(settings: Records, findings: Findings) -> tuple[float, ...]:
    shares = [settings[f"assumed_age_{age}"] or 0.0 for age in FITTED_AGES]
    if abs(sum(shares) - 1) > 0.005:
        message = f"the assumed ages sum to {sum(shares):.4g}. Make them sum to 1."
        findings.refuse(settings.row("assumed_age_4").cell("value"), message, kind="ages-sum")
    return tuple(share / (sum(shares) or 1) for share in shares)


def _check_stocks(scenario: Scenario, stocks: list[ListedStock], last_year: int, findings: Findings) -> None:
    corner = scenario[STOCK_DATA].corner
    if not last_year:
        findings.refuse(
            corner,
            "no stock that is included has a count of spawners. Give some, or set Include to yes.",
            kind="no-spawners",
        )
    if len(stocks) > MOST_LAKES:
        findings.refuse(
            corner,
            f"there are {len(stocks)} stocks, past the limit of {MOST_LAKES}. Split them.",
            kind="too-many-stocks",
        )
    for row in scenario[STOCK_INFO]:
        for low, high in (("first_brood", "last_brood"), ("lower_benchmark", "upper_benchmark")):
            if (row[low] or 0) > (row[high] or math.inf):
                findings.refuse(
                    row.cell(low),
                    f"{low} for {row.name} is {row[low]:g}, above its {high}. Correct one.",
                    kind="low-above-high",
                )
    for stock in stocks if not findings.problems else ():
        given = [key for key in ("lower_benchmark", "upper_benchmark") if stock.info[key]]
        if len(given) == 1 and stock.benchmarks[0] is None:
            message = f"{stock.name} has no fit to give its other benchmark. Give both, or neither."
            findings.refuse(scenario[STOCK_INFO].row(stock.name).cell(given[0]), message, kind="one-benchmark")


def _origins(settings: Records, last_year: int, findings: Findings) -> list[int]:
    text, cell = fold(settings["hindcast_origins"] or "none"), settings.row("hindcast_origins").cell("value")
    if text in (AUTOMATIC, "auto", "none", "no"):
        return usual_origins(last_year) if text.startswith("auto") else []
    years = sorted({int(year) for year in re.findall(r"\d{4}", text)})
    if not years or re.sub(r"\d{4}|[,;]|and", "", text) or len(years) > _MOST_ORIGINS:
        remedy = f"Type up to {_MOST_ORIGINS} years with a comma and a space between, or automatic, or none."
        findings.refuse(cell, f'hindcast_origins is "{settings["hindcast_origins"]}". {remedy}', kind="bad-origins")
    elif last_year and years[-1] >= last_year:
        findings.refuse(
            cell,
            f"there is no count after {years[-1]} to judge a forecast by. Use years before {last_year}.",
            kind="late-origin",
        )
    return years


def _model(scenario: Scenario, stocks: list[ListedStock], start: Start, findings: Findings) -> Model | None:
    settings, stocks = scenario[OUTLOOK_SETTINGS], [stock for stock in stocks if stock.name in start.stocks]
    years = max(settings["years"] or STATUS_YEAR, *(3 * stock.generation - 1 for stock in stocks))
    most = min(MOST_LAKE_YEAR_TRIALS // (len(stocks) * years), MOST_LAKE_TRIALS // len(stocks))
    if settings["trials"] > most:
        message = f"trials is {settings['trials']:,}, past the limit for {len(stocks)} stocks. Use {most:,} or fewer."
        findings.refuse(settings.row("trials").cell("value"), message, kind="too-many-trials")
        return None
    model = FittedModel(
        lakes=tuple(_lake(scenario, stock, start) for stock in stocks),
        biology=as_biology(start.noise, building.changes(scenario, _FRY_PER_SPAWNER)),
        fishing=build_fishing(scenario, settings),
        later_fishing=later_fishing(scenario, settings),
        prices=building.prices(scenario, settings["discount_rate"]),
        benchmarks=Benchmarks(settings["quasi_extinction_threshold"], _PRP_SHARE, exact_smsy=True),
        sampling=Sampling(settings["trials"], settings["seed"], settings["deterministic"]),
        years=years,
    )
    additions.check_plan(scenario, model, findings)
    return base_plan.applied(scenario, model, stocks, findings)


def _lake(scenario: Scenario, stock: ListedStock, start: Start) -> FittedPopulation:
    """Its reference points are its long-term benchmarks, with the lower benchmark for the report's PRP."""
    curve = stock.curves.long_term
    central = None if isinstance(curve, NoAnswer) else (float(np.median(curve.ln_alpha)), float(np.median(curve.smax)))
    peak = Uncertain(weeks.position(stock.peak_week[0]), "triangular", stock.info["peak_spread"], -math.inf)
    timing = {
        "peak": peak,
        "timing_sd": Uncertain(stock.info["sd"]),
        "timing_curve": building.timing_curve(scenario, stock.name),
    }
    return as_lake(stock.name, fold(stock.name), start.stocks[stock.name], central, prp=stock.benchmarks[0], **timing)
