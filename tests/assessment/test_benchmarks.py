"""Benchmarks and trade-offs, on stocks whose truth is known."""

import numpy as np
import pytest

from skeena_xl import InputError
from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.benchmarks import Choices, CurveDraws, long_term, recent
from skeena_xl.assessment.trade_offs import common_rate, yield_profile
from skeena_xl.model import ricker
from tests.analyses.books import run, warned


def simulated(rng, broods=40, smax=1000, correlation=0.0, step=0.0, noise=0.5):
    """Years, spawners and recruits; and each brood's ln alpha."""
    residuals = rng.normal(0, noise, broods)
    for year in range(1, broods):
        residuals[year] = correlation * residuals[year - 1] + np.sqrt(1 - correlation**2) * residuals[year]
    ln_alpha = 1.6 + rng.normal(0, step, broods).cumsum()
    spawners = 700 * rng.lognormal(0, 0.6, broods)
    recruits = ricker.recruits(spawners, ln_alpha + residuals, 1 / smax)
    return np.array([1970 + np.arange(broods), spawners, recruits]), ln_alpha


def seeded():
    return np.random.default_rng(1)


def coverage(fit, model, stocks, missing=0.0, cap=None, **truth):
    """The share of 80% intervals that hold the true ln alpha, Smax, Smsy and Sgen. A cap draws Smax from its prior."""
    rng, held = seeded(), []
    for _ in range(stocks):
        smax = rng.uniform(50, cap) if cap else 1000.0
        broods, ln_alpha = simulated(rng, smax=smax, **truth)
        draws = fit(*broods[:, rng.random(40) >= missing], Choices(model, cap), rng, 400)
        true = CurveDraws(rng.choice(ln_alpha[-5:], 1), np.array([smax]))
        limits = [np.percentile(draws.ln_alpha, (10, 50, 90)), *map(draws.percentiles, ("Smax", "Smsy", "Sgen"))]
        values = [true.ln_alpha, *(true.points()[name] for name in ("Smax", "Smsy", "Sgen"))]
        held.append([low < value[0] < high for (low, _, high), value in zip(limits, values, strict=True)])
    return np.mean(held, axis=0)


CASES = [
    (long_term, "basic", {}),
    (long_term, "basic", {"missing": 0.6, "cap": 3000}),
    (long_term, "AR1", {"correlation": 0.6, "missing": 0.3}),
    (recent, "basic", {"step": 0.1}),
]


@pytest.mark.parametrize(("fit", "model", "truth"), CASES)
def test_intervals_hold_the_truth_as_often_as_claimed(fit, model, truth):
    assert coverage(fit, model, 250, **truth) == pytest.approx(0.8, abs=3 * np.sqrt(0.8 * 0.2 / 250))


def test_ar1_carries_nothing_across_long_gaps():
    (years, *counts), _ = simulated(seeded(), correlation=0.9)
    apart = long_term(years * 2000, *counts, Choices("AR1"), seeded(), 20_000)
    independent = long_term(years, *counts, Choices(), seeded(), 20_000)
    in_a_row = long_term(years, *counts, Choices("AR1"), seeded(), 20_000)
    assert apart.percentiles("Umsy") == pytest.approx(independent.percentiles("Umsy"), rel=0.01)
    assert in_a_row.ln_alpha.std() > 1.5 * independent.ln_alpha.std()
    assert "come in runs" in " ".join(independent.cautions)


@pytest.mark.parametrize("fit", [long_term, recent])
def test_order_units_and_unusable_broods_change_nothing(fit):
    broods, _ = simulated(seeded())
    plain = fit(*broods, Choices("AR1"), seeded())
    odd = np.hstack([broods[:, ::-1], [[2010, 2011, 2012], [0, np.nan, 5], [9, 9, 0]]]) * [[1], [1e4], [1e4]]
    assert fit(*odd, Choices("AR1"), seeded()).percentiles("Sgen") == pytest.approx(1e4 * plain.percentiles("Sgen"))


