"""Seasonal PR, calibration and the Bayesian PR method."""

from typing import Any

from skeena_xl.analyses.capacity.sheets.calibration import SHIPPED, weight_rule
from skeena_xl.analyses.capacity.tables import YEARS_OF_DATA
from skeena_xl.analyses.common.fields import PAST_RATE
from skeena_xl.assessment import bayesian_pr, capacity
from skeena_xl.assessment.calibration import calibrated_rmax
from skeena_xl.assessment.posterior import PERCENTILES
from skeena_xl.inputs.kinds import FISH, POSITIVE, Day
from udfs.arguments import Argument, FunctionError, by_week
from udfs.declaration import worksheet_function
from udfs.production import AREA, GRAMS, PR_TOTAL, SMAX, SURVIVAL

PERCENTILE_HEADERS = [f"{percent}%" for percent in PERCENTILES]


@worksheet_function(
    Argument("The date of each visit: a row or a column.", Day(), "series"),
    Argument("PR on each of those days, in mg C per square metre. A blank is a gap.", FISH, "series", gaps=True),
    AREA,
    example=(["2002-05-20", "2002-07-15", "2002-10-01"], [90, 160, 110], 690),
)
def SKEENA_SEASONAL_PR(dates: Any, daily_pr: Any, area_ha: float) -> float:
    """A lake's carbon production from May to October, in tonnes, from daily PR.

    Visits are joined by straight lines. One visit, in August or September, is multiplied by 0.748.
    """
    return capacity.seasonal_pr(capacity.mean_daily_pr(by_week(dates, daily_pr)), area_ha)


@worksheet_function(
    SMAX,
    AREA,
    Argument("The escapement that has held steady.", POSITIVE),
    Argument("The exploitation under which it has done so.", PAST_RATE),
    Argument("Smolt-to-adult survival. Default 0.04.", SURVIVAL),
    example=(33000, 690, 13200, 0.34),
)
def SKEENA_CALIBRATE_RMAX(
    smax: float, area_ha: float, spawners: float, exploitation: float, survival: float = SHIPPED["smolt_survival"]
) -> float:
    """The Rmax, in tonnes, that keeps escapement flat under an exploitation rate."""
    return calibrated_rmax(smax, area_ha, spawners, exploitation, survival, weight_rule(SHIPPED))


@worksheet_function(
    PR_TOTAL,
    Argument("The years of PR behind that mean.", YEARS_OF_DATA),
    Argument("Smolt weight at high density, in grams.", GRAMS),
    Argument("The years of weights behind that mean.", YEARS_OF_DATA),
    Argument(
        "Your own lakes, in four columns: PR, most smolt tonnes, peak smolts, peak females.",
        POSITIVE,
        "table",
        gaps=True,
    ),
    example=(2541, 5, 4.2, 1),
)
def SKEENA_BAYESIAN_PR(
    pr_total: float, pr_years: int, smolt_weight: float, weight_years: int, calibration_lakes: Any = None
) -> Any:
    """Percentiles of Smax in effective females, by Bodtker's Bayesian PR method.

    Without calibration lakes it uses parameters that were recovered from the thesis's results, not published.
    """
    calibration = bayesian_pr.RECOVERED
    if calibration_lakes is not None:
        calibration = _fitted_calibration(calibration_lakes)
    pr = bayesian_pr.mean_of_years(pr_total, pr_years, bayesian_pr.PR_LOG_SD)
    weight = bayesian_pr.mean_of_years(smolt_weight, weight_years, bayesian_pr.WEIGHT_LOG_SD)
    return [PERCENTILE_HEADERS, list(bayesian_pr.smax(pr, weight, calibration).percentiles())]


def _fitted_calibration(lakes: Any) -> bayesian_pr.Calibration:
    if lakes.shape[1] != 4:
        raise FunctionError("#VALUE!", "calibration_lakes must have four columns")
    pr, smolt_tonnes, peak_smolts, peak_females = lakes.T
    return bayesian_pr.Calibration(
        bayesian_pr.Line.fitted(pr, smolt_tonnes), bayesian_pr.Line.fitted(peak_smolts, peak_females)
    )
