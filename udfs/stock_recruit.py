"""Ricker fits and reference points as distributions."""

from typing import Any

import numpy as np

from skeena_xl.analyses.stock_recruit.sheets.fits import POINT_LABELS
from skeena_xl.analyses.stock_recruit.tables import FEMALE_SHARE
from skeena_xl.assessment import ricker_cautions, stock_recruit
from skeena_xl.assessment.posterior import Distribution
from skeena_xl.assessment.stock_recruit import Parameters, RickerFit
from skeena_xl.assessment.supported_points import supported_points
from skeena_xl.inputs.kinds import FISH, POSITIVE, Number
from skeena_xl.problems import Caution
from udfs.arguments import Argument, FunctionError, is_gap, paired
from udfs.capacity import PERCENTILE_HEADERS
from udfs.declaration import caution_row, or_blank, worksheet_function

SPAWNERS = Argument("Spawners by brood: a row or a column. A blank or N/I is a gap.", FISH, "series", gaps=True)
RECRUITS = Argument("Their recruits. Leave unfinished broods blank.", FISH, "series", gaps=True)
_EXAMPLE = ([200, 500, 900, 1400, 2000, 2600, 3300, 4100], [900, 1500, 2900, 2700, 3800, 2900, 3100, 2100])


def _fit(
    spawners: Any, recruits: Any, female_share: float = 1.0, for_smax: bool = True, bayesian: bool = True
) -> tuple[RickerFit, list[list[Any]], list[Caution]]:
    """Returns the fit, the rows that say how many broods it used, and its cautions."""
    broods = sum(not all(map(is_gap, pair)) for pair in paired(spawners, recruits))
    fit = stock_recruit.fit_ricker(spawners, recruits)
    is_used = (np.array(spawners) > 0) & (np.array(recruits) > 0)
    brood_names = [f"no. {position + 1}" for position in np.flatnonzero(is_used)]
    cautions = ricker_cautions.influence_cautions(fit, brood_names, True, female_share)
    if for_smax:
        cautions += ricker_cautions.slope_cautions(fit)
        if bayesian:
            cautions += ricker_cautions.bound_cautions(fit)
    footer: list[list[Any]] = [["Broods used", fit.line.points], ["Broods left out", broods - fit.line.points]]
    return fit, footer, cautions


def _percentile_table(quantities: dict[str, Distribution], footer: list[list[Any]]) -> list[list[Any]]:
    rows = [
        [POINT_LABELS.get(name, name), *map(or_blank, quantity.percentiles())] for name, quantity in quantities.items()
    ]
    return [[None, *PERCENTILE_HEADERS], *rows, *footer]


@worksheet_function(SPAWNERS, RECRUITS, example=_EXAMPLE)
def SKEENA_RICKER_FIT(spawners: Any, recruits: Any) -> Any:
    """A least-squares Ricker fit, for adults or juveniles: two columns, of labels and values.

    A brood with a gap or a zero is left out, and counted. It needs 5 broods. Smax and Rmax are empty if
    recruits per spawner do not fall. A doubtful fit ends in a Caution row, as in the next two functions.
    """
    fit, footer, cautions = _fit(spawners, recruits, bayesian=False)
    values = {"ln alpha": fit.a, "beta": fit.b, "Residual SD": fit.line.residual_sd, "Smax": fit.smax, "Rmax": fit.rmax}
    rows = [[label, or_blank(value)] for label, value in values.items()]
    return rows + footer + caution_row(cautions)


@worksheet_function(SPAWNERS, RECRUITS, example=_EXAMPLE)
def SKEENA_RICKER_BAYES(spawners: Any, recruits: Any) -> Any:
    """Percentiles of ln alpha and Smax, by Bodtker's Bayesian grid."""
    fit, footer, cautions = _fit(spawners, recruits)
    posterior = stock_recruit.ricker_posterior(fit)
    return _percentile_table(
        {"ln alpha": posterior.a_alone, "Smax": posterior.smax_alone}, footer + caution_row(cautions)
    )


@worksheet_function(
    SPAWNERS,
    Argument("Their adult recruits. Leave both out if a and Smax are given below.", FISH, "series", gaps=True),
    Argument("If spawners are effective females, their share of all spawners. Default 1.", FEMALE_SHARE),
    Argument("A median Smax from another source, in place of the fit's.", POSITIVE),
    Argument("The SD of ln of that Smax. Default 0.", Number(0, 3)),
    Argument("The bottom of a uniform range of a, in place of the fit's.", Number(-20, 20)),
    Argument("The top of that range.", Number(-20, 20)),
    example=_EXAMPLE,
)
def SKEENA_REFERENCE_POINTS(
    spawners: Any = (),
    recruits: Any = (),
    female_share: float = 1.0,
    smax_median: float | None = None,
    smax_log_sd: float = 0.0,
    lowest_a: float | None = None,
    highest_a: float | None = None,
) -> Any:
    """Percentiles of the equilibrium, Bodtker's target and limit, Smsy and Sgen, from any mix of sources.

    They are empty, with a Caution row, if the stock more likely than not cannot replace itself.
    """
    has_one_end_only = (lowest_a is None) != (highest_a is None)
    if has_one_end_only or (smax_log_sd and not smax_median):
        raise FunctionError("#VALUE!", "give both ends of the range of a, and a median with an SD of Smax")
    a = None if lowest_a is None or highest_a is None else Distribution.uniform(lowest_a, highest_a)
    smax = None if smax_median is None else Distribution.lognormal(smax_median, smax_log_sd)
    footer: list[list[Any]] = []
    cautions: list[Caution] = []
    if a and smax:
        parameters = Parameters.independent(a, smax)
    else:
        fit, footer, cautions = _fit(spawners, recruits, female_share, for_smax=smax is None)
        parameters = stock_recruit.ricker_posterior(fit)
        if a or smax:
            parameters = Parameters.independent(a or parameters.a_alone, smax or parameters.smax_alone)
    points, on_points = supported_points(parameters, female_share)
    failure_row = ["P(cannot replace itself)", points["target"].share_undefined]
    return _percentile_table(points, [failure_row, *footer, *caution_row(on_points + cautions)])
