"""Pairs an a from one source with an Smax from another, in one kind of spawners."""

from collections.abc import Mapping, Sequence

from skeena_xl.analyses.stock_recruit.checks.stocks import StockFit
from skeena_xl.assessment import NoAnswer, bayesian_pr
from skeena_xl.assessment.posterior import Distribution
from skeena_xl.assessment.stock_recruit import Parameters
from skeena_xl.inputs.findings import refusal, subkind
from skeena_xl.inputs.records import Record
from skeena_xl.problems import suggestion
from skeena_xl.workbook.names import fold

_A_SOURCES = (("a_stock",), ("a_low", "a_high"))
_SMAX_SOURCES = (("smax_stock",), ("smax_median", "smax_log_sd"), ("pr_total", "smolt_weight"))


def inherited_cautions(row: Record, fitted: Mapping[str, StockFit]) -> str:
    """Returns the text of the cautions on the stocks that a row of Reference Sources draws on."""
    by_stock = {}
    if row["a_stock"]:
        by_stock[row["a_stock"]] = fitted[fold(row["a_stock"])].cautions_on_a
    if row["smax_stock"]:
        by_stock[row["smax_stock"]] = fitted[fold(row["smax_stock"])].cautions
    return " ".join(f"{name}: {' '.join(cautions)}" for name, cautions in by_stock.items() if cautions)


def mixed_parameters(row: Record, fitted: Mapping[str, StockFit], names: Sequence[str]) -> tuple[Parameters, float]:
    """Returns the pairs that one row of Reference Sources asks for, and the female share that goes with them."""
    _check_one(row, _A_SOURCES, "a: a stock, or a lowest and a highest a")
    _check_one(row, _SMAX_SOURCES, "Smax: a stock, a median and its SD, or a PR and a smolt weight")
    a_stock = _stock(row, "a_stock", fitted, names)
    smax_stock = _stock(row, "smax_stock", fitted, names)
    if a_stock and not a_stock.adults:
        raise refusal(
            row.cell("a_stock"), f"{row['a_stock']} has juvenile recruits, and a must be of adults.", "juvenile-source"
        )
    female_share = _female_share(row, [stock for stock in (a_stock, smax_stock) if stock])
    a_posterior = a_stock.posterior if a_stock else None
    smax_posterior = smax_stock.posterior if smax_stock else None
    if a_posterior and a_posterior is smax_posterior:
        return a_posterior, female_share  # from one fit the two are correlated, so they stay paired
    a = a_posterior.a_alone if a_posterior else _uniform(row)
    smax = smax_posterior.smax_alone if smax_posterior else _lognormal(row)
    return Parameters.independent(a, smax), female_share


def _female_share(row: Record, stocks: Sequence[StockFit]) -> float:
    """The row's own, or else its first stock's. Every source must count the same kind of spawners."""
    shares = [stock.female_share for stock in stocks]
    if row["female_share"]:
        shares.insert(0, row["female_share"])
    some_count_females = any(shares) or row["pr_total"]  # the Bayesian PR method always does
    if some_count_females and (None in shares or not shares):
        message = f"{row.name} mixes effective females with spawners of both sexes. Give each source a female share."
        raise refusal(row.cell("female_share"), message, "mixed-sexes")
    return next(iter(shares), None) or 1.0


def _check_one(row: Record, options: Sequence[Sequence[str]], wanted: str) -> None:
    begun = [columns for columns in options if any(row[column] is not None for column in columns)]
    if len(begun) != 1 or any(row[column] is None for column in begun[0]):
        last_option = (begun or options)[-1]
        raise refusal(row.cell(last_option[0]), f"{row.name} needs just one source for {wanted}.", "one-source")


def _stock(row: Record, column: str, fitted: Mapping[str, StockFit], names: Sequence[str]) -> StockFit | None:
    name = row[column]
    if name is None:
        return None
    if fold(name) not in map(fold, names):
        raise refusal(row.cell(column), f'"{name}" is not a stock on Broods.{suggestion(name, names)}', "unknown-stock")
    if fold(name) not in fitted or fitted[fold(name)].posterior is None:
        raise NoAnswer(f"{name} has no Bayesian fit", kind=subkind("no-bayesian-fit", name))
    return fitted[fold(name)]


def _uniform(row: Record) -> Distribution:
    if row["a_low"] > row["a_high"]:
        raise refusal(
            row.cell("a_low"), f"the lowest a, {row['a_low']:g}, is above the highest. Swap them.", "low-above-high"
        )
    return Distribution.uniform(row["a_low"], row["a_high"])


def _lognormal(row: Record) -> Distribution:
    if row["smax_median"]:
        return Distribution.lognormal(row["smax_median"], row["smax_log_sd"])
    pr = bayesian_pr.mean_of_years(row["pr_total"], row["pr_years"], bayesian_pr.PR_LOG_SD)
    weight = bayesian_pr.mean_of_years(row["smolt_weight"], row["weight_years"], bayesian_pr.WEIGHT_LOG_SD)
    return bayesian_pr.smax(pr, weight).distribution()
