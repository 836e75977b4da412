"""Reads a Briefing as its reader does, and works out what it should say without the product's arithmetic."""

import re

import numpy as np
from scipy import special, stats


def said(results):
    return " ".join(results.briefing.sentences)


def about(number, figures=2):
    """The number as a sentence rounds it: 2,549,000 is "2,500,000"."""
    return f"{float(f'{number:.{figures}g}'):,.10g}"


def quotes(results, *figures):
    """Whether one sentence has these figures or names in this order, whatever the words between them."""
    pattern = ".*".join(rf"(?<![\w,.]){re.escape(str(figure))}(?![,.]?\d)" for figure in figures)
    return any(re.search(pattern, sentence) for sentence in results.briefing.sentences)


def chart(results, title):
    """The chart on the Briefing whose title has these words."""
    [found] = [each for each in results.briefing.charts if title in each.title]
    return found


def plotted(chart):
    """Each series' values by its name, with NaN for a blank."""
    return {series.name: np.array(series.values, dtype=float) for series in chart.series}


def points(chart, name):
    """The x and the y of one series, without its blanks."""
    values = plotted(chart)[name]
    drawn = np.isfinite(values)
    return np.array(chart.x, dtype=float)[drawn], values[drawn]


def only(*lakes):
    """The overrides that leave out every other lake."""
    return {"lakes.*.include": "no"} | {f"lakes.{lake}.include": "yes" for lake in lakes}


def umsy(ln_alpha):
    return 1 - special.lambertw(np.exp(1 - ln_alpha)).real


def ricker_draws(spawners, recruits, seed=0):
    """Draws of ln alpha and Smax: the regression's own t distribution, reweighted to a flat prior on Smax."""
    random = np.random.default_rng(seed)
    line, covariance = np.polyfit(spawners, np.log(recruits / spawners), 1, cov=True)
    errors = np.sqrt(np.diag(covariance))
    correlation = covariance / np.outer(errors, errors)
    scores = stats.multivariate_t(shape=correlation, df=len(spawners) - 2).rvs(20_000, random)
    slope, ln_alpha = (line + errors * scores).T
    smax = -1 / slope
    weights = np.where((smax > 0) & (smax < 3 * spawners.max()), smax**2, 0)
    chosen = random.choice(len(smax), 10_000, p=weights / weights.sum())
    return ln_alpha[chosen], smax[chosen]