@pytest.mark.parametrize("fit", [long_term, recent])
@pytest.mark.parametrize("noise", [0, 1e-3])
def test_a_sharp_posterior_is_resolved(fit, noise):
    draws = fit(*simulated(seeded(), noise=noise)[0], Choices(smax_cap=1e9), seeded())
    assert draws.percentiles("Smsy") == pytest.approx([ricker.smsy(1.6, 1e-3)] * 3, rel=1e-3)


def test_bias_correction_adds_half_the_marginal_variance():
    broods, _ = simulated(seeded(), 1500, correlation=0.7, noise=0.8)
    plain, corrected = (long_term(*broods, Choices("AR1", bias_correction=on), seeded()) for on in (False, True))
    assert np.median(corrected.ln_alpha - plain.ln_alpha) == pytest.approx(0.8**2 / 2, rel=0.15)


def test_recent_productivity_follows_a_fall():
    broods, _ = simulated(seeded(), noise=0.2)
    broods[2, -10:] /= np.e
    draws = recent(*broods, Choices(), seeded())
    assert np.median(draws.ln_alpha) == pytest.approx(0.6, abs=0.2)
    assert draws.path.median[:25].mean() == pytest.approx(1.6, abs=0.1) and list(draws.path.years) == list(broods[0])
    assert np.all((draws.path.p10 < draws.path.median) & (draws.path.median < draws.path.p90))


@pytest.mark.parametrize(
    ("fit", "kept", "words"),
    [
        (long_term, [], "needs 5 broods with spawners and recruits, and it has 0"),
        (long_term, [0, 1, 2, 3, 3], "1973 is given twice"),
        (recent, range(19), "needs 20 broods in the 25 years to its last, 1988, and it has 19"),
        (recent, [*range(35), 39], "needs 3 broods in the 5 years to its last, 2009, and it has 1"),
    ],
)
def test_what_a_series_lacks_is_said(fit, kept, words):
    with pytest.raises(NoAnswer, match=words):
        fit(*simulated(seeded())[0][:, list(kept)], Choices(), seeded())


@pytest.mark.parametrize("fit", [long_term, recent])
@pytest.mark.parametrize(
    ("smax", "choices", "words"),
    [
        (1000, Choices(), ""),
        (1000, Choices(smax_prior=(1000, 1)), ""),
        (1e9, Choices(), "(3 times the most spawners seen), drives the answer"),
        (1000, Choices(smax_cap=500), "The cap on Smax, 500, drives the answer"),
        (1000, Choices(smax_prior=(3000, 0.1)), "The prior on Smax drives the answer"),
        (1000, Choices(smax_prior=(1000, 0)), "Smax is 1,000 (1,000 to 1,000) with it"),
    ],
)
def test_a_cap_or_prior_that_drives_the_answer_is_named(fit, smax, choices, words):
    draws = fit(*simulated(seeded(), smax=smax)[0], choices, seeded())
    assert words in " ".join(draws.cautions) if words else not draws.cautions
    assert draws.smax.max() <= (choices.smax_cap or np.inf)


def test_a_stock_that_cannot_replace_itself():
    draws = long_term(*simulated(seeded())[0] / [[1], [1], [50]], Choices(), seeded())
    assert np.isnan(draws.percentiles("Sgen")).all() and "100% chance that it cannot replace" in draws.cautions[-1]
    assert not yield_profile(draws, [0, 100], 0.8).any()
    totals = common_rate([draws], [0, 0.1])
    assert totals.overfished[1].tolist() == [0, 1] and totals.extirpated.all() and totals.below_sgen.all()


def known(ln_alpha, smax):
    return CurveDraws(np.array(ln_alpha, dtype=float), np.array(smax, dtype=float))


def test_one_known_stock_peaks_at_msy():
    totals = common_rate([known([1.5], [1000])], np.linspace(0, 1, 1001))
    smsy = ricker.smsy(1.5, 1e-3)
    assert totals.rates[totals.peak] == pytest.approx(ricker.umsy(1.5), abs=1e-3)
    assert totals.catch[:, totals.peak] == pytest.approx(ricker.recruits(smsy, 1.5, 1e-3) - smsy, rel=1e-5)
    assert totals.spawners[1, [0, -1]].tolist() == [1500, 0] and totals.catch[1, -1] == 0


