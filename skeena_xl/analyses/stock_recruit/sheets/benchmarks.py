"""The stock-recruit analysis's benchmarks with intervals, under each stock's own choices."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from skeena_xl.analyses.common.cautions import cautioned
from skeena_xl.analyses.common.methods import noting
from skeena_xl.analyses.common.posterior_columns import BENCHMARK_LAYOUT, benchmark_rows
from skeena_xl.analyses.stock_recruit.checks.reference_sources import Source
from skeena_xl.assessment import benchmarks
from skeena_xl.assessment.benchmarks import Choices
from skeena_xl.assessment.stock_recruit import RickerFit
from skeena_xl.inputs.findings import Cell, Findings, refusal
from skeena_xl.inputs.records import Record
from skeena_xl.results.tables import ResultTable, from_rows

_SEED, _DRAWS = 2010, 5000  # every stock starts from the seed, so that none depends on the others or on their order


def choices_of(details: Record | None, bias_correction: bool) -> Choices:
    """From a stock's row on Stocks, if it has one."""
    if details is None:
        return Choices(bias_correction=bias_correction)
    median, log_sd = details["smax_median"], details["smax_log_sd"]
    if (median is None) != (log_sd is None):
        message = f"{details.name} has half of a prior on Smax. Give both its median and its SD, or neither."
        raise refusal(details.cell("smax_median" if median is None else "smax_log_sd"), message)
    prior = None if median is None else (median, log_sd)
    return Choices(details["model"], details["smax_cap"], prior, bias_correction, details["generation"])


def stock_rows(
    name: str, cell: Cell, years: Sequence[int], fit: RickerFit, source: Source, choices: Choices, findings: Findings
) -> list[dict[str, Any]]:
    """The least-squares fit has warnings of its own, so these cautions are warnings only where a choice was made."""
    if not source.adults:
        if replace(choices, bias_correction=False) != Choices():
            findings.warn(cell, f"{name}: its recruits are juveniles, so its choices for benchmarks are not used.")
        return []
    broods = years, fit.spawners, fit.recruits * (source.female_share or 1)
    fits = [benchmarks.long_term(*broods, choices, np.random.default_rng(_SEED), _DRAWS), None]
    with noting(findings, cell, name):
        fits[1] = benchmarks.recent(*broods, choices, np.random.default_rng(_SEED), _DRAWS)
    for productivity, draws in zip(("long-term", "recent"), fits, strict=True):
        if draws:
            own = [caution for caution in draws.cautions if caution not in source.doubts_of_a]
            draws.cautions[:] = [*source.doubts_of_a, *own]
            if choices != Choices():
                cautioned(findings, cell, f"{name}, at {productivity} productivity", own)
    return benchmark_rows(name, *fits)


def benchmark_table(rows: Sequence[dict[str, Any]], bias_correction: bool) -> ResultTable:
    curve = "mean curve (bias-corrected)" if bias_correction else "median curve (no bias correction)"
    about = f"Of the {curve}. Smsy, Sgen and Umsy are among the cases in which the stock can replace itself."
    subject = "at long-term and recent productivity"
    return ResultTable(
        "Ricker Benchmarks", subject, about, from_rows(rows, *BENCHMARK_LAYOUT), 3, key_figures=("median",)
    )
