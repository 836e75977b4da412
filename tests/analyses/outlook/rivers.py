"""Made-up stocks whose truth is known."""

import csv

import numpy as np

from skeena_xl.assessment.outlook.counts import Counts

AGES = (0, 0, 0.4, 0.6, 0, 0, 0)  # from 2 to 8


def counts(spawners, run=None, recruits=None, first_year=2000, ages=AGES, name="Test", **more):
    nothing, no_ages = np.full(len(spawners), np.nan), np.full((len(spawners), 7), np.nan)
    arrays = (nothing if each is None else np.array(each, dtype=float) for each in (spawners, run, recruits))
    given = {"use": np.ones(len(spawners), bool), "run_ages": no_ages, "brood_ages": no_ages} | more
    return Counts(name, first_year, *arrays, assumed_ages=ages, **given)


def lasting(random, sd, correlation, years):
    values = [random.normal(0, sd)]
    for _ in range(years - 1):
        values.append(correlation * values[-1] + random.normal(0, sd * np.sqrt(1 - correlation**2)))
    return np.array(values)


def river(seed, stocks=6, years=50, first_year=1970, aged=True):
    """Each stock's counts, true ln alpha and true Smax."""
    random = np.random.default_rng(seed)
    shared, made = lasting(random, 0.3, 0.5, years), []
    for index in range(stocks):
        ln_alpha, smax = random.normal(1.5, 0.4), 10 ** random.uniform(3.5, 5.5)
        noise = shared + lasting(random, 0.3, 0.5, years) + random.normal(0, 0.45, years)
        rates, run = random.uniform(0.1, 0.6, years), np.zeros(years + 5)
        ages = np.zeros((years + 5, 7))
        ages[:5, 3] = 1
        run[:5] = smax * np.exp(random.normal(0.3, 0.4, 5))
        for year in range(years):
            spawners = run[year] * (1 - rates[year])
            brood = spawners * np.exp(ln_alpha - spawners / smax + noise[year])
            for age in (4, 5) if year else (5,):
                run[year + age] += AGES[age - 2] * brood
                ages[year + age, age - 2] = AGES[age - 2] * brood
        own = {"run_ages": (ages / ages.sum(axis=1, keepdims=True))[:years]} if aged else {}
        stock = counts(run[:years] * (1 - rates), run[:years], first_year=first_year, name=f"Stock {index}", **own)
        made.append((stock, ln_alpha, smax))
    return made


def write(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def rows_of(stocks):
    body = [
        [each.name, year, spawners, run]
        for each in stocks
        for year, spawners, run in zip(each.years, each.spawners, each.run, strict=True)
    ]
    return [["Stock", "Year", "Spawners", "Run"], *body]
