"""Run timing from stock-identification samples (the 2010 report's Appendix Tables 1-3)."""

from typing import Any

import numpy as np

from skeena_xl.analyses.common.cautions import CAUTION, cautioned
from skeena_xl.analyses.common.methods import answers, grouped_rows, number
from skeena_xl.analyses.reconstruction.tables import METHOD_SETTINGS, PASSAGE, SAMPLES
from skeena_xl.assessment.stock_timing import Timing, entering, stock_timing
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Findings, refusal
from skeena_xl.inputs.records import Record, Records
from skeena_xl.model import weeks
from skeena_xl.results import plots
from skeena_xl.results.rows import Sheets
from skeena_xl.results.tables import SHARE, TEXT, TWO_PLACES, YEAR, ChartSheet, ResultTable, from_rows

_MUCH_INTERPOLATED = 0.25  # of the run
_SHAPE = (("peak_week", "Peak week", TWO_PLACES), ("sd_weeks", "SD (weeks)", TWO_PLACES))
_LAYOUT = (
    ("stock", "Stock", TEXT), ("year", "Year", YEAR), *_SHAPE,
    *((f"week_{week}", f"Week {week}", SHARE) for week in weeks.STAT_WEEKS), CAUTION,
)  # fmt: skip


def stock_timing_sheets(scenario: Scenario, findings: Findings) -> Sheets:
    passage = scenario[PASSAGE]
    weighted_years = {row["year"] for row in passage}

    def one_season(samples: list[Record]) -> dict[str, Any]:
        first = samples[0]
        weighted = first["year"] in weighted_years
        abundance = {row["week"]: _abundance(row, passage) if weighted else number(row["share"]) for row in samples}
        timing = stock_timing(abundance, scenario[METHOD_SETTINGS]["smooth_timing"])
        known = [week for week, value in abundance.items() if not np.isnan(value)]
        subject, total = f"{first['stock']}, {first['year']}", np.nansum(list(abundance.values()))
        doubts = []
        if gaps := [str(week) for week in weeks.STAT_WEEKS if known[0] < week < known[-1] and week not in known]:
            findings.note(first.cell("stock"), f"{subject} lacks week {', '.join(gaps)}, which is interpolated.")
            filled = sum(timing.shares[weeks.STAT_WEEKS.index(int(week))] for week in gaps)
            if filled > _MUCH_INTERPOLATED:
                doubts.append(f"{filled:.0%} of its run is in weeks that were not sampled.")
        if not weighted and abs(total - 1) > 0.02:
            rescaled = f"sums to {total:.3f} and is rescaled. Shares of samples need {PASSAGE.name}."
            if abs(total - 1) < 0.1:
                findings.note(first.cell("stock"), f"{subject} {rescaled}")
            else:
                doubts.append(f"It {rescaled}")
        shares = {f"week_{week}": share for week, share in zip(weeks.STAT_WEEKS, timing.shares, strict=True)}
        row = {"stock": first["stock"], "year": first["year"], "timing": timing, **_shape([timing]), **shares}
        return row | {"caution": cautioned(findings, first.cell("stock"), subject, doubts)}

    seasons = grouped_rows(scenario[SAMPLES], "stock", "year")
    rows = answers([(s[0].cell("stock"), f"{s[0]['stock']}, {s[0]['year']}", s) for s in seasons], one_season, findings)
    means = [
        {"stock": stock, **_shape([row["timing"] for row in rows if row["stock"] == stock])}
        for stock in dict.fromkeys(row["stock"] for row in rows)
    ]
    chart = plots.by_name(
        "Mean peak of each stock",
        ("Stock", "Weeks after week 71"),
        sorted(means, key=lambda row: row["after_71"]),
        "stock",
        {"after_71": "Peak"},
        y_format="0.0",
    )
    about = "Shares of each run entering the fishery. To the right are means over the years, ready for Run Timing."
    beside = from_rows(means, ("stock", "Stock, all years", TEXT), *_SHAPE)
    return [
        ResultTable(
            "Stock Timing",
            "from samples",
            about,
            from_rows(rows, *_LAYOUT),
            2,
            beside=beside,
            beside_gap=0,  # Caution took the gap's place, so that formulas that read the means keep their cells
            key_figures=("peak_week",),
        ),
        ChartSheet("Timing Chart", "from samples", "From Stock Timing.", [chart]),
    ]


def _abundance(sample: Record, passage: Records) -> float:
    week = passage.find(sample["year"], sample["week"])
    if week is None:
        message = f"{PASSAGE.name} has no row for {sample['year']}, week {sample['week']}. Add one; it may be blank."
        raise refusal(sample.cell("week"), message)
    return entering(*map(number, (sample["share"], week["escapement"], week["rate"])))


def _shape(years: list[Timing]) -> dict[str, float]:
    position = round(float(np.mean([timing.mean_position for timing in years])), 9)
    sd = float(np.mean([timing.sd for timing in years]))
    return {"peak_week": weeks.label_at(position), "sd_weeks": sd, "after_71": position - weeks.position(71)}
