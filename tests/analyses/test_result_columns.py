"""Every column of the simulation's result sheets, against the scalar model or a closed form."""

import math
import shutil
import statistics
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from skeena_xl import load, simulate
from skeena_xl.analyses.risk.checks.building import build_model
from skeena_xl.analyses.risk.tables.fisheries import FISHERIES as FISHERIES_SHEET
from skeena_xl.engine import run_info
from tests.analyses import scalar_results as scalar
from tests.analyses.scalar_results import FISHERIES, ZONES, mean
from tests.helpers import TEMPLATE, editing
from tests.model.test_additions import FITTED, STEADY
from tests.model.test_projection import CLOSED

LAKES = ("Alastair", "Babine", "Bear", "Kitwanga", "Spawning", "Swan")
BASE = {"lakes.*.include": "no", **{f"lakes.{name}.include": "yes" for name in LAKES}, "trials": 24, "years": 40}
BASE |= {"fisheries.In-river ESSR": 0.05, "lakes.*.terminal_fsc": 0.03, "lakes.Swan.starting_recruits": 2500}
PLANS = {"Base": {}, "Light": {"area_345_multiplier": 0.2}, "Heavy": {"fisheries.Alaska": 0.45}}
OBSERVED = [900, 1500, 700, 2000, 1200, 1000, 150, 600, 1400, None, 60_000, 1300, 2500, 400]
PERCENTILES = (5, 25, 50, 75, 95)


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    sheets = {
        "Scenarios": [["Input", "Light", "Heavy"], ["area_345_multiplier", 0.2], ["fisheries.Alaska", None, 0.45]],
        "Rebuilding Settings": [["Setting", "Value"], ["recovery_years", 12], ["prp_probability", 0.8]],
        "Observed Spawners": [
            ["Lake", "Year", "Spawners", "Exploitation"],
            *(["Swan", 2000 + year, count, 0.4] for year, count in enumerate(OBSERVED)),
        ],
    }
    path = shutil.copyfile(TEMPLATE, tmp_path_factory.mktemp("columns") / "plans.xlsx")
    with editing(path) as book:
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
    return load(path, BASE)


@pytest.fixture(scope="module")
def results(inputs):
    return simulate(inputs)


@pytest.fixture(scope="module")
def plans(inputs):
    prices = [row["weight"] * row["price"] for row in map(inputs[FISHERIES_SHEET].row, FISHERIES.values())]
    return {name: scalar.trials_of(model_of(inputs, changes), prices) for name, changes in PLANS.items()}


def model_of(inputs, changes):
    return build_model(inputs.with_overrides(changes))


def assert_every_column(table, rows):
    """A column that the rows lack fails too, so a new result needs a check of its own."""
    pd.testing.assert_frame_equal(table, pd.DataFrame(rows), check_like=True, check_dtype=False, rtol=1e-9, atol=1e-7)


def test_summary(results, plans):
    assert_every_column(results.summary, [{"lake": n, **scalar.summary_row(its)} for n, its in plans["Base"].items()])


def test_comparison(results, plans):
    rows = [
        {"scenario": name, "lake": lake, **scalar.summary_row(trials)}
        for name, plan in plans.items()
        for lake, trials in plan.items()
    ]
    assert_every_column(results.comparison, rows)
    assert not results.comparison.T.duplicated().any()  # or two columns could be swapped unseen


def test_catch_and_value(results, plans):
    def row(lakes, at):
        trials = [each for lake in lakes for each in plans["Base"][lake]]
        returned = mean(mean(each.returns[:16]) for each in trials)
        catches = [mean(each.catch(fishery) for each in trials) for fishery in range(6)]
        catch = sum(catches[fishery] for fishery in at)
        return {
            "mean_catch": catch * len(lakes),
            "harvest_rate": catch / (returned - sum(catches[: at[0]])),
            "exploitation": catch / returned,
            **{f"value_y{y}": sum(each.value(f, y) for each in trials for f in at) / BASE["trials"] for y in (15, 25)},
        }

    names = list(enumerate(FISHERIES.values()))
    rows = [{"lake": lake, "fishery": name, **row([lake], [at])} for lake in LAKES for at, name in names]
    assert_every_column(results.catch_and_value, rows)
    [sheet] = [each for each in results.sheets if each.name == "Catch and Value"]
    totals = [{"fishery": name, **row(LAKES, [at])} for at, name in names]
    totals.append({"fishery": "All fisheries", **row(LAKES, range(6))})
    assert_every_column(replace(sheet, columns=sheet.beside).frame, totals)


def test_trajectories(results, plans):
    rows = [
        {"lake": lake, "year": year}
        | {f"spawners_p{p:02}": np.percentile([each.spawners[year] for each in trials], p) for p in PERCENTILES}
        | {key: mean(each.zone(year) == zone for each in trials) for zone, key in enumerate(ZONES)}
        for lake, trials in plans["Base"].items()
        for year in range(41)
    ]
    assert_every_column(results.trajectories, rows)