def test_stocks_are_overfished_then_below_sgen_then_lost():
    totals = common_rate([known([np.log(2)], [100]), known([np.log(8)], [1000])], [0.3, 0.35, 0.45, 0.6, 1])
    assert totals.overfished[1].tolist() == [0, 1, 1, 1, 2]  # Umsy is 0.315 and 0.741
    assert totals.below_sgen[1].tolist() == [0, 0, 1, 1, 2]  # the first has an Sgen of 19
    assert totals.extirpated[1].tolist() == [0, 0, 0, 1, 2]
    assert totals.catch[1, 3] == pytest.approx(1000 * np.log(3.2) * 1.5)


def test_a_yield_profile_counts_the_draws_that_reach_the_share():
    # For ln alpha 1 and Smax 1, MSY is 0.3304, and 80% of it is taken from 0.226 to 0.666 spawners.
    chances = yield_profile(known([1, 1], [1000, 2000]), [224, 228, 455, 664, 668, 1335], 0.8)
    assert chances.tolist() == [0, 0.5, 1, 1, 0.5, 0]


def book(**stock):
    broods, _ = simulated(seeded(), correlation=0.8, noise=0.15)  # so that the prior hardly counts
    sheets = {"Broods": [["Stock", "Brood year", "Spawners", "Recruits"], *(["A", *row] for row in broods.T)]}
    return sheets | ({"Stocks": [["Stock", *stock], ["A", *stock.values()]]} if stock else {})


def medians(results):
    return results.ricker_benchmarks.set_index(["productivity", "quantity"])["median"]


OLD_COLUMNS = {"stage": "adults", "female_share": None, "last_brood": None}


@pytest.mark.parametrize("female_share", [None, 0.5])
def test_an_old_workbook_gains_benchmarks_and_no_warning(tmp_path, female_share):
    results = run(tmp_path, book(**OLD_COLUMNS | {"female_share": female_share}))
    fit = results.ricker_fits.iloc[0]
    assert not warned(results) and "come in runs" in results.ricker_benchmarks.caution[0]
    assert fit.index[-1] == "umsy" and fit.umsy == pytest.approx(fit.smsy / fit.smax)
    assert list(medians(results)["long-term"]) == pytest.approx([fit.smsy, fit.sgen, fit.umsy, fit.smax], rel=0.03)
    assert list(medians(results)["recent"].index) == ["Smsy", "Sgen", "Umsy", "Smax"]


def test_each_choice_reaches_the_sheet(tmp_path):
    plain = run(tmp_path, book())
    assert (medians(run(tmp_path, book(), bias_correction="yes")) > medians(plain))[:, "Umsy"].all()
    assert run(tmp_path, book(model="ar1")).ricker_benchmarks.p10[2] < plain.ricker_benchmarks.p10[2]
    assert medians(run(tmp_path, book(generation=1)))["recent", "Umsy"] != medians(plain)["recent", "Umsy"]
    capped, informed = run(tmp_path, book(smax_cap=500)), run(tmp_path, book(smax_median=4000, smax_log_sd=0))
    assert medians(capped)[:, "Smax"].max() < 500 and "cap on Smax, 500, drives" in warned(capped)
    assert list(medians(informed)[:, "Smax"]) == pytest.approx([4000] * 2) and "prior on Smax drives" in warned(
        informed
    )
    assert informed.ricker_fits.equals(plain.ricker_fits)


def test_choices_that_cannot_be_used_are_not_passed_over(tmp_path):
    with pytest.raises(InputError, match="half of a prior"):
        run(tmp_path, book(smax_median=4000))
    juveniles = run(tmp_path, book(stage="juveniles", smax_cap=500))
    assert juveniles.ricker_benchmarks.empty and "choices for benchmarks are not used" in warned(juveniles)
