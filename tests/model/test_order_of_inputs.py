"""No input is shadowed unseen: a change alters the results, or the run says why it cannot."""

import random

import numpy as np
import pytest

from skeena_xl import InputError
from skeena_xl.analyses.risk.analysis import RISK
from skeena_xl.analyses.risk.checks.building import build_model
from skeena_xl.analyses.risk.checks.plans import past_pattern
from skeena_xl.inputs.declaration import snake_case
from skeena_xl.inputs.kinds import Choice, Number, YesNo
from skeena_xl.model.draws import Draws
from skeena_xl.model.outcomes import present_prices
from skeena_xl.model.projection import project
from skeena_xl.model.reference import reference_points
from skeena_xl.workbook.names import fold

FEW = {"trials": 12, "years": 30, "lakes.*.include": "no", "lakes.Babine.include": "yes", "lakes.Swan.include": "yes"}
OPTIONS = [
    {"past_pattern": "1990s"},
    {"abundance_rule": "yes", "rule_floor": 0.3, "rule_cap": 0.45},
    {"area_345_multiplier": 0},
    {"area_345_multiplier": 0.5},
    {"yearly_rates.0.multiplier": 0.8, "yearly_rates.0.alaska": 0.05, "yearly_rates.0.week_74": 0.1},
    {"yearly_rates.0.pattern": "1985", "yearly_rates.0.river_fsc": 0.02},
    {"in_river_rates.In-river FSC.week_74": 0.2, "in_river_rates.In-river FSC.lag": 1},
    {"timing_curves.Swan.week_73": 0.4, "timing_curves.Swan.week_74": 0.6},
    {f"lake_biology.Swan.{key}": value for key, value in {"ln_alpha": 1.4, "beta": 1e-4, "sigma": 0.5}.items()},
    {"lake_biology.Swan.en_route": 0.1, "lake_biology.Babine.en_route": 0.2, "lakes.*.prp": 900},
    {"deterministic": "yes"},
    {"lakes.Swan.include": "no"},
    {"fisheries.Alaska": 0, "fisheries.Channel ESSR": 0},
]
# These act on the summaries, or only once a limit is reached; the scalar model and the measures' own tests cover them.
NOT_IN_A_PROJECTION = {
    *("trials", "years", "target_error", "quasi_extinction_threshold", "extirpation_threshold", "smolt_weight_min"),
    *("smolt_weight_max", "rmax_unadjusted", "observed_smolts", "escapement_goal", "fsc_goal", "rule_floor"),
    *("rule_cap", "forecast_cv", "channel_need", "Terminal ESSR", "terminal_essr", "sampling"),
}


def weekly(scenario, year=None):
    model = build_model(scenario)
    return {week: rate.value for week, rate in (dict(model.later_fishing).get(year) or model.fishing).weekly}


def test_a_closure_applies_on_top_of_a_pattern_in_every_year(scenario):
    closed = {"past_pattern": "1990s", "harvest_rates.74": 0, "harvest_rates.75": 0, "yearly_rates.5.pattern": "1985"}
    changed = scenario.with_overrides(closed)
    assert weekly(changed) == past_pattern("1990s") | {74: 0, 75: 0}
    assert weekly(changed, 5) == past_pattern("1985") | {74: 0, 75: 0}


def test_multipliers_compose_and_zero_closes_every_year(scenario):
    yearly = {"yearly_rates.5.multiplier": 0.5, "yearly_rates.5.week_73": 0.3}
    halved = weekly(scenario.with_overrides(yearly | {"area_345_multiplier": 0.5}), 5)
    assert halved == {week: rate / 4 for week, rate in weekly(scenario).items()} | {73: 0.15}
    assert not any(weekly(scenario.with_overrides(yearly | {"area_345_multiplier": 0}), 5).values())


def test_the_rule_names_the_multiplier_that_it_overrides(scenario):
    (warning,) = scenario.with_overrides({"abundance_rule": "yes", "area_345_multiplier": 0.5}).warnings
    assert "area_345_multiplier has no effect: abundance_rule" in warning.message


def outcome(scenario):
    model = build_model(scenario)
    points = reference_points(model)
    projection = project(model, points, Draws(model.sampling, 0))
    value = projection.catches.sum(axis=(2, 3)) * present_prices(model)
    return np.concatenate([np.ravel(each) for each in (projection.spawners, value, points.prp, points.smsy)])


def changes(scenario):
    """Each input of each sheet, in one row that matters, with a new value for it."""
    for table in RISK.reads:
        for row in scenario[table]:
            if row.get("lake") not in (None, "Swan") or row.get("week") not in (None, 74):
                continue
            fields = table.entries_by_name[fold(row.name)].fields.values() if table.entries else table.columns
            for field in (each for each in fields if not {each.key, row.name} & NOT_IN_A_PROJECTION):
                name = row.name if table.entries else row[table.keys[0].key]
                key, now = f"{snake_case(table.name)}.{name}.{field.key}", row.get(field.key)
                if isinstance(field.kind, YesNo):
                    yield key, not now
                elif isinstance(field.kind, Choice):
                    yield key, next(each for each in reversed(field.kind.options) if each != (now or "Ricker"))
                elif isinstance(field.kind, Number) and (now is not None or not field.observed):
                    yield key, (now or 0) + 1 if field.kind.whole else now * 0.93 if now else 0.11


@pytest.mark.parametrize("seed", range(8))
def test_each_input_changes_the_results_or_the_run_says_why_not(scenario, seed):
    mix = [OPTIONS[seed], OPTIONS[-1 - seed % 5], random.Random(seed).choice(OPTIONS)]
    base = scenario.with_overrides(FEW).with_overrides({key: value for option in mix for key, value in option.items()})
    before, silent, tried = outcome(base), [], 0
    for key, value in changes(base):
        try:
            changed = base.with_overrides({key: value})
        except InputError:
            continue
        tried += 1
        after = outcome(changed)
        is_same = before.shape == after.shape and np.allclose(before, after, rtol=1e-11, atol=0, equal_nan=True)
        if is_same and not any(warning.sheet == f"--set {key}" for warning in changed.warnings):
            silent.append(key)
    assert tried > 60 and not silent
