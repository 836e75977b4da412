"""The Summary sheet: the report's Appendix Table 8."""

from collections.abc import Sequence

import numpy as np

from skeena_xl.model import measures
from skeena_xl.model.inputs import Model
from skeena_xl.model.measure_kinds import Measure
from skeena_xl.model.outcomes import Outcomes
from skeena_xl.results import measure_columns, palette
from skeena_xl.results.tables import TEXT, Column, ResultTable

# fmt: off
SUMMARY_MEASURES = (
    measures.CATEGORY, *measures.FACTS, measures.EXPLOITATION, measures.SPAWNERS, measures.SHARE_OF_SMAX,
    measures.QUASI_EXTINCT, measures.QUASI_EXTINCT_EARLY, *measures.IN_ZONE.values(),
    measures.DECLINE, *measures.DECLINES, measures.CHANGE,
    measures.MEAN_RETURN, measures.MEAN_CATCH, measures.MEAN_LOST, measures.MEAN_SPAWNERS,
    measures.YEARS, *measures.ERRORS,
)
_KEY_MEASURES = (measures.CATEGORY, measures.SPAWNERS, measures.QUASI_EXTINCT, measures.DECLINE_30, measures.MEAN_CATCH)
# fmt: on
_ALSO_SHOWN = (measures.EXPLOITATION, measures.QUASI_EXTINCT_EARLY, measures.DECLINE)
SUMMARY = "Summary"
KEY_FIGURES = tuple(measure.key for measure in _KEY_MEASURES)
UNFOLDED = ("lake", "umsy", *KEY_FIGURES, *(measure.key for measure in _ALSO_SHOWN))
ZONE_KEYS = tuple(key for key, _ in measures.ZONE_NAMES.values())


def zone_labels(model: Model) -> list[str]:
    """Returns the names of the escapement zones, from the lowest."""
    threshold = f"{model.benchmarks.quasi_extinction_threshold:,.0f}"
    return [words.format(threshold=threshold) for _, words in measures.ZONE_NAMES.values()]


def summary_columns(*runs: Outcomes) -> list[Column]:
    """Returns Summary's columns, with a row for each lake of each run."""
    models = [run.model for run in runs]
    shown = _shown(models)
    figures = [[figure for run in runs for figure in measure.figure(run)] for measure in shown]
    names = Column("lake", "Lake", TEXT, [lake.name for model in models for lake in model.lakes])
    return [names, *measure_columns.columns(shown, models, figures)]


def _shown(models: Sequence[Model]) -> list[Measure]:
    """Deaths en route have a column only where there are any. It comes last unless the last run has them."""
    usual = [measure for measure in SUMMARY_MEASURES if measure is not measures.MEAN_LOST]
    if models[-1].loses_fish_en_route:
        return list(SUMMARY_MEASURES)
    return [*usual, measures.MEAN_LOST] if any(model.loses_fish_en_route for model in models) else usual


def summary_table(outcomes: Outcomes) -> ResultTable:
    """Returns the Summary sheet."""
    fills = {
        (row, measures.CATEGORY.key): palette.CATEGORY_FILLS[category]
        for row, category in enumerate(measures.CATEGORY.figure(outcomes))
        if category in palette.CATEGORY_FILLS
    }
    about = (
        "As the report's Appendix Table 8; + above the columns unfolds it all. P is the share of trials (0 means under "
        "about 3 / trials), and SE its standard error. VU, EN, CR: median declines of 30, 50, 80%."
    )
    return ResultTable(
        SUMMARY,
        "the projected status of each lake",
        about,
        summary_columns(outcomes),
        fills=fills,
        key_figures=KEY_FIGURES,
        unfolded=UNFOLDED,
    )


def by_risk(summary: ResultTable) -> list[int]:
    """Returns the indices of Summary's rows, from the lake most at risk."""
    ranking = (measures.DECLINE_30, measures.QUASI_EXTINCT_EARLY, measures.QUASI_EXTINCT)  # the last counts most
    return list(np.lexsort([-np.asarray(summary[measure.key]) for measure in ranking]).tolist())
