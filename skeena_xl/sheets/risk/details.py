"""The Catch and Value, Trajectories and Trials sheets."""

import numpy as np

from skeena_xl.model.arrays import Array
from skeena_xl.model.inputs import TERMINAL_FSC
from skeena_xl.model.simulation import PERCENTILES, Simulation
from skeena_xl.sheets.results import COUNT, DOLLARS, SHARE, TEXT, YEAR, Column, ResultTable, distinct_keys
from skeena_xl.sheets.risk.summary import ZONE_KEYS, zone_labels


def catch_and_value_table(simulation: Simulation) -> ResultTable:
    outcomes, names = simulation.outcomes, [lake.name for lake in simulation.model.lakes]
    fisheries = simulation.model.fisheries
    catch = outcomes.lake_catch.sum(axis=-1) / outcomes.trials
    value = outcomes.lake_value.sum(axis=-1) / outcomes.trials
    returns = outcomes.mean_return.mean(axis=1)
    reaching = outcomes.mean_spawners.mean(axis=1) + catch[::-1].cumsum(axis=0)[::-1]
    reaching[: fisheries.index(TERMINAL_FSC)] += outcomes.mean_lost.mean(axis=1)

    def figures(catch: Array, reaching: Array, returns: Array, value: Array) -> list[Column]:
        with np.errstate(invalid="ignore"):  # where no fish arrive there is no rate
            return [
                Column("mean_catch", "Mean yearly catch", COUNT, catch.T.ravel()),
                Column("harvest_rate", "Harvest rate", SHARE, (catch / reaching).T.ravel()),
                Column("exploitation", "Exploitation", SHARE, (catch / returns).T.ravel()),
                Column("value_y15", "Value to year 15", DOLLARS, value[0].T.ravel()),
                Column("value_y25", "Value to year 25", DOLLARS, value[1].T.ravel()),
            ]

    def with_total(by_lake: Array) -> Array:
        by_fishery = by_lake.sum(axis=-1)
        return np.concatenate([by_fishery, by_fishery.sum(axis=-1, keepdims=True)], axis=-1)

    columns = [
        Column("lake", "Lake", TEXT, [name for name in names for _ in fisheries]),
        Column("fishery", "Fishery", TEXT, list(fisheries) * len(names)),
        *figures(catch, reaching, returns, value),
    ]
    all_reaching = np.append(reaching.sum(axis=1), returns.sum())
    totals = [
        Column("fishery", "All lakes together", TEXT, [*fisheries, "All fisheries"]),
        *figures(with_total(catch), all_reaching, returns.sum(), with_total(value)),
    ]
    about = (
        "Means over trials and years 0-15. Harvest rate is catch over the fish reaching the fishery; "
        "exploitation is catch over the return. Values are discounted sums, at the prices on Fisheries."
    )
    return ResultTable("Catch and Value", "by lake and fishery", about, columns, 2, beside=totals)


def trajectories_table(simulation: Simulation) -> ResultTable:
    model, years = simulation.model, simulation.model.years + 1
    zones = zip(ZONE_KEYS, zone_labels(model), simulation.zone_probabilities, strict=True)
    columns = [
        Column("lake", "Lake", TEXT, [lake.name for lake in model.lakes for _ in range(years)]),
        Column("year", "Year", YEAR, np.tile(np.arange(years), len(model.lakes))),
        *(
            Column(f"spawners_p{percent:02}", f"Spawners, {percent}th percentile", COUNT, values.ravel())
            for percent, values in zip(PERCENTILES, simulation.percentiles, strict=True)
        ),
        *(Column(key, f"P({label})", SHARE, values.ravel()) for key, label, values in zones),
    ]
    about = "Percentiles of spawners across the trials, and the share of trials in each zone."
    return ResultTable("Trajectories", "spawners by lake and year", about, columns, 2)


def trials_table(simulation: Simulation) -> ResultTable:
    outcomes, names = simulation.outcomes, [lake.name for lake in simulation.model.lakes]
    fisheries, loses = simulation.model.fisheries, simulation.model.loses_fish_en_route
    by_fishery = zip(distinct_keys(fisheries, "catch_"), fisheries, outcomes.catch, strict=True)
    by_lake = zip(distinct_keys(names, "spawners_y15_"), names, outcomes.spawners, strict=True)
    columns = [
        Column("trial", "Trial", YEAR, np.arange(1, outcomes.trials + 1)),
        Column("mean_return", "Mean return", COUNT, outcomes.mean_return.sum(axis=0)),
        *(Column(key, f"Mean catch, {name}", COUNT, values) for key, name, values in by_fishery),
        *[Column("mean_lost", "Mean deaths en route", COUNT, outcomes.mean_lost.sum(axis=0))] * loses,
        Column("mean_spawners", "Mean spawners", COUNT, outcomes.mean_spawners.sum(axis=0)),
        Column("value_y15", "Value to year 15", DOLLARS, outcomes.value[0].sum(axis=0)),
        Column("value_y25", "Value to year 25", DOLLARS, outcomes.value[1].sum(axis=0)),
        Column("lakes_below_prp_y15", "Lakes below PRP, year 15", COUNT, (outcomes.zone < 2).sum(axis=0)),
        Column("lakes_quasi_extinct", "Lakes quasi-extinct by the last year", COUNT,
               outcomes.quasi_extinct.sum(axis=0)),
        *(Column(key, f"{name} spawners, year 15", COUNT, values) for key, name, values in by_lake),
    ]  # fmt: skip
    about = "Means are of all lakes, over years 0-15: the return equals catches, spawners and any deaths."
    return ResultTable("Trials", "one row for each simulated future", about, columns)