def test_trials(results, plans):
    rows = [
        {"trial": number, **scalar.trials_row(lakes)}
        | {f"spawners_y15_{name.lower()}": each.spawners[15] for name, each in zip(LAKES, lakes, strict=True)}
        for number, lakes in enumerate(zip(*plans["Base"].values(), strict=True), 1)
    ]
    assert_every_column(results.trials, rows)


def test_deaths_en_route_and_angling(scenario):
    changes = {
        "fisheries.In-river ESSR": 0,
        "fisheries.Recreational": 0.1,
        "en_route_mortality": 0.25,
        "lakes.*.terminal_fsc": 0.2,
    }
    found = simulate(scenario.with_overrides(BASE | CLOSED | changes))
    for table in (found.summary, found.trials):
        assert table.mean_lost.to_numpy() == pytest.approx(0.9 * 0.25 * table.mean_return)
    assert found.trials.catch_recreational.to_numpy() == pytest.approx(0.1 * found.trials.mean_return)
    rates = found.catch_and_value.set_index("fishery").harvest_rate
    assert rates["Recreational"].to_numpy() == pytest.approx(0.1)
    assert rates["Terminal FSC"].to_numpy() == pytest.approx(0.2)


def test_decision_table(results, plans):
    rows = [{"scenario": name, **scalar.decision_row(plan, plans["Base"])} for name, plan in plans.items()]
    assert_every_column(results.decision_table, rows)


OF_A_LAKE = {
    "P(quasi-extinct by the last year)": lambda trial: trial.quasi_extinct(),
    "P(quasi-extinct by year 15)": lambda trial: trial.quasi_extinct(15),
    "P(below PRP, year 15)": lambda trial: trial.zone() < 2,
    "P(above Smsy, year 15)": lambda trial: trial.zone() == 3,
    "P(decline over 30%)": lambda trial: trial.change() <= -0.3,
    "Mean spawners, years 0-15": lambda trial: mean(trial.spawners[:16]),
    "Mean yearly catch": lambda trial: trial.total_catch(),
}
OF_ALL_LAKES = {
    "Mean yearly catch": lambda trial: trial.total_catch(),
    "Value to year 25": lambda trial: sum(trial.value(fishery, 25) for fishery in range(6)),
    "Lakes above PRP, year 15": lambda trial: trial.zone() >= 2,
    "Lakes above Smsy, year 15": lambda trial: trial.zone() == 3,
    "Lakes quasi-extinct by the last year": lambda trial: trial.quasi_extinct(),
}


def test_differences(results, plans):
    def row(name, lakes, measure):
        base, other = (
            np.sum([list(map(measure, plans[plan][lake])) for lake in lakes], axis=0).tolist()
            for plan in ("Base", name)
        )
        paired = [second - first for first, second in zip(base, other, strict=True)]
        error = statistics.stdev(paired) / math.sqrt(len(paired))
        return {"base": mean(base), "value": mean(other), "difference": mean(paired), "se": error}

    groups = [("All lakes", LAKES, OF_ALL_LAKES), *((lake, [lake], OF_A_LAKE) for lake in LAKES)]
    rows = [
        {"scenario": name, "lake": whose, "measure": label, **row(name, lakes, measure)}
        for name in ("Light", "Heavy")
        for whose, lakes, measures in groups
        for label, measure in measures.items()
    ]
    assert_every_column(results.differences, rows)


def test_heat_map(results, plans):
    rows = [
        {"lake": lake, "risk": risk}
        | {f"in_{name.lower()}": mean(map(OF_A_LAKE[risk], plan[lake])) for name, plan in plans.items()}
        for risk in ("P(quasi-extinct by the last year)", "P(below PRP, year 15)")
        for lake in LAKES
    ]
    assert_every_column(results.heat_map, rows)


def unfished(inputs, changes):
    return scalar.trials_of(
        model_of(inputs, CLOSED | {"fisheries.In-river ESSR": 0, "lakes.*.terminal_fsc": 0} | changes)
    )


def test_rebuilding(inputs, results, plans):
    found, rows, closed = results.rebuilding.set_index("lake").simulated_prp, [], unfished(inputs, {})
    for lake in LAKES:
        points = plans["Base"][lake][0].points
        row = {"lake": lake, "benchmark": points["smsy"], "prp": points["prp"], "simulated_prp": found[lake]}
        row |= {"simulated_prp_share": found[lake] / points["smax"]}
        row |= {"simulated_prp_ratio": 10 * found[lake] / points["smax"]}
        for suffix, plan in (("", plans["Base"]), ("_unfished", closed)):
            years = [each.recovery("smsy") for each in plan[lake]]
            row[f"p_recovered{suffix}"] = mean(year <= 12 for year in years)
            row[f"p_ever_recovered{suffix}"] = mean(year <= 40 for year in years)
            row[f"years_to_recover{suffix}"] = scalar.median_wait(years)
        rows.append(row)
    assert_every_column(results.rebuilding, rows)
    for share, is_enough in ((1, True), (0.99, False)):  # the simulated PRP is the least start that will do
        starts = {f"lakes.{lake}.starting_recruits": share * found[lake] for lake in LAKES}
        for trials in unfished(inputs, starts | {"years": 15}).values():
            assert (mean(max(each.spawners[:13]) >= each.points["smsy"] for each in trials) >= 0.8) == is_enough


