"""From the rows of Stock Data to each stock's yearly arrays, with what its age columns mean."""

import math
from dataclasses import dataclass

import numpy as np

from skeena_xl.analyses.common.cautions import spans
from skeena_xl.analyses.common.methods import grouped_rows, number
from skeena_xl.analyses.outlook.tables import STOCK_DATA
from skeena_xl.assessment.outlook.brood_table import LEAST_RETURNED
from skeena_xl.assessment.outlook.counts import Counts
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.records import Record
from skeena_xl.model.arrays import Array
from skeena_xl.model.fitted import FITTED_AGES

_SUM_OF_SHARES = 0.03


@dataclass(frozen=True)
class Ages:
    """Each array has a row for each row of the sheet."""

    shares: Array  # (row, age); NaN where they are not whole
    by_brood: bool
    unfinished: Array  # broods whose Recruits hold only the ages that are back


def read_ages(rows: list[Record], findings: Findings) -> Ages:
    """Ages that add up to the row's Recruits are its brood's."""
    keys = [key for key in rows[0].values if key.startswith("age_") and any(row.get(key) is not None for row in rows)]
    amounts = np.array([[number(row.get(key)) for key in keys] for row in rows]).reshape(len(rows), len(keys))
    by_age = np.nan_to_num(amounts) @ np.equal.outer([int(key.split("_")[1]) for key in keys], FITTED_AGES)
    totals, recruits = by_age.sum(axis=1), np.array([number(row.get("recruits")) for row in rows])
    given = totals > 0
    shares = by_age / np.where(given, totals, np.nan)[:, None]
    are_shares = (np.abs(totals - 1) < _SUM_OF_SHARES) | (np.abs(totals - 100) < 100 * _SUM_OF_SHARES)
    is_total = (np.abs(totals - recruits) <= 0.01 * recruits + len(keys)) & ~are_shares & given
    by_brood = bool(2 * is_total.sum() > given.sum())
    # Shares that sum to 1 are whole though some are blank; numbers of fish with a blank among them may not be.
    is_whole = is_total if by_brood else are_shares | np.isfinite(amounts).all(axis=1)
    if not by_brood and (2 * are_shares.sum() > given.sum() or totals.max() < 1 + _SUM_OF_SHARES):
        is_whole = are_shares
    report = findings.note if (is_whole & given).any() else findings.warn
    for index in np.flatnonzero(given & ~is_whole):
        message = f"the ages of {rows[index].name} are incomplete (sum {totals[index]:.6g}), so they are not used."
        report(rows[index].cell(keys[0]), message, kind="incomplete-ages")
    shares[~is_whole] = np.nan
    unfinished = _unfinished(rows, shares, findings) if by_brood else np.zeros(len(rows), bool)
    shares[unfinished] = np.nan
    return Ages(shares, by_brood, unfinished)


def _unfinished(rows: list[Record], shares: Array, findings: Findings) -> Array:
    """They have no fish at the ages that come after the last count, though those ages usually matter."""
    years = np.array([row["year"] for row in rows])
    last_count = max((row["year"] for row in rows if row["spawners"] is not None), default=years[-1])
    oldest_back = np.where(shares > 0, FITTED_AGES, 0).max(axis=1, keepdims=True)
    to_come = (years[:, None] + FITTED_AGES > last_count) & (oldest_back < FITTED_AGES)
    unfinished = np.isfinite(shares[:, 0]) & (to_come @ np.nanmean(shares, axis=0) > 1 - LEAST_RETURNED)
    if unfinished.any():
        first, broods = rows[unfinished.argmax()], spans(years[unfinished].tolist())
        message = f"{first['stock']}: the Recruits of {broods} lack their older ages, so are left out as unfinished."
        findings.warn(first.cell("recruits"), message, kind="unfinished-broods")
    return np.asarray(unfinished)


_AGREEMENT = 0.05  # between two ways of giving one year's run


@dataclass(frozen=True, eq=False)
class StockData:
    counts: Counts  # with no assumed ages and no choice of broods yet
    trend_spawners: Array | None
    cell: Cell


def read_series(scenario: Scenario, findings: Findings) -> list[StockData] | None:
    if any(problem.sheet == scenario[STOCK_DATA].corner.sheet for problem in findings.problems):
        return None
    if scenario.located[STOCK_DATA].counts_females:
        message = "these spawners are headed as females alone, but runs and status are of both sexes. Give both sexes."
        findings.refuse(next(iter(scenario[STOCK_DATA])).cell("spawners"), message, kind="females-alone")
    return [_series(rows, findings) for rows in grouped_rows(scenario[STOCK_DATA], "stock")]


def _series(rows: list[Record], findings: Findings) -> StockData:
    first = rows[0]["year"]
    at = np.array([row["year"] - first for row in rows])

    def by_year(values: list[float] | Array, blank: float = math.nan) -> Array:
        filled = np.full((at[-1] + 1, *np.shape(values)[1:]), blank)
        filled[at] = values
        return filled

    spawners, run = np.array([_spawners_and_run(row, findings) for row in rows]).T
    ages = read_ages(rows, findings)
    recruits = by_year(np.where(ages.unfinished, np.nan, [number(row.get("recruits")) for row in rows]))
    trend, shares = by_year([number(row.get("trend_spawners")) for row in rows]), by_year(ages.shares)
    use, nothing = by_year([row.get("use") is not False for row in rows], 1).astype(bool), np.full(shares.shape, np.nan)
    of_runs, of_broods = (nothing, shares) if ages.by_brood else (shares, nothing)
    counts = Counts(rows[0]["stock"], first, by_year(spawners), by_year(run), recruits, use, of_runs, of_broods, ())
    return StockData(counts, trend if np.isfinite(trend).any() else None, rows[0].cell("stock"))


def _spawners_and_run(row: Record, findings: Findings) -> tuple[float, float]:
    """Run comes first, then Catch, then Exploitation. Any two of them with spawners give the rest."""
    spawners, run, catch, rate = (number(row.get(key)) for key in ("spawners", "run", "catch", "exploitation"))
    ways = {"Run": run, "Catch": spawners + catch, "Exploitation": spawners / (1 - rate) if rate < 1 else math.nan}
    known = {name: value for name, value in ways.items() if not math.isnan(value)}
    (source, run), *others = known.items() or [("Run", math.nan)]
    for name, other in others:
        if abs(other - run) > _AGREEMENT * run + 1:
            message = f"{row.name}: {name} implies a run of {other:,.0f}, and {source} one of {run:,.0f}."
            findings.warn(row.cell(name.lower()), f"{message} {source} is used.", kind=f"{source.lower()}-is-used")
    if run < spawners * (1 - _AGREEMENT):
        message = (
            f"{row.name}: the Run of {run:,.0f} is less than its {spawners:,.0f} spawners, which it should include."
        )
        findings.warn(row.cell("run"), f"{message} It is taken as missing.", kind="run-under-spawners")
        run = math.nan
    return spawners, run
