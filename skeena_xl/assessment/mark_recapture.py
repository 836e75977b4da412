"""Abundance from tags (Cox-Rogers 2001, Appendix 1). Counts may be means over passes, so need not be whole."""

import math
from typing import NamedTuple

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.posterior import Distribution
from skeena_xl.problems import Caution

FEW_RECAPTURES = 10
_Z_95 = 1.96
_RECAPTURES_TO_OUTWEIGH_PRIOR = 30


class Petersen(NamedTuple):
    """A Petersen estimate of a run, with its limits."""

    estimate: float
    sd: float
    lower: float  # 95% limits; the upper is infinite if no tag came back
    upper: float
    caution: str  # a `Caution`, or empty


class Bayesian(NamedTuple):
    """The posterior of a run's size."""

    mode: float
    median: float
    lower: float  # 95%, with equal tails
    upper: float
    densest_lower: float  # the shortest 95% interval
    densest_upper: float


def petersen(
    marked: float, caught: float, recaptured: float, tag_loss: float = 0.0, normal_limits: bool = False
) -> Petersen:
    """Returns the Petersen estimate in Chapman's form, with exact binomial limits.

    The memo's limits, +/- 1.96 SD, are too low at the top. They are given on request, unless recaptures are few.
    """
    from scipy.special import betaincinv

    marked, seen = _marked_and_seen(marked, caught, recaptured, tag_loss)
    estimate = (marked + 1) * (caught + 1) / (recaptured + 1) - 1
    sd = estimate * math.sqrt((caught - recaptured) / ((caught + 1) * (recaptured + 2)))
    # The limits of the share of the run that is marked.
    highest_share = betaincinv(recaptured + 1, caught - recaptured, 0.975) if caught > recaptured else 1.0
    lowest_share = betaincinv(recaptured, caught - recaptured + 1, 0.025) if recaptured else 0.0
    lower = max(marked / float(highest_share), seen)
    upper = marked / float(lowest_share) if lowest_share else math.inf
    caution = ""
    if not recaptured:
        sentence = f"No recaptures, so little is known: probably over {lower:,.0f} fish, with no upper limit."
        caution = Caution(sentence, "no-recaptures")
    elif recaptured < FEW_RECAPTURES:
        sentence = (
            f"With so few recaptures ({recaptured:g}) the estimate is imprecise and biased low: rely on the limits."
        )
        caution = Caution(sentence, "few-recaptures")
    elif normal_limits:
        sentence = f"Normal limits are too low at the top; the exact ones are {lower:,.0f} to {upper:,.0f}."
        caution = Caution(sentence, "normal-limits")
        lower = max(estimate - _Z_95 * sd, seen)
        upper = estimate + _Z_95 * sd
    return Petersen(estimate, sd, lower, upper, caution)


def bayesian(
    marked: float, caught: float, recaptured: float, tag_loss: float = 0.0, largest: float | None = None
) -> Bayesian:
    """Returns the posterior of the run's size.

    A binomial likelihood, with a flat prior from the fish seen up to `largest`, or without end.
    """
    from scipy.special import betaincinv, xlog1py

    marked, seen = _marked_and_seen(marked, caught, recaptured, tag_loss)
    if largest is None and recaptured < 2:
        raise NoAnswer(
            "with under 2 recaptures a Bayesian estimate needs the largest plausible run, and rests on it",
            kind="needs-largest-run",
        )
    if largest is not None and largest <= seen:
        raise NoAnswer(
            f"the largest plausible run must be above the {seen:,.0f} fish that were seen", kind="largest-run-too-small"
        )
    tail = marked / betaincinv(recaptured - 1, caught - recaptured + 1, 1e-9) if recaptured >= 2 else math.inf
    top = min(max(tail, 2 * seen), largest or math.inf)
    runs = np.geomspace(seen, top, 100_000)
    log_density = recaptured * np.log(marked / runs) + xlog1py(caught - recaptured, -marked / runs)
    weights = np.exp(log_density - log_density.max()) * runs  # the steps of the grid grow with the run
    densest = np.argsort(-log_density)
    points_inside = np.searchsorted(weights[densest].cumsum(), 0.95 * weights.sum()) + 1
    inside = runs[densest[:points_inside]]
    likeliest = marked * caught / recaptured if recaptured else math.inf
    mode = min(max(likeliest, seen), top)
    median, lower, upper = Distribution(runs, weights).percentiles([50, 2.5, 97.5])
    return Bayesian(mode, median, lower, upper, inside.min(), inside.max())


def bayesian_cautions(
    marked: float, caught: float, recaptured: float, tag_loss: float = 0.0, largest: float | None = None
) -> list[Caution]:
    """Returns a caution if the prior, and not the tags, shapes the Bayesian result."""
    from scipy.special import betainc

    marked, _ = _marked_and_seen(marked, caught, recaptured, tag_loss)
    if largest and (recaptured < 2 or betainc(recaptured - 1, caught - recaptured + 1, marked / largest) > 0.025):
        return [Caution(f"The Bayesian result rests on the largest plausible run, {largest:,.0f}.", "rests-on-largest")]
    if recaptured < _RECAPTURES_TO_OUTWEIGH_PRIOR:
        sentence = (
            f"With under {_RECAPTURES_TO_OUTWEIGH_PRIOR} recaptures the flat prior makes the Bayesian lower limit "
            "too high: use Petersen's."
        )
        return [Caution(sentence, "rests-on-flat-prior")]
    return []


bayesian_doubts = bayesian_cautions  # its released name


def _marked_and_seen(marked: float, caught: float, recaptured: float, tag_loss: float) -> tuple[float, float]:
    """The tags still on fish, and the different fish known to exist."""
    marked *= 1 - tag_loss
    if marked <= 0 or caught <= 0:
        raise NoAnswer("some fish must be marked, and some caught", kind="none-marked-or-caught")
    if recaptured > min(marked, caught):
        raise NoAnswer(
            f"{recaptured:g} recaptures are more than the {marked:g} marked or the {caught:g} caught",
            kind="too-many-recaptures",
        )
    return marked, marked + caught - recaptured
