"""A doubt stands in its result's row, and is a warning."""

import numpy as np
import pytest

import udfs
from skeena_xl import load, shipped, simulate
from skeena_xl.analyses.stock_recruit.tables import SOURCES
from skeena_xl.assessment import ricker_cautions
from skeena_xl.assessment.stock_recruit import fit_ricker
from skeena_xl.results import layout
from tests.analyses.books import run, warned
from tests.helpers import example

SPAWNERS = [3195, 10417, 2220, 4124, 6320, 10314, 11611, 8731, 3193, 6904]
RECRUITS = [5682, 5297, 4425, 11479, 5219, 5672, 5587, 7997, 8178, 5511]
STOCKS = {
    "Clean": (SPAWNERS, RECRUITS),
    "Outlier": ([*SPAWNERS, 4], [*RECRUITS, 7000]),
    "Pair": ([*SPAWNERS, 4, 5], [*RECRUITS, 7000, 6500]),
    "Rising": (
        SPAWNERS,
        [count * ratio for count, ratio in zip(SPAWNERS, [1, 5, 4, 2, 6, 1, 4, 2, 3, 2], strict=True)],
    ),
}


def test_doubtful_ricker_fits(tmp_path):
    rows = [[name, *row] for name, pairs in STOCKS.items() for row in zip(range(1990, 2010), *pairs, strict=False)]
    sources = [[field.header for field in SOURCES.fields], ["Mix", "Outlier", None, None, "Rising"]]
    sheets = {"Broods": [["Stock", "Brood year", "Spawners", "Recruits"], *rows], "Reference Sources": sources}
    results = run(tmp_path, sheets)
    cautions = results.ricker_fits.set_index("stock").caution
    assert not cautions["Clean"] and "Clean" not in warned(results)
    for name, words in (
        ("Outlier", "brood 2000 (4 spawners): left out, Sgen goes from 71.4 to 951"),
        ("Pair", "2000 (4 spawners), 2001 (5 spawners)"),
        ("Rising", "density dependence"),
        ("Rising", "prior's bound"),
    ):
        assert words in cautions[name] and words in warned(results)
        assert all(words in each for each in results.ricker_posteriors.set_index("stock").caution[name])
    assert all("brood 2000" in each and "prior's bound" in each for each in results.reference_points.caution)


def test_a_doubt_about_the_broods_reaches_the_row_and_is_warned_of_once(tmp_path):
    rows = [["Bear", year, s, r, 2 * r] for year, s, r in zip(range(1990, 2000), SPAWNERS, RECRUITS, strict=True)]
    results = run(tmp_path, {"Broods": [["Stock", "Brood year", "Spawners", "Recruits", "Age 4"], *rows]})
    assert "fewer Recruits" in results.ricker_fits.caution[0] and warned(results).count("fewer Recruits") == 1


@pytest.mark.parametrize("function", [udfs.SKEENA_RICKER_FIT, udfs.SKEENA_RICKER_BAYES, udfs.SKEENA_REFERENCE_POINTS])
def test_the_ricker_functions_end_in_their_cautions(function):
    assert function(*STOCKS["Clean"])[-1][0] == "Broods left out"
    assert "brood no. 12" in function(*([None, *each] for each in STOCKS["Outlier"]))[-1][1]
    assert "density dependence" in function(*STOCKS["Rising"])[-1][1]


def test_sound_ricker_fits_are_seldom_said_to_hang_on_a_brood():
    random, flagged = np.random.default_rng(1), 0
    for spawners in random.uniform(200, 4000, (100, 25)):
        fit = fit_ricker(spawners, spawners * np.exp(1.5 - spawners / 1500 + random.normal(0, 0.6, 25)))
        flagged += bool(ricker_cautions.influence_cautions(fit, range(25), True))
    assert flagged <= 5


def test_petersens_limits_do_not_jump_at_ten_recaptures(tmp_path):
    uppers = [udfs.SKEENA_PETERSEN(500, 400, recaptured)[0][3] for recaptured in (9, 10)]
    assert uppers == pytest.approx([48_361, 41_500], rel=0.001)
    *_, upper, caution = udfs.SKEENA_PETERSEN(500, 400, 10, True)[0]
    assert upper == pytest.approx(28_453, abs=1) and "too low" in caution
    headers = ["Study", "Tags applied", "Fish examined", "Tags seen", "Tag loss", "Largest plausible run"]
    studies = [["Ten", 500, 400, 10], ["Capped", 500, 400, 40, 0, 5500], ["Sound", 500, 400, 40]]
    results = run(tmp_path, {"Tagging": [headers, *studies]})
    rows = results.mark_recapture.set_index("study")
    assert rows.upper["Ten"] == uppers[1] and "flat prior" in rows.caution["Ten"] and not rows.caution["Sound"]
    assert "rests on the largest" in rows.caution["Capped"] and len(results.warnings) == 2
    assert "rests on the largest" in udfs.SKEENA_MARK_RECAPTURE_BAYES(500, 400, 40, 0, 5500)[0][4]


def test_doubts_in_the_reconstruction():
    results = example("reconstruction")
    assert "above 1" in results.escapement_and_fry.set_index("year").caution[1962] and "Brood 1962" in warned(results)
    assert "too low" in results.annual_runs.set_index("year").caution[1963] and "1963" in warned(results)


def test_a_lake_that_needs_more_than_its_capacity():
    results = simulate(load(shipped.template_path("capacity"), {"past_levels.Swan.exploitation": 0.98}))
    assert "PR capacity" in results.calibrated_lakes.set_index("lake").caution["Swan"] and "Swan" in warned(results)


def test_timing_from_unsampled_weeks_and_the_means_keep_their_cells(tmp_path):
    rows = [["Bear", 2000, week, share] for week, share in ((71, 0.3), (74, 0.4), (75, 0.3))]
    results = run(tmp_path, {"Stock Samples": [["Stock", "Year", "Week", "Share"], *rows]})
    assert "not sampled" in results.stock_timing.caution[0] and "not sampled" in warned(results)
    table = results.sheets[0]
    assert layout.page(table, "").blocks[-1].left == len(table.columns) + 1
