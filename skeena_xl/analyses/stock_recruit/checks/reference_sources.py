"""Pairs an a from one source with an Smax from another, in one kind of spawners."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from skeena_xl.assessment import NoAnswer, bayesian_pr
from skeena_xl.assessment.posterior import Distribution
from skeena_xl.assessment.stock_recruit import Parameters
from skeena_xl.inputs.findings import refusal
from skeena_xl.inputs.records import Record
from skeena_xl.problems import suggestion
from skeena_xl.workbook.names import fold

_A_SOURCES = (("a_stock",), ("a_low", "a_high"))
_SMAX_SOURCES = (("smax_stock",), ("smax_median", "smax_log_sd"), ("pr_total", "smolt_weight"))


@dataclass(frozen=True)
class Source:
    """A fitted stock."""

    posterior: Parameters | None
    adults: bool
    female_share: float | None  # None: its spawners are of both sexes
    doubts_of_a: Sequence[str] = ()
    doubts: Sequence[str] = ()  # all of them, since each bears on Smax


def inherited_doubts(row: Record, fitted: Mapping[str, Source]) -> list[str]:
    """Those of the stocks that a row of Reference Sources draws on."""
    for_a, for_smax = row["a_stock"], row["smax_stock"]
    doubts = {for_a: fitted[fold(for_a)].doubts_of_a} if for_a else {}
    doubts |= {for_smax: fitted[fold(for_smax)].doubts} if for_smax else {}
    return [f"{name}: {' '.join(each)}" for name, each in doubts.items() if each]


def mixed_parameters(row: Record, fitted: Mapping[str, Source], names: Sequence[str]) -> tuple[Parameters, float]:
    """The pairs that one row of Reference Sources asks for, and the female share that goes with them."""
    _check_one(row, _A_SOURCES, "a: a stock, or a lowest and a highest a")
    _check_one(row, _SMAX_SOURCES, "Smax: a stock, a median and its SD, or a PR and a smolt weight")
    for_a, for_smax = (_stock(row, column, fitted, names) for column in ("a_stock", "smax_stock"))
    if for_a and not for_a.adults:
        raise refusal(row.cell("a_stock"), f"{row['a_stock']} has juvenile recruits, and a must be of adults.")
    shares = [stock.female_share for stock in (for_a, for_smax) if stock] + [row["female_share"]] * bool(
        row["female_share"]
    )
    if len({share is None for share in shares}) > 1 or (row["pr_total"] and not any(shares)):
        message = f"{row.name} mixes effective females with spawners of both sexes. Give each source a female share."
        raise refusal(row.cell("female_share"), message)
    female_share = row["female_share"] or next(iter(shares), None) or 1.0
    a, smax = (stock.posterior if stock else None for stock in (for_a, for_smax))
    if a and a is smax:
        return a, female_share  # from one fit the two are correlated, so they stay paired
    return Parameters.independent(
        a.a_alone if a else _uniform(row), smax.smax_alone if smax else _lognormal(row)
    ), female_share


def _check_one(row: Record, options: Sequence[Sequence[str]], wanted: str) -> None:
    begun = [columns for columns in options if any(row[column] is not None for column in columns)]
    if len(begun) != 1 or any(row[column] is None for column in begun[0]):
        raise refusal(row.cell((begun or options)[-1][0]), f"{row.name} needs just one source for {wanted}.")


def _stock(row: Record, column: str, fitted: Mapping[str, Source], names: Sequence[str]) -> Source | None:
    if (name := row[column]) is None:
        return None
    if fold(name) not in map(fold, names):
        raise refusal(row.cell(column), f'"{name}" is not a stock on Broods.{suggestion(name, names)}')
    if fold(name) not in fitted or fitted[fold(name)].posterior is None:
        raise NoAnswer(f"{name} has no Bayesian fit")
    return fitted[fold(name)]


def _uniform(row: Record) -> Distribution:
    if row["a_low"] > row["a_high"]:
        raise refusal(row.cell("a_low"), f"the lowest a, {row['a_low']:g}, is above the highest. Swap them.")
    return Distribution.uniform(row["a_low"], row["a_high"])


def _lognormal(row: Record) -> Distribution:
    if row["smax_median"]:
        return Distribution.lognormal(row["smax_median"], row["smax_log_sd"])
    pr = bayesian_pr.mean_of_years(row["pr_total"], row["pr_years"], bayesian_pr.PR_LOG_SD)
    weight = bayesian_pr.mean_of_years(row["smolt_weight"], row["weight_years"], bayesian_pr.WEIGHT_LOG_SD)
    return bayesian_pr.smax(pr, weight).distribution()
