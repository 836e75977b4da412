"""The rebuilding sheets."""

import numpy as np

from skeena_xl.decision.executor import Context
from skeena_xl.decision.rebuilding import MOST_PRP_TRIALS, recovery, simulated_prp
from skeena_xl.inputs.records import Records
from skeena_xl.model.arrays import Array
from skeena_xl.model.inputs import Model
from skeena_xl.model.reference import reference_points
from skeena_xl.model.risk import median_wait
from skeena_xl.results import plots
from skeena_xl.results.tables import COUNT, PERCENT, SHARE, TEXT, TWO_PLACES, ChartSheet, Column, ResultTable


def rebuilding_sheets(model: Model, settings: Records, context: Context) -> list[ResultTable | ChartSheet]:
    points, deadline = reference_points(model), settings["recovery_years"]
    benchmark = getattr(points, settings["recovery_benchmark"].lower())
    fished, unfished = recovery(model, benchmark, context)
    found = simulated_prp(model, deadline, settings["prp_probability"], context)

    def chances(suffix: str, words: str, years: Array) -> list[Column]:
        known = np.where(np.isnan(benchmark), np.nan, 1)
        return [
            Column(
                f"p_recovered{suffix}",
                f"P(recovered by year {deadline}){words}",
                SHARE,
                known * (years <= deadline).mean(axis=1),
            ),
            Column(
                f"p_ever_recovered{suffix}",
                f"P(recovered by year {model.years}){words}",
                SHARE,
                known * np.isfinite(years).mean(axis=1),
            ),
            Column(
                f"years_to_recover{suffix}",
                f"Median years to recover{words}",
                COUNT,
                median_wait(years),
            ),
        ]

    columns = [
        Column("lake", "Lake", TEXT, [lake.name for lake in model.lakes]),
        Column("benchmark", settings["recovery_benchmark"], COUNT, benchmark),
        *chances("", "", fished),
        *chances("_unfished", ", unfished", unfished),
        Column("prp", "PRP in use", COUNT, points.prp),
        Column("simulated_prp", "Simulated PRP", COUNT, found),
        Column("simulated_prp_share", "As a share of Smax", PERCENT, found / points.smax),
        Column("simulated_prp_ratio", "Simulated PRP / 10% of Smax", TWO_PLACES, found / (0.1 * points.smax)),
    ]
    about = (
        "Blank years mean that most trials never recover. The simulated PRP is the escapement that reaches Smsy in "
        f"some year up to {deadline}, unfished, with probability {settings['prp_probability']:.0%}."
    )
    if model.sampling.trials > MOST_PRP_TRIALS:
        about += f" It uses the first {MOST_PRP_TRIALS:,} trials."
    table = ResultTable(
        "Rebuilding",
        "recovery, and the PRP by simulation",
        about,
        columns,
        key_figures=("p_recovered", "simulated_prp"),
    )
    rows = [row | {"report": 0.1} for row in table.frame.to_dict("records")]
    recovered = {"p_recovered": "Under this plan", "p_recovered_unfished": "Unfished"}
    charts = [
        plots.by_name(f"Recovery by year {deadline}", ("Lake", "Probability"), rows, "lake", recovered,
                      y_format="0.0", y_range=(0, 1)),
        plots.by_name("The PRP by simulation", ("Lake", "Share of Smax"), rows, "lake",
                      {"simulated_prp_share": "Simulated", "report": "The report's"}, y_format=PERCENT),
    ]  # fmt: skip
    return [table, ChartSheet("Rebuilding Charts", "recovery and the PRP", "From Rebuilding.", charts)]
