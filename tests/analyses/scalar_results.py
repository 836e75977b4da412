"""Each result's definition in plain Python, on the scalar model's trials. It uses none of the product's measures."""

import math
import statistics

from skeena_xl.model.draws import Draws
from tests.model.scalar_model import project_one

FISHERIES = {
    "alaska": "Alaska",
    "area_3_4_5": "Area 3/4/5",
    "in_river_fsc": "In-river FSC",
    "in_river_essr": "In-river ESSR",
    "terminal_fsc": "Terminal FSC",
    "terminal_essr": "Terminal ESSR",
}
ZONES = ("p_below_100", "p_100_to_prp", "p_prp_to_smsy", "p_above_smsy")
mean, median = statistics.fmean, statistics.median


def points_of(lake):
    """The report's equations, with the shipped smolt weight and survival."""
    smax, grams = lake.smax.value, 5.515 - 0.385 * math.log(lake.smax.value / lake.area)
    ln_alpha = math.log(math.e * lake.rmax.value / smax * 1e6 / grams * 0.04)
    umsy = ln_alpha * (0.5 - 0.07 * ln_alpha)
    prp = 0.1 * smax if lake.prp is None else lake.prp
    return {
        "smax": smax,
        "prp": prp,
        "umsy": umsy,
        "smsy": umsy * smax,
        "rmsy": umsy * smax * math.exp(ln_alpha - umsy),
    }


class Trial:
    """One lake's future."""

    def __init__(self, model, lake, draws, number, prices):
        self.points, self.last_year, self.prices = points_of(lake), model.years, prices
        self.returns, self.catches, self.spawners = zip(
            *project_one(model, lake, self.points["smsy"], draws, number), strict=True
        )

    def catch(self, fishery):
        return mean(year[fishery] for year in self.catches[:16])

    def total_catch(self):
        return mean(self.returns[:16]) - mean(self.spawners[:16])

    def value(self, fishery, last):
        return sum(self.catches[year][fishery] * self.prices[fishery] / 1.05 ** (year + 1) for year in range(last + 1))

    def exploitation(self):
        return mean(sum(self.catches[year]) / self.returns[year] for year in range(16) if self.returns[year])

    def quasi_extinct(self, last=None):
        return "LLLLL" in "".join("L" if each < 100 else "-" for each in self.spawners[: (last or self.last_year) + 1])

    def zone(self, year=15):
        spawners = self.spawners[year]
        return 0 if spawners < 100 else 3 if spawners >= self.points["smsy"] else 1 + (spawners >= self.points["prp"])

    def change(self):
        running = [mean(self.spawners[year : year + 5]) for year in range(15)]
        if not all(running):
            return -1
        return math.exp(14 * statistics.linear_regression(range(15), list(map(math.log, running))).slope) - 1

    def recovery(self, benchmark):
        years = range(self.last_year + 1)
        reached = (y for y in years if mean(self.spawners[max(y - 4, 0) : y + 1]) >= self.points[benchmark])
        return next(reached, math.inf)


def trials_of(model, prices=()):
    draws, numbers = Draws(model.sampling, 0), range(model.sampling.trials)
    return {lake.name: [Trial(model, lake, draws, number, prices) for number in numbers] for lake in model.lakes}


def median_wait(years):
    return wait if math.isfinite(wait := statistics.median_low(years)) else math.nan


def summary_row(trials):
    change, spawners = median(each.change() for each in trials), median(each.spawners[15] for each in trials)
    chances = {
        "p_quasi_extinct_100y": mean(each.quasi_extinct() for each in trials),
        "p_quasi_extinct_15y": mean(each.quasi_extinct(15) for each in trials),
        **{key: mean(each.zone() == zone for each in trials) for zone, key in enumerate(ZONES)},
        **{f"p_decline_{by}": mean(each.change() <= -by / 100 for each in trials) for by in (30, 50, 80)},
    }
    return {
        "iucn_category": "CR"
        if change <= -0.8
        else "EN"
        if change <= -0.5
        else "VU"
        if change <= -0.3
        else "Not listed",
        "starting_recruits": trials[0].returns[0],
        **trials[0].points,
        "median_exploitation": median(each.exploitation() for each in trials),
        "median_escapement_y15": spawners,
        "proportion_of_smax_y15": spawners / trials[0].points["smax"],
        "median_change": change,
        "median_decline": min(change, 0),
        "mean_return": mean(mean(each.returns[:16]) for each in trials),
        "mean_catch": mean(each.total_catch() for each in trials),
        "mean_spawners": mean(mean(each.spawners[:16]) for each in trials),
        "last_year": trials[0].last_year,
        **chances,
        **{f"{key}_se": math.sqrt(chance * (1 - chance) / len(trials)) for key, chance in chances.items()},
    }


def trials_row(lakes):
    """Of one trial of every lake."""
    return {
        "mean_return": sum(mean(each.returns[:16]) for each in lakes),
        **{f"catch_{key}": sum(each.catch(at) for each in lakes) for at, key in enumerate(FISHERIES)},
        "mean_spawners": sum(mean(each.spawners[:16]) for each in lakes),
        **{f"value_y{last}": sum(each.value(at, last) for each in lakes for at in range(6)) for last in (15, 25)},
        "lakes_below_prp_y15": sum(each.zone() < 2 for each in lakes),
        "lakes_quasi_extinct": sum(each.quasi_extinct() for each in lakes),
    }


def decision_row(plan, base):
    futures, summaries = list(zip(*plan.values(), strict=True)), list(map(summary_row, plan.values()))
    row = {}
    for suffix, chosen in [("", range(6)), *((f"_{key}", [at]) for at, key in enumerate(FISHERIES))]:
        yearly = [[sum(each.catches[y][at] for each in lakes for at in chosen) for y in range(16)] for lakes in futures]
        spreads = [statistics.stdev(catches) / mean(catches) for catches in yearly if any(catches)]
        row[f"catch{suffix}"] = mean(map(mean, yearly))
        row[f"catch_cv{suffix}"] = mean(spreads) if spreads else math.nan
        row[f"value{suffix}"] = mean(sum(each.value(at, 25) for each in lakes for at in chosen) for lakes in futures)
    for key, zones in {"above_100": (1, 2, 3), "above_prp": (2, 3), "above_smsy": (3,), "below_prp": (0, 1)}.items():
        row[f"lakes_{key}"] = sum(summary[ZONES[zone]] for summary in summaries for zone in zones)
    row["lakes_quasi_extinct"] = sum(summary["p_quasi_extinct_100y"] for summary in summaries)
    row["lakes_at_risk"] = sum(summary["p_quasi_extinct_100y"] > 0.05 for summary in summaries)
    row["lakes_listed"] = sum(summary["iucn_category"] != "Not listed" for summary in summaries)
    for mark in ("prp", "smsy"):
        low = [name for name, its in base.items() if median(each.spawners[0] for each in its) < its[0].points[mark]]
        years = [each.recovery(mark) for name in low for each in plan[name]]
        row |= {f"years_to_{mark}": median_wait(years), f"p_rebuilt_to_{mark}": mean(map(math.isfinite, years))}
    return row
