"""Stock timing, run size, mark-recapture, fence counts and stream indices."""

import math
from typing import Any

import numpy as np

from skeena_xl.analyses.common.fields import CALENDAR_YEAR
from skeena_xl.analyses.reconstruction.tables import LAG
from skeena_xl.assessment import fence, mark_recapture, stock_timing, weekly_run
from skeena_xl.assessment.escapement_index import escapement_index
from skeena_xl.assessment.trend import count_trend
from skeena_xl.inputs.kinds import FISH, POSITIVE, RATE, Number, YesNo
from udfs.arguments import Argument, FunctionError, by_week, is_gap, paired
from udfs.declaration import or_blank, worksheet_function
from udfs.harvest import EXAMPLE_WEEKS, PEAK, SD, WEEKS

_TAGS = (
    Argument("Tagged fish at large.", POSITIVE),
    Argument("Fish examined, tagged or not.", POSITIVE),
    Argument("Tags seen among them.", FISH),
)


@worksheet_function(
    WEEKS,
    Argument("The stock's share of each week's sample. A blank is a gap.", RATE, "series", gaps=True),
    Argument("The escapement of all stocks in each week. Default: equal.", FISH, "series", gaps=True),
    Argument("The harvest rate that those fish have passed. Default 0.", RATE, "series", gaps=True),
    Argument("TRUE smooths by (a + 2b + c) / 4. Default FALSE.", YesNo()),
    example=(EXAMPLE_WEEKS, [0.1, 0.3, 0.35, 0.2, 0.05]),
)
def SKEENA_STOCK_TIMING(
    stat_weeks: Any, shares: Any, escapement: Any = None, rates: Any = None, smooth: bool = False
) -> Any:
    """A stock's run timing from samples, as a row: its peak week and its SD in weeks.

    A gap inside the season is interpolated.
    """
    escapement = escapement or [1.0] * len(shares)
    rates = rates or [0.0] * len(shares)
    entering = [stock_timing.entering(*week) for week in paired(shares, escapement, rates)]
    timing = stock_timing.stock_timing(by_week(stat_weeks, entering), smooth)
    return [[timing.peak_week, timing.sd]]


@worksheet_function(
    Argument("The escapement past every fishery.", FISH),
    PEAK,
    SD,
    WEEKS,
    Argument("Harvest rates: a row for each week, and a column for each fishery in order.", RATE, "table"),
    Argument("For each fishery, the weeks of travel from the one before.", LAG, "series"),
    Argument("The rate in Alaska, taken first. Default 0.", RATE),
    example=(5047, 71, 1.5, [71, 72, 73], [[0.34, 0], [0.55, 0], [0.56, 0.3]], [0, 2], 0.05),
)
def SKEENA_RUN_SIZE(
    spawners: float, peak_week: float, sd_weeks: float, stat_weeks: Any, rates: Any, lags: Any, alaska_rate: float = 0.0
) -> Any:
    """The total run behind an escapement, as a row: the run, Alaska's catch, then each fishery's catch.

    A blank rate is not fished. The table may also have a row for each fishery, unless it is square.
    """
    columns = rates.T if len(rates) == len(stat_weeks) else rates
    if any(map(is_gap, lags)):
        raise FunctionError("#VALUE!", "lags has a blank")
    fisheries = [weekly_run.Fishery(by_week(stat_weeks, column), lag) for column, lag in paired(columns.tolist(), lags)]
    result = weekly_run.reconstruct(spawners, peak_week, sd_weeks, fisheries, alaska_rate)
    shares_caught = [result.alaska, *(passage.exploitation for passage in result.passages)]
    catches = [share * result.total_run for share in shares_caught]
    return [[result.total_run, *catches]]