@pytest.mark.parametrize("benchmark", ["PRP", "Sgen"])
def test_rebuilding_to_another_benchmark(inputs, results, benchmark):
    found = simulate(inputs.with_overrides({"recovery_benchmark": benchmark}))
    assert (
        found.rebuilding.benchmark.tolist() == found.production.set_index("lake")[benchmark.lower()][[*LAKES]].tolist()
    )
    easier = found.rebuilding.p_recovered - results.rebuilding.p_recovered
    assert easier.min() >= 0 and easier.max() > 0


def test_hindcast(inputs, results):
    start = {"lakes.Swan.starting_recruits": mean(OBSERVED[:6]) / (1 - 0.4), "fisheries.Alaska": 0.4}
    trials, rows = unfished(inputs, start | {"fisheries.Alaska.distribution": "none"})["Swan"], []
    for year, count in enumerate(OBSERVED):
        spawners = [each.spawners[year] for each in trials]
        below = mean(each < count for each in spawners) if count and year >= 6 else math.nan
        percentiles = {f"spawners_p{p:02}": np.percentile(spawners, p) for p in PERCENTILES}
        rows.append({"lake": "Swan", "year": 2000 + year, "observed": count, "share_below": below, **percentiles})
    assert_every_column(results.hindcast, rows)
    scored = [row for row in rows if not math.isnan(row["share_below"])]
    scores = {
        "lake": "Swan",
        "years": 7,
        "coverage_50": mean(0.25 <= row["share_below"] <= 0.75 for row in scored),
        "coverage_90": mean(0.05 <= row["share_below"] <= 0.95 for row in scored),
        "mean_share_below": mean(row["share_below"] for row in scored),
        "bias": statistics.geometric_mean(row["spawners_p50"] / row["observed"] for row in scored) - 1,
    }
    assert_every_column(results.hindcast_scores, [scores])
    assert 0 < scores["coverage_50"] < scores["coverage_90"] < 1


def test_a_hindcast_follows_each_years_exploitation(inputs):
    rates = [0.1 + 0.04 * year for year in range(len(OBSERVED))]
    changes = {f"observed_spawners.Swan.{2000 + year}.exploitation": rate for year, rate in enumerate(rates)}
    found = simulate(inputs.with_overrides(STEADY | FITTED | changes | {"en_route_mortality": 0.2})).hindcast
    start = mean(count / (1 - rate) / 0.8 for count, rate in zip(OBSERVED[:6], rates, strict=False))
    recruits, spawners = [start] * 6, []
    for rate in rates:
        spawners.append((0.432 * recruits[-4] + 0.514 * recruits[-5] + 0.054 * recruits[-6]) * (1 - rate) * 0.8)
        recruits.append(spawners[-1] * math.exp(1.2 - 1e-4 * spawners[-1]))
    assert found.spawners_p50.tolist() == pytest.approx(spawners)


def test_no_two_headers_are_alike_in_a_run_of_fifteen_years(inputs):
    for sheet in simulate(inputs.with_overrides({"years": 15, "trials": 2})).sheets:
        labels = [column.label for column in getattr(sheet, "columns", ())]
        assert len(set(labels)) == len(labels), sheet.name


def test_each_stamp_gives_the_trials_that_its_sheet_ran(inputs):
    """Risks near 0 let the main run stop at 500 trials, where the rest must allow for a chance of a half."""
    safe = {"lakes.*.include": "no", "lakes.Swan.include": "yes", "lakes.Swan.starting_recruits": 9000}
    scenario = inputs.with_overrides(safe | STEADY | {"trials": 20, "target_error": 0.02, "years": 15})
    found = simulate(scenario)
    stamps = {sheet.name: run_info.provenance(scenario, found, sheet.name) for sheet in found.sheets}
    assert len(found.trials) == 500 and stamps["Summary"].startswith("500 trials, seed 2010.")
    for sheet in ("Decision Table", "Comparison Charts", "Rebuilding", "Hindcast", "Hindcast Scores"):
        assert stamps[sheet].startswith("1,000 trials, seed 2010.")
    asked, plain = (
        simulate(inputs.with_overrides(safe | {"years": 15} | trials))
        for trials in ({"trials": 20, "target_error": 0.02}, {"trials": 1000})
    )
    for table in ("decision_table", "rebuilding", "hindcast"):
        pd.testing.assert_frame_equal(asked.tables[table], plain.tables[table])


def test_the_stamp_names_a_scenario_with_its_own_draws(inputs):
    scenario = inputs.with_overrides({"scenarios.trials.Light": 10, "scenarios.seed.Light": 7, "years": 15})
    stamp = run_info.provenance(scenario, simulate(scenario), "Decision Table")
    assert stamp.startswith("24 trials, seed 2010 (Light: 10 trials, seed 7).")
