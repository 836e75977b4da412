"""Each template, with few enough trials that its tables can be read in a diff."""

from functools import cache

from skeena_xl import load, shipped, simulate
from skeena_xl.analyses import TEMPLATES

_SHORT = {"trials": 40, "years": 30}
_ALL_OPTIONS = {
    **{"sampling": "Latin hypercube", "curve_is": "mean", "smsy_method": "exact", "past_pattern": "1990s"},
    **{"harvest_rates.75": 0, "abundance_rule": "yes", "rule_floor": 0.1, "forecast_cv": 0.3, "outcome_cv": 0.15},
    **{"en_route_mortality": 0.1, "en_route_mortality.distribution": "uniform", "en_route_mortality.spread": 0.05},
    **{"yearly_rates.10.alaska": 0.05, "yearly_rates.10.week_73": 0.2, "fisheries.Recreational": 0.02},
    **{"in-river_rates.In-river ESSR.week_75": 0.1, "in-river_rates.In-river ESSR.lag": 2},
    **{"timing_curves.Swan.week_73": 0.4, "timing_curves.Swan.week_74": 0.6, "depensation": 20},
    **{"recruitment_correlation": 0.3, "recruitment_autocorrelation": 0.4},
    **{"yearly_timing_common": 0.5, "yearly_timing_lake": 0.3, "lake_biology.Morice.curve": "Beverton-Holt"},
    **{"lake_biology.Bear.curve": "hockey stick", "lake_biology.Alastair.ln_alpha": 1.3},
    **{"lake_biology.Alastair.beta": 4e-5, "lake_biology.Alastair.sigma": 0.6},
    **{"changes.Trend.kind": "productivity", "changes.Trend.amount": 0.8, "changes.Trend.first_year": 5},
    **{"changes.Fry.kind": "fry outplants", "changes.Fry.amount": 50_000, "changes.Fry.first_year": 2},
    "changes.Fry.lake": "Kitwanga",
}
RUNS = {
    **{name: (name, {}) for name in TEMPLATES},
    **{name: (name, _SHORT) for name in ("skeena", "compare")},
    "search": ("search", {**_SHORT, "search_trials": 100, "report_trials": 100, "frontier_points": 3}),
    "sensitivity": ("sensitivity", {**_SHORT, "global_samples": 16, "sensitivity_trials": 20}),
    "outlook": ("outlook", {"trials": 40}),
    "all-options": ("skeena", _SHORT | _ALL_OPTIONS),
}


@cache
def results_of(run):
    template, overrides = RUNS[run]
    return simulate(load(shipped.template_path(template), overrides))
