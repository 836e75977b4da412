"""The assessment templates as users meet them: their own data, with all its faults."""

import datetime
import shutil

import numpy as np
import pytest

import udfs
from skeena_xl import InputError, load, shipped, simulate
from tests.helpers import append_row, editing, example, header, put, titles_per_chart

# The published data have doubts of their own.
DOUBTS = {
    "capacity": "",
    "stock-recruit": "weak density dependence",
    "reconstruction": "N/O",
    "forecast": "predictor as known",
}


@pytest.fixture
def copy(tmp_path):
    return lambda name: shutil.copyfile(shipped.template_path(name), tmp_path / f"{name}.xlsx")


def notes(results):
    return "\n".join(results.data_notes.sheet + "!" + results.data_notes.cell + " " + results.data_notes.note)


@pytest.mark.parametrize("name", DOUBTS)
def test_each_runs_and_verifies(command, copy, name):
    path = copy(name)
    ended = command("run", path)
    assert ended.status == 0
    assert DOUBTS[name] in ended.err if DOUBTS[name] else not ended.err
    assert "its default" not in ended.err
    assert set(titles_per_chart(path)) == {3}
    assert command("verify", path).status == 0


def test_odd_broods_are_left_out_and_listed(copy):
    path = copy("stock-recruit")
    with editing(path) as book:
        sheet = book["Broods"]
        spawners = header(sheet, "Spawners")
        for row, typed in enumerate([0, "N/I", -989898, None], spawners.row + 1):
            sheet.cell(row, spawners.column).value = typed
        append_row(sheet, {"Stock": "Total", "Spawners": 9e9})
        append_row(sheet, {"Stock": "Tiny", "Brood year": 1990, "Spawners": 5, "Recruits": 9})
    results = simulate(load(path))
    assert results.ricker_fits.set_index("stock").broods.to_dict() == {"Babine adults": 38, "Babine smolts (t)": 34}
    for words in (
        "1950 is left out: a zero",
        '"N/I"',
        "-989898",
        "1953 is left out",
        "1992 is left out: it is unfinished",
        '"Total" row',
        "Tiny has no result: too few points",
    ):
        assert words in notes(results)


def test_too_few_points_are_refused_by_check_too(command, copy):
    path = copy("stock-recruit")
    ended = command("check", path, "--set", "stocks.*.last_brood=1952")
    assert ended.status == 2 and "Broods!A5: Babine adults has no result: too few points" in ended.err


@pytest.mark.parametrize(
    ("name", "key", "value", "words"),
    [
        ("stock-recruit", "reference_sources.Adults alone.a_stock", "Babine smolts (t)", "must be of adults"),
        ("stock-recruit", "reference_sources.Adults alone.smax_median", 5, "just one source"),
        ("stock-recruit", "stocks.Babine adults.female_share", 0.5, "mixes effective females"),
        ("forecast", "forecast_models.Skeena smolt.age 4.predictor", "Babine smolt", 'Did you mean "Babine smolts"'),
        ("forecast", "forecast_models.Toboggan logit.all.predictor", "Toboggan logit", "its own predictor"),
        ("forecast", "forecast_data.1980.Skeena age 4", "about 5", "must be a number"),
        ("forecast", "forecast_data.1980.Skeena age 4", "1,500", "could mean"),
        ("capacity", "pr_calibration", "my lakes", "too few points"),
        ("capacity", "pr_lakes.Swan.age_2_share", 0.5, "no weight for them"),
    ],
)
def test_what_cannot_be_meant_is_refused(name, key, value, words):
    with pytest.raises(InputError, match=words):
        load(shipped.template_path(name), {key: value})


