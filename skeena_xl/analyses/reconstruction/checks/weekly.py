"""The checks of the sheets that go week by week: past rates, stock samples, and the fisheries on a run."""

from collections.abc import Mapping, Sequence

import numpy as np

from skeena_xl.analyses.common.methods import number
from skeena_xl.analyses.reconstruction.tables import PASSAGE, RUNS, WEEKLY_FISHERIES
from skeena_xl.analyses.risk.tables.fisheries import weekly_rates
from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.stock_timing import Timing, entering
from skeena_xl.inputs.findings import Cell, Findings, refusal
from skeena_xl.inputs.reading.columns import is_blank
from skeena_xl.inputs.records import Record, Records
from skeena_xl.model.weeks import STAT_WEEKS
from skeena_xl.problems import Caution, suggestion
from skeena_xl.workbook.names import fold

_MUCH_INTERPOLATED = 0.25  # of the run
_ROUNDING = 0.02  # by which shares may miss 1 and go unremarked
_FAR_FROM_WHOLE = 0.1  # by which they must miss it to be a caution, and not a note


def past_rates(year: Record, weeks_fished: int, findings: Findings) -> dict[int, float]:
    """Returns a year's rates on Past Rates, which must have one for each week that any year has."""
    rates = weekly_rates(year)
    if not rates or len(rates) < weeks_fished:
        raise NoAnswer("a weekly rate is unknown (type 0 for a week that was not fished)", kind="weekly-rate-unknown")
    if year["alaska"] is None or year["in_river"] is None:
        message = f"{year.name} has no Alaska or in-river rate, so its total is blank."
        findings.note(year.cell("alaska"), message, "total-rate-blank")
    return rates


def check_total_exploitation(year: Record, total: float) -> None:
    """Refuses a year whose rates catch more than the whole run."""
    if total > 1:
        raise refusal(
            year.cell("in_river"),
            f"exploitation in {year.name} comes to {total:.2f}. Check its rates.",
            "over-exploited",
        )


def sampled_abundance(sample: Record, passage: Records) -> float:
    """Returns a stock's abundance in the week of a sample, which must have a row on Weekly Passage."""
    week = passage.find(sample["year"], sample["week"])
    if week is None:
        message = f"{PASSAGE.name} has no row for {sample['year']}, week {sample['week']}. Add one; it may be blank."
        raise refusal(sample.cell("week"), message, "no-passage")
    return entering(number(sample["share"]), number(week["escapement"]), number(week["rate"]))


def check_unsampled_weeks(
    abundance: Mapping[int, float], timing: Timing, cell: Cell, subject: str, findings: Findings
) -> list[Caution]:
    """Notes the weeks within a season that have no sample, and returns a caution if much of the run is in them."""
    sampled = [week for week, value in abundance.items() if not np.isnan(value)]
    gaps = [week for week in STAT_WEEKS if sampled[0] < week < sampled[-1] and week not in sampled]
    if not gaps:
        return []
    listed = ", ".join(map(str, gaps))
    kind = {1: "week-interpolated", 2: "two-weeks-interpolated"}.get(len(gaps), "weeks-interpolated")
    findings.note(cell, f"{subject} lacks week {listed}, which is interpolated.", kind)
    share = timing.share_in(gaps)
    if share > _MUCH_INTERPOLATED:
        return [Caution(f"{share:.0%} of its run is in weeks that were not sampled.", "much-interpolated")]
    return []


def check_sum_of_shares(shares: Mapping[int, float], cell: Cell, subject: str, findings: Findings) -> list[Caution]:
    """Notes shares of a stock's own run that nearly sum to 1, and returns a caution if they are far from it."""
    total = np.nansum(list(shares.values()))
    miss = abs(total - 1)
    rescaled = f"sums to {total:.3f} and is rescaled. Shares of samples need {PASSAGE.name}."
    if miss >= _FAR_FROM_WHOLE:
        return [Caution(f"It {rescaled}", "shares-rescaled")]
    if miss > _ROUNDING:
        findings.note(cell, f"{subject} {rescaled}", "shares-rescaled")
    return []


def check_runs_are_listed(fisheries: Records, runs: Records) -> None:
    """Refuses a fishery on a run that is not on Weekly Runs."""
    for fishery in fisheries:
        if not runs.find(fishery["run"]):
            hint = suggestion(fishery["run"], [run.name for run in runs]) or " Add it."
            raise refusal(fishery.cell("run"), f'"{fishery["run"]}" is not on {RUNS.name}.{hint}', "unknown-run")


def fisheries_on(run: Record, fisheries: Records) -> Sequence[Record]:
    """Returns a run's rows on Weekly Fisheries, if nothing that is needed to rebuild it is missing."""
    rows = [row for row in fisheries if fold(row["run"]) == fold(run.name)]
    if run["spawners"] is None or not rows or any(map(_has_gap_code, rows)):
        raise NoAnswer(f"its spawners, or its rates on {WEEKLY_FISHERIES.name}, are missing", kind="run-incomplete")
    return rows


def _has_gap_code(row: Record) -> bool:
    """A blank week was not fished, but a code such as UNK means that its rate is unknown."""
    return any(
        value is None and not is_blank(row.cells[key].value) for key, value in row.values.items() if key in row.cells
    )
