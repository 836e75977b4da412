"""The decline's window, collapses, N/O and cycles, on the sheet and in the worksheet function."""

import numpy as np
import pytest

from skeena_xl import InputError
from skeena_xl.assessment.cycles import driving_cycle
from skeena_xl.assessment.decline import observed_change
from tests.analyses.books import run, warned
from udfs import SKEENA_DECLINE, FunctionError

STEADY = [900, 800, 700, 750, 820, 700, 800, 760, 700, 720]
FALLING = [10_000 * 0.95**year for year in range(28)]
CYCLE = [1_000_000, 50_000, 2_000, 5_000]


def declines(folder, groups, generations=(), **overrides):
    """Each group is one stream, whose counts start in 1990."""
    rows = [[name, "Creek", year, count] for name, counts in groups.items() for year, count in enumerate(counts, 1990)]
    sheets = {"Stream Counts": [["Group", "Stream", "Year", "Count"], *rows]}
    if generations:
        sheets["Stream Groups"] = [["Group", "Generation"], *generations]
    results = run(folder, sheets, **overrides)
    return results.decline_rates.query("stream == 'Creek'").set_index("group"), results


@pytest.mark.parametrize(("gaps", "code"), [(4, -989898), (20, "N/I"), (4, None)])
def test_the_window_ends_at_the_last_count(tmp_path, gaps, code):
    rows, results = declines(tmp_path, {"G": FALLING + [code] * gaps})
    assert rows.change["G"] == pytest.approx(0.95**14 - 1) and rows.iucn_category["G"] == "EN"
    assert f"2017, is {gaps} years old" in rows.note["G"] and f"{gaps} years old" in warned(results)


def test_a_short_span_that_softens_the_category_is_named(tmp_path):
    rows, results = declines(tmp_path, {"Short": FALLING[:11]})
    assert rows.iucn_category["Short"] == "VU" and "15 give -51%, EN" in rows.note["Short"]
    assert len(results.warnings) == 1


def test_a_sound_series_raises_no_doubt(tmp_path):
    rows, results = declines(tmp_path, {"G": FALLING})
    assert rows.note["G"] is None and not results.warnings


@pytest.mark.parametrize("end", [[0] * 5, [0] * 9, [0] * 20, [0, None, 0, None, 0]])
def test_a_collapse_is_critical(tmp_path, end):
    rows, results = declines(tmp_path, {"G": STEADY + end})
    assert (rows.change["G"], rows.iucn_category["G"]) == (-1, "CR")
    assert "are zero" in rows.note["G"] and "are zero" in warned(results)
    assert SKEENA_DECLINE(STEADY + end) == -1


def test_a_straggler_does_not_undo_a_collapse():
    assert -1 < observed_change([*STEADY[1:], 0, 0, 0, 0, 0, 3]) < -0.8


@pytest.mark.parametrize(("means", "category"), [("gap", "Not listed"), ("zero", "CR")])
def test_a_setting_decides_n_o_and_never_other_codes(tmp_path, means, category):
    rows, results = declines(tmp_path, {"G": STEADY + ["N/O"] * 5, "H": STEADY + ["N/I"] * 5}, n_o_means=means)
    assert rows.iucn_category.to_dict() == {"G": category, "H": "Not listed"}
    assert "n_o_means" in rows.note["G"] and "N/O is read as" in warned(results)
    assert results.escapement_index.query("group == 'G'").caution.str.contains("N/O").sum() == 5
    assert results.data_notes.note.str.contains('"N/O", which is taken as missing').any() == (means == "gap")


def test_the_function_will_not_guess_n_o_where_it_matters():
    counts = STEADY + ["n/o"] * 5
    assert SKEENA_DECLINE(counts, None, True) == -1 and SKEENA_DECLINE(counts, None, False) == SKEENA_DECLINE(STEADY)
    assert SKEENA_DECLINE([*STEADY[:5], "N/O", *STEADY[5:]]) > -0.3
    with pytest.raises(FunctionError, match="n_o_is_zero"):
        SKEENA_DECLINE(counts)


def test_each_group_has_its_generation(tmp_path):
    groups = {"Told": CYCLE * 4, "Untold": CYCLE * 3, "Gappy": [*CYCLE * 2, None, *CYCLE[1:]]}
    rows, results = declines(tmp_path, groups, [["told", 4], ["Gappy", 4]])
    assert (rows.change["Told"], rows.counts["Told"]) == pytest.approx((0, 12))
    assert rows.change["Untold"] == pytest.approx(-0.41, abs=0.005)
    assert "4-year cycle" in rows.note["Untold"] and "4-year cycle" in rows.note["Gappy"]
    assert "4-year cycle" in warned(results) and "Told" not in warned(results)
    with pytest.raises(InputError, match='Did you mean "Told"'):
        declines(tmp_path, groups, [["Tolld", 4]])


def test_the_function_will_not_guess_a_cycles_generation():
    assert SKEENA_DECLINE(CYCLE * 3, 4) == pytest.approx(0)
    [[change, caution]] = SKEENA_DECLINE(CYCLE * 3, None, None, True)
    assert change == SKEENA_DECLINE(CYCLE * 3, 5) and "the change is +0%" in caution
    with pytest.raises(FunctionError, match="generation of 4"):
        SKEENA_DECLINE(CYCLE * 3)


def test_noise_is_seldom_taken_for_a_cycle_and_a_noisy_cycle_is_found():
    random = np.random.default_rng(1)

    def found(pattern):
        series = np.resize(pattern, 12) * random.lognormal(0, 0.5, (100, 12))
        return np.mean([driving_cycle(each, 5, observed_change(each)) is not None for each in series])

    assert found([1000]) <= 0.03 and found(CYCLE) > 0.8
