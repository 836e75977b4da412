"""Each figure of the capacity methods' Briefing, against the reports' equations worked by hand."""

import math

import numpy as np
import pytest

from tests.analyses.books import run
from tests.analyses.briefings import about, chart, plotted, said


def test_the_pr_model_gives_187_spawners_a_tonne_less_its_adjustments(tmp_path):
    lakes = [
        ["lake", "area", "pr_total", "competitors", "age_1_weight", "age_2_share", "spawning_limit"],
        ["Cramped", 900, 2000, 0, 4.5, 0, 30_000],
        ["Plain", 500, 100, 0, 4.5, 0, None],
        ["Shared", 700, 1000, 9.1, 9, 0, None],
    ]
    results = run(tmp_path, {"PR Lakes": lakes})
    plain = 187 * 100
    shared = 187 * (1000 - 9.1 / 0.0455) * 4.5 / 9
    assert f"about {about(30_000 + plain + shared)} spawners in all, for 3 lakes" in said(results)
    assert f"Shared {about(shared)}, Cramped 30,000 and Plain {about(plain)}." in said(results)
    assert "sets the limit for Cramped." in said(results)
    bars = chart(results, "Spawners")
    assert bars.x == ["Cramped", "Plain", "Shared"]
    assert plotted(bars)["Unadjusted"] == pytest.approx([187 * 2000, plain, 187 * 1000])
    assert plotted(bars)["Adjusted"] == pytest.approx([30_000, plain, shared])


def steady_rmax(area, smax, exploitation, spawners):
    """The peak of the Ricker curve on which these spawners' smolts just replace them."""
    grams = 5.515 - 0.385 * math.log(spawners / area)
    tonnes = spawners / (1 - exploitation) / 0.04 * grams / 1e6
    return tonnes / (spawners / smax * math.exp(1 - spawners / smax))


def test_the_calibrated_rmax_replaces_the_spawners(tmp_path):
    levels = [
        ["lake", "area", "smax", "exploitation", "spawners", "rmax_unadjusted"],
        ["Large", 2000, 90_000, 0.3, 40_000, 20],
        ["Small", 100, 5000, 0.6, 1000, 0.5],
    ]
    results = run(tmp_path, {"Past Levels": levels})
    large, small = (steady_rmax(*row[1:5]) for row in levels[1:])
    assert f"the 2 lakes must have an Rmax of {about(small)} to {about(large)} t" in said(results)
    assert f"which is {large / 20:.0%} to {small / 0.5:.0%} of the PR model's" in said(results)
    assert "more than the PR model allows for Small." in said(results)
    assert plotted(chart(results, "Calibrated"))["Share"] == pytest.approx([large / 20, small / 0.5])


def simulated_smax(pr_total, grams):
    """The 10th, 50th and 90th percentiles of Bodtker's three steps, by drawing each unknown in turn."""
    random = np.random.default_rng(0)
    draws = 100_000

    def through_line(x, coefficients, covariance):
        intercept, slope = random.multivariate_normal(coefficients, covariance, draws).T
        return np.exp(intercept + slope * np.log(x))

    carbon = random.lognormal(math.log(pr_total), 0.201 / math.sqrt(4), draws)
    tonnes = through_line(carbon / 3000, (4.99360, 1.05938), [[0.03647, 0.00701], [0.00701, 0.00194]])
    smolts = tonnes * 1e6 / random.lognormal(math.log(grams), 0.179, draws)
    females = through_line(smolts / 1e7, (11.82833, 0.94406), [[0.01144, 0.00139], [0.00139, 0.00280]])
    return np.percentile(females, (10, 50, 90))


def test_the_bayesian_pr_method_gives_medians_with_80_percent_intervals(tmp_path):
    lakes = [
        ["lake", "pr_total", "pr_years", "smolt_weight", "weight_years"],
        ["Lesser", 900, 4, 6, 1],
        ["Richer", 5000, 4, 3.5, 1],
    ]
    results = run(tmp_path, {"Bayesian PR Lakes": lakes})
    drawn = np.transpose(
        [plotted(chart(results, "Smax"))[name] for name in ("10th percentile", "Median", "90th percentile")]
    )
    assert drawn == pytest.approx(np.array([simulated_smax(900, 6), simulated_smax(5000, 3.5)]), rel=0.01)
    lesser, richer = (f"{about(median)} ({about(low)} to {about(high)})" for low, median, high in drawn)
    assert f"Richer {richer} and Lesser {lesser}." in said(results)