def test_pr_from_visits_and_calibration_from_smolts(copy):
    path = copy("capacity")
    put(path, "PR Lakes", "Club", "Seasonal PR (t C)", None)
    put(path, "Past Levels", "Swan", "Spawners", None)
    with editing(path) as book:
        append_row(
            book["PR Samples"], {"Lake": "club", "Date": datetime.date(2002, 8, 28), "Daily PR (mg C/m2/day)": 60}
        )
    results = simulate(load(path))
    assert results.capacity.set_index("lake").pr_total_t["Club"] == pytest.approx(60 * 0.748 * 184 * 39e-5)
    swan = results.calibrated_lakes.set_index("lake").loc["Swan"]
    assert swan.rmax_t * swan.spawners / 24000 * np.exp(1 - swan.spawners / 24000) == pytest.approx(0.68)


def test_one_method_can_be_kept_alone(copy):
    path = copy("reconstruction")
    with editing(path) as book:
        for name in set(book.sheetnames) - {"Tagging"}:
            del book[name]
        append_row(book["Tagging"], {"Study": "None back", "Tags applied": 100, "Fish examined": 50, "Tags seen": 0})
    results = simulate(load(path))
    assert list(results.tables) == ["mark_recapture", "data_notes", "run_info"]
    assert "little is known" in results.mark_recapture.set_index("study").caution["None back"]
    assert udfs.SKEENA_PETERSEN(100, 50, 0)[0][3] == "no limit"


def test_a_covariate_from_the_sheet():
    changed = {"forecast_models.Skeena sibling.age 5.covariates": "ln(Skeena age 5)"}
    row = simulate(load(shipped.template_path("forecast"), changed)).forecast_fits.set_index(["model", "part"])
    assert row.df["Skeena sibling", "age 5"] == 24 and "P =" in row.covariates["Skeena sibling", "age 5"]


def test_worksheet_functions_give_the_templates_numbers():
    broods = [
        row for row in shipped.read_csv("inputs/stock-recruit/broods.csv") if row["recruits"] and row["use"] == "yes"
    ]
    columns = [[row[key] for row in broods] for key in ("spawners", "recruits")]
    posterior = example("stock-recruit").ricker_posteriors.set_index(["stock", "quantity"]).p50
    assert udfs.SKEENA_RICKER_BAYES(*columns)[2][3] == pytest.approx(posterior["Babine smolts (t)", "Smax"])
    assert dict(udfs.SKEENA_RICKER_FIT(*columns))["ln alpha"] == pytest.approx(-7.720, abs=0.001)
    assert udfs.SKEENA_BAYESIAN_PR(2541, 5, 4.2, 1)[1][2] == example("capacity").bayesian_pr.p50[0]
    assert udfs.SKEENA_CALIBRATE_RMAX(33000, 690, 13200, 0.34) == example("capacity").calibrated_lakes.rmax_t[0]

    data = [row for row in shipped.read_csv("inputs/forecast/forecast_data.csv") if 1988 <= int(row["year"]) <= 2002]
    adults, jacks = ([row[key] for row in data] for key in ("Lachmach adults", "Lachmach jacks"))
    forecasts = example("forecast").forecasts.set_index("model").forecast
    sibling, mean = udfs.SKEENA_FORECAST_REGRESSION(adults[1:], jacks[:-1], 413), udfs.SKEENA_FORECAST_MEAN(adults)
    assert [row[1] for row in sibling[1:10]] == pytest.approx(list(forecasts["Lachmach sibling"]))
    assert [row[1] for row in mean[1:10]] == pytest.approx(list(forecasts["Lachmach 3-year mean"]))
    ranked = example("forecast").model_ranking.set_index("model").log_error["Lachmach sibling"]
    assert dict(udfs.SKEENA_RETROSPECTIVE(adults[1:], jacks[:-1]))["RMS log error"] == pytest.approx(ranked)

    fisheries = [row for row in shipped.read_csv("inputs/reconstruction/weekly_fisheries.csv") if "2001" in row["run"]]
    weeks = [key for key in fisheries[0] if key.startswith("week")]
    rates = [[row[week] for row in fisheries] for week in weeks]
    [[run, *catches]] = udfs.SKEENA_RUN_SIZE(5047, 71, 1.5, [week[5:] for week in weeks], rates, [0, 1, 1], 0.05)
    assert (run, *catches) == pytest.approx((9659, 486, 2820, 19, 1288), abs=3)