@worksheet_function(
    *_TAGS,
    Argument("TRUE gives +/- 1.96 SD, as the Morice memo does, in place of exact binomial limits.", YesNo()),
    example=(764.4, 962, 163),
)
def SKEENA_PETERSEN(marked: float, caught: float, recaptured: float, normal_limits: bool = False) -> Any:
    """Chapman's Petersen estimate, as a row: the estimate, its SD, its 95% limits, and any caution.

    For tag loss, multiply the tags applied by 1 - loss. With no recaptures the upper limit reads "no limit".
    """
    result = mark_recapture.petersen(marked, caught, recaptured, normal_limits=normal_limits)
    return [["no limit" if value == math.inf else value for value in result]]


@worksheet_function(
    *_TAGS,
    Argument("Share of tags lost. Default 0.", RATE),
    Argument("The largest plausible run. Needed only with under 2 recaptures.", POSITIVE),
    example=(784, 962, 163, 0.025),
)
def SKEENA_MARK_RECAPTURE_BAYES(
    marked: float, caught: float, recaptured: float, tag_loss: float = 0.0, largest_run: float | None = None
) -> Any:
    """A Bayesian mark-recapture estimate, as a row: the mode, the median, and the 2.5% and 97.5% points.

    A fifth cell holds a caution, where the prior shapes the result.
    """
    study = marked, caught, recaptured, tag_loss, largest_run
    return [[*mark_recapture.bayesian(*study)[:4], *mark_recapture.bayesian_cautions(*study)]]


@worksheet_function(
    Argument("The year, which decides the rule: Babine's channels opened in 1966.", CALENDAR_YEAR),
    Argument("The fence count less the harvest above it.", FISH),
    Argument("The early, mid and late wild counts: three cells.", FISH, "series"),
    Argument("The count at all enhanced sites.", FISH),
    Argument("The counts below the Fulton and Pinkut weirs: two cells. Default 0.", FISH, "series"),
    Argument("Fry counted from the enhanced rivers, in millions.", Number(0, 1e5)),
    example=(1996, 1703971, [48478, 6400, 115000], 1182946, [400000, 250000], 232.3),
)
def SKEENA_BABINE_ESCAPEMENT(
    brood_year: int,
    escapement: float,
    wild_counts: Any,
    enhanced_count: float,
    below_weirs: Any = (0.0, 0.0),
    enhanced_fry: float = math.nan,
) -> Any:
    """A fence count shared out, as a row: early, mid, late, enhanced, surplus; main-basin and all fry (millions)."""
    if len(wild_counts) != 3 or any(map(is_gap, wild_counts)) or len(below_weirs) != 2:
        raise FunctionError("#VALUE!", "give three wild counts, and two counts below the weirs")
    spawners = fence.share_escapement(
        brood_year, escapement, wild_counts, enhanced_count, np.nan_to_num(below_weirs).tolist()
    )
    fry = fence.fry(brood_year, spawners, enhanced_fry * 1e6)
    millions_of_fry = [or_blank(count / 1e6) for count in fry]
    return [[*spawners, *millions_of_fry]]


@worksheet_function(
    Argument(
        "Counts: a row for each year, and a column for each stream. A blank or N/I is a gap.", FISH, "table", gaps=True
    ),
    example=([[100, 40, 900], [50, 80, 600], [20, 30, 300]],),
)
def SKEENA_ESCAPEMENT_INDEX(counts: Any) -> Any:
    """The average-stream index, with a row for each year: the index, its 95% limits, fish, and streams counted."""
    found = escapement_index(counts)
    rows = zip(found.index, found.lower, found.upper, found.index * found.fish_per_unit, found.streams, strict=True)
    return [list(map(or_blank, row)) for row in rows]


@worksheet_function(
    Argument("Counts, one cell a year. A blank or N/I is a gap.", FISH, "series", gaps=True),
    Argument("The share of the counts behind each point. Default 0.5.", Number(0.1, 1, share=True)),
    example=([2600, 2100, 1900, 2300, 1500, 1400, 1100, 1200], 0.8),
)
def SKEENA_LOWESS(counts: Any, span: float = 0.5) -> Any:
    """The LOWESS trend of yearly counts, fitted on a log scale. A gap or a zero gives an empty cell."""
    return counts.shaped(map(or_blank, count_trend(range(len(counts)), counts, span)))
