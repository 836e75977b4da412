"""The Catch and Value, Trajectories and Trials sheets."""

import numpy as np

from skeena_xl.analyses.risk.sheets.summary import ZONE_KEYS, zone_labels
from skeena_xl.model import measures
from skeena_xl.model.arrays import Array
from skeena_xl.model.inputs import TERMINAL_FSC
from skeena_xl.model.measure_kinds import Measure
from skeena_xl.model.outcomes import catches, early_values, values
from skeena_xl.model.simulation import PERCENTILES, Simulation
from skeena_xl.results.tables import COUNT, DOLLARS, SHARE, TEXT, YEAR, Column, ResultTable, distinct_keys

TRAJECTORIES = "Trajectories"


def catch_and_value_table(simulation: Simulation) -> ResultTable:
    """Returns the Catch and Value sheet: a row for each lake and fishery, with the fisheries' totals beside."""
    outcomes = simulation.outcomes
    names = [lake.name for lake in simulation.model.lakes]
    fisheries = simulation.model.fisheries
    catch = simulation.means[catches]  # by fishery and lake, as are the two values
    early_value = simulation.means[early_values]
    value = simulation.means[values]
    returns = measures.MEAN_RETURN.figure(outcomes)

    # The fish that reach a fishery are those that it and the later ones catch, and those that spawn or die later.
    caught_from_here_on = catch[::-1].cumsum(axis=0)[::-1]
    reaching = measures.MEAN_SPAWNERS.figure(outcomes) + caught_from_here_on
    reaching[: fisheries.index(TERMINAL_FSC)] += measures.MEAN_LOST.figure(outcomes)

    columns = [
        Column("lake", "Lake", TEXT, [name for name in names for _ in fisheries]),
        Column("fishery", "Fishery", TEXT, list(fisheries) * len(names)),
        *_catch_columns(catch, reaching, returns, early_value, value),
    ]
    all_reaching = np.append(reaching.sum(axis=1), returns.sum())
    totals = [
        Column("fishery", "All lakes together", TEXT, [*fisheries, "All fisheries"]),
        *_catch_columns(_totals(catch), all_reaching, returns.sum(), _totals(early_value), _totals(value)),
    ]
    about = (
        "Means over trials and years 0-15. Harvest rate is catch over the fish reaching the fishery; "
        "exploitation is catch over the return. Values are discounted sums, at the prices on Fisheries."
    )
    return ResultTable("Catch and Value", "by lake and fishery", about, columns, 2, beside=totals)


def _catch_columns(catch: Array, reaching: Array, returns: Array, early_value: Array, value: Array) -> list[Column]:
    with np.errstate(invalid="ignore"):  # where no fish arrive there is no rate
        return [
            Column("mean_catch", "Mean yearly catch", COUNT, catch.T.ravel()),
            Column("harvest_rate", "Harvest rate", SHARE, (catch / reaching).T.ravel()),
            Column("exploitation", "Exploitation", SHARE, (catch / returns).T.ravel()),
            Column("value_y15", measures.EARLY_VALUE.label, DOLLARS, early_value.T.ravel()),
            Column("value_y25", measures.VALUE.label, DOLLARS, value.T.ravel()),
        ]


def _totals(by_lake: Array) -> Array:
    """Returns each fishery's total over the lakes, and then the total of those."""
    by_fishery = by_lake.sum(axis=-1)
    return np.concatenate([by_fishery, by_fishery.sum(axis=-1, keepdims=True)], axis=-1)


def trajectories_table(simulation: Simulation) -> ResultTable:
    """Returns the Trajectories sheet: a row for each lake and year."""
    model = simulation.model
    years = model.years + 1
    zones = zip(ZONE_KEYS, zone_labels(model), simulation.zone_probabilities, strict=True)
    columns = [
        Column("lake", "Lake", TEXT, [lake.name for lake in model.lakes for _ in range(years)]),
        Column("year", "Year", YEAR, np.tile(np.arange(years), len(model.lakes))),
        *(
            Column(f"spawners_p{percent:02}", f"Spawners, {percent}th percentile", COUNT, spawners.ravel())
            for percent, spawners in zip(PERCENTILES, simulation.percentiles, strict=True)
        ),
        *(Column(key, f"P({label})", SHARE, chances.ravel()) for key, label, chances in zones),
    ]
    about = "Percentiles of spawners across the trials, and the share of trials in each zone."
    return ResultTable(TRAJECTORIES, "spawners by lake and year", about, columns, 2)


def trials_table(simulation: Simulation) -> ResultTable:
    """Returns the Trials sheet: a row for each trial."""
    outcomes = simulation.outcomes
    names = [lake.name for lake in simulation.model.lakes]

    def of_all_lakes(measure: Measure, label: str) -> Column:
        return Column(measure.key, label, COUNT, measure.by_trial(outcomes).sum(axis=0))

    def plain(measure: Measure, number_format: str, key: str = "", label: str = "") -> Column:
        return Column(key or measure.key, label or measure.label, number_format, measure.by_trial(outcomes))

    by_lake = zip(distinct_keys(names, "spawners_y15_"), names, measures.SPAWNERS.by_trial(outcomes), strict=True)
    columns = [
        Column("trial", "Trial", YEAR, np.arange(1, outcomes.trials + 1)),
        of_all_lakes(measures.MEAN_RETURN, "Mean return"),
        *(plain(measures.CATCH_OF[name], COUNT, label=f"Mean catch, {name}") for name in simulation.model.fisheries),
    ]
    if simulation.model.loses_fish_en_route:
        columns.append(of_all_lakes(measures.MEAN_LOST, measures.MEAN_LOST.label))
    columns += [
        of_all_lakes(measures.MEAN_SPAWNERS, "Mean spawners"),
        plain(measures.EARLY_VALUE, DOLLARS),
        plain(measures.VALUE, DOLLARS, "value_y25"),
        plain(measures.LAKES_BELOW_PRP, COUNT, "lakes_below_prp_y15"),
        plain(measures.LAKES_QUASI_EXTINCT, COUNT),
        *(Column(key, f"{name} spawners, year 15", COUNT, spawners) for key, name, spawners in by_lake),
    ]
    about = "Means are of all lakes, over years 0-15: the return equals catches, spawners and any deaths."
    return ResultTable("Trials", "one row for each simulated future", about, columns)
