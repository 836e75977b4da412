"""The Summary sheet: the report's Appendix Table 8."""

import warnings

import numpy as np

from skeena_xl.model import risk
from skeena_xl.model.inputs import Model
from skeena_xl.model.outcomes import Outcomes
from skeena_xl.model.reference import ReferencePoints
from skeena_xl.sheets import palette
from skeena_xl.sheets.results import COUNT, SHARE, SIGNED_PERCENT, TEXT, YEAR, Column, ResultTable

ZONE_KEYS = ("p_below_100", "p_100_to_prp", "p_prp_to_smsy", "p_above_smsy")
KEY_FIGURES = ("iucn_category", "median_escapement_y15", "p_quasi_extinct_100y", "p_decline_30", "mean_catch")
_MOST_AT_RISK = 5


def zone_labels(model: Model) -> list[str]:
    threshold = f"{model.benchmarks.quasi_extinction_threshold:,.0f}"
    return [f"below {threshold}", f"{threshold} to PRP", "PRP to Smsy", "above Smsy"]


def summary_columns(model: Model, points: ReferencePoints, outcomes: Outcomes) -> list[Column]:
    escapement, change = np.median(outcomes.spawners, axis=1), np.median(outcomes.change, axis=1)
    with warnings.catch_warnings(action="ignore"):  # a lake with no fish at all has no exploitation
        exploitation = np.nanmedian(outcomes.exploitation, axis=1)
    probabilities = _probabilities(model, outcomes)
    return [
        Column("lake", "Lake", TEXT, [lake.name for lake in model.lakes]),
        Column("iucn_category", "IUCN category", TEXT, [risk.iucn_category(each) for each in change]),
        Column("starting_recruits", "Starting recruits", COUNT, [lake.starting_recruits for lake in model.lakes]),
        Column("prp", "PRP", COUNT, points.prp),
        Column("smsy", "Smsy", COUNT, points.smsy),
        Column("umsy", "Umsy", SHARE, points.umsy),
        Column("rmsy", "Rmsy", COUNT, points.rmsy),
        Column("smax", "Smax", COUNT, points.smax),
        Column("median_exploitation", "Median exploitation", SHARE, exploitation),
        Column("median_escapement_y15", "Median spawners, year 15", COUNT, escapement),
        Column("proportion_of_smax_y15", "Share of Smax, year 15", SHARE, escapement / points.smax),
        *probabilities[:6],
        Column("median_decline", "Median decline", SIGNED_PERCENT, np.minimum(change, 0)),
        *probabilities[6:],
        Column("median_change", "Median change, rises too", SIGNED_PERCENT, change),
        Column("mean_return", "Mean return, years 0-15", COUNT, outcomes.mean_return.mean(axis=1)),
        Column(
            "mean_catch",
            "Mean catch, years 0-15",
            COUNT,
            outcomes.lake_catch.sum(axis=(0, 2)) / outcomes.trials,
        ),
        *[Column("mean_lost", "Mean deaths en route", COUNT, outcomes.mean_lost.mean(axis=1))]
        * model.loses_fish_en_route,
        Column("mean_spawners", "Mean spawners, years 0-15", COUNT, outcomes.mean_spawners.mean(axis=1)),
        Column("last_year", "Last year of the run", YEAR, [model.years] * len(model.lakes)),
        *(
            Column(
                f"{each.key}_se",
                f"SE of {each.label}",
                SHARE,
                risk.standard_error(each.values, outcomes.trials),
            )
            for each in probabilities
        ),
    ]


def _probabilities(model: Model, outcomes: Outcomes) -> list[Column]:
    events = [
        ("p_quasi_extinct_100y", f"quasi-extinct by year {model.years}", outcomes.quasi_extinct),
        ("p_quasi_extinct_15y", "quasi-extinct by year 15", outcomes.quasi_extinct_early),
        *(
            (key, f"{label}, year 15", outcomes.zone == zone)
            for zone, (key, label) in enumerate(zip(ZONE_KEYS, zone_labels(model), strict=True))
        ),
        *(
            (
                f"p_decline_{percent}",
                f"decline over {percent}%",
                risk.declined(outcomes.change, percent / 100),
            )
            for percent in (30, 50, 80)
        ),
    ]
    return [Column(key, f"P({label})", SHARE, happened.mean(axis=1)) for key, label, happened in events]


def summary_table(model: Model, points: ReferencePoints, outcomes: Outcomes) -> ResultTable:
    columns = summary_columns(model, points, outcomes)
    fills = {
        (row, "iucn_category"): palette.CATEGORY_FILLS[category]
        for row, category in enumerate(columns[1].values)
        if category in palette.CATEGORY_FILLS
    }
    about = (
        "As the report's Appendix Table 8. P is the share of trials; SE is its Monte Carlo standard error "
        "(a P of 0 means under about 3 / trials). VU, EN and CR mark median declines of 30, 50 and 80%."
    )
    return ResultTable(
        "Summary", "the projected status of each lake", about, columns, fills=fills, key_figures=KEY_FIGURES
    )


def most_at_risk(summary: ResultTable, years: int) -> str:
    ranking = ["p_quasi_extinct_100y", "p_quasi_extinct_15y", "p_decline_30"]
    worst = summary.frame.sort_values(ranking, ascending=False, kind="stable").head(_MOST_AT_RISK)
    width = max(12, *map(len, worst["lake"]))
    lines = [
        "Lakes most at risk",
        f"  {'':{width}}  P(quasi-extinct by year)  Median spawners   Median",
        f"  {'Lake':{width}}  {15:>12}{years:>12}  {'in year 15':>15}  decline  IUCN",
    ]
    lines += [
        f"  {row.lake:{width}}  {row.p_quasi_extinct_15y:12.3f}{row.p_quasi_extinct_100y:12.3f}  "
        f"{row.median_escapement_y15:15,.0f}  {row.median_decline:7.0%}  {row.iucn_category}"
        for row in worst.itertuples()
    ]
    return "\n".join(lines)
