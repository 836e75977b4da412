"""One made-up river, written as a file in a random layout, notation, unit and spelling."""

import csv
import random
from dataclasses import dataclass

import numpy as np
import openpyxl

# Years in fresh water and at sea, and the usual share of a brood.
CLASSES = {(1, 2): 0.35, (1, 3): 0.3, (2, 2): 0.2, (2, 3): 0.15}
YEARS = range(1990, 2012)
STOCKS = ("Alder", "Birch")

# Many of these spellings are in no list of the reader's, on purpose.
STOCK_HEADERS = ("Stock", "CU name", "population", "STOCK_NAME", "Conservation Unit", "Watershed")
YEAR_HEADERS = ("Brood year", "BY", "BroodYr", "brood_year", "Year", "Parent year")
SPAWNER_HEADERS = ("Spawners", "Escapement", "ESC", "Total.Spawners", "spawners", "Parents")
TOTAL_HEADERS = ("Recruits", "Total recruits", "Total", "Sum", "All ages", "R_tot", "Production")
AGE_HEADERS = ("Age {}", "R{}", "Rec_Age{}", "Age_{}_Recruits", "age{}", "ret.{}", "{} fish", "N({})", "Adults aged {}")
UNITS = {
    1: ("", "", "", "fish"),
    1_000: ("thousands", "000s", "x1000", "'000", "thou.", "10^3", "K fish", ""),
    1_000_000: ("millions", "M", ""),
}


def _broods():
    draws = np.random.default_rng(7)
    for stock, smax in zip(STOCKS, (90_000, 30_000), strict=True):
        for year in YEARS:
            spawners = round(smax * draws.uniform(0.2, 2), -1)
            recruits = spawners * np.exp(1.5 - spawners / smax + draws.normal(0, 0.3))
            fish = (recruits * draws.dirichlet(40 * np.array(list(CLASSES.values())))).round(-1)
            yield stock, year, spawners, dict(zip(CLASSES, fish.tolist(), strict=True))


BROODS = list(_broods())
TRUTH = [(stock, year, spawners, sum(fish.values())) for stock, year, spawners, fish in BROODS]
NOTATIONS = {
    "total age": lambda fresh, sea: f"{fresh + sea + 1}",
    "European": lambda fresh, sea: f"{fresh}.{sea}",
    "European, underscored": lambda fresh, sea: f"{fresh}_{sea}",
    "European, run together": lambda fresh, sea: f"{fresh}{sea}",
    "Gilbert-Rich": lambda fresh, sea: f"{fresh + sea + 1}_{fresh + 1}",
    "Gilbert-Rich, run together": lambda fresh, sea: f"{fresh + sea + 1}{fresh + 1}",
}


@dataclass
class Column:
    header: str
    values: list
    is_fish: bool = False


def write_file(folder, seed):
    """Writes the river in the style that a seed gives, and returns the file."""
    luck = random.Random(seed)
    broods = _with_a_basin_total(BROODS, luck) if luck.random() < 0.15 else BROODS
    layout = luck.choice([_an_age_a_column] * 3 + [_totals_alone, _an_age_a_row])
    columns = layout(broods, luck)
    rows = _in_a_unit(columns, luck)
    if luck.random() < 0.3:
        path = folder / f"river{seed}.xlsx"
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
        return path
    path = folder / f"river{seed}.csv"
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, delimiter=luck.choice(",,;\t")).writerows(rows)
    return path


def _with_a_basin_total(broods, luck):
    name = luck.choice(("Basin", "Whole river", "Total", "Mainstem and tributaries"))
    pairs = zip(broods[: len(YEARS)], broods[len(YEARS) :], strict=True)
    summed = [
        (name, year, spawners + more, {age: fish[age] + others[age] for age in CLASSES})
        for (_, year, spawners, fish), (_, _, more, others) in pairs
    ]
    return broods + summed


def _keys(broods, luck):
    stocks, years, spawners, _ = map(list, zip(*broods, strict=True))
    return [
        Column(luck.choice(STOCK_HEADERS), stocks),
        Column(luck.choice(YEAR_HEADERS), years),
        Column(luck.choice(SPAWNER_HEADERS), spawners, is_fish=True),
    ]


def _total(broods, luck):
    return Column(luck.choice(TOTAL_HEADERS), [sum(fish.values()) for *_, fish in broods], is_fish=True)


def _by_label(broods, luck):
    notation = luck.choice(list(NOTATIONS.values()))
    by_label = {}
    for age in CLASSES:
        fish = np.array([brood[-1][age] for brood in broods])
        by_label[notation(*age)] = by_label.get(notation(*age), 0) + fish
    return {label: fish.tolist() for label, fish in by_label.items()}


def _totals_alone(broods, luck):
    return [*_keys(broods, luck), _total(broods, luck)]


def _an_age_a_column(broods, luck):
    style = luck.choice(AGE_HEADERS)
    ages = [Column(style.format(label), fish, is_fish=True) for label, fish in _by_label(broods, luck).items()]
    if luck.random() < 0.2:  # one was typed by another hand
        luck.choice((ages[0], ages[-1])).header = luck.choice(("Others", "Misc fish", "Late scale reads"))
    others = []
    if luck.random() < 0.5:
        others.append(_total(broods, luck))
    if luck.random() < 0.2:
        others.append(Column("Survival_age4", [round(luck.uniform(0.01, 0.2), 3) for _ in broods]))
    if luck.random() < 0.2:
        others.append(Column("Comments", [luck.choice(("", "", "high water")) for _ in broods]))
    return _keys(broods, luck) + (ages + others if luck.random() < 0.7 else others + ages)


def _an_age_a_row(broods, luck):
    by_label = _by_label(broods, luck)
    columns = _keys(broods, luck)
    for column in columns:
        column.values *= len(by_label)
    labels = Column(luck.choice(("Age", "Age class")), [label for label in by_label for _ in broods])
    fish = [count for counts in by_label.values() for count in counts]
    return [*columns, labels, Column(luck.choice(("Recruits", "Count", "Fish")), fish, is_fish=True)]


def _in_a_unit(columns, luck):
    """The rows of the file. Its unit is in the headers, in a title, in a row of its own, or nowhere."""
    scale = luck.choice((1, 1, 1, 1_000, 1_000, 1_000_000))
    unit = luck.choice(UNITS[scale])
    place = luck.choice(("headers", "title", "row")) if unit else None
    for column in columns:
        if column.is_fish:
            column.values = [int(fish) if scale == 1 else round(fish / scale, 6) for fish in column.values]
            column.header += f" ({unit})" if place == "headers" else ""
    rows = [[column.header for column in columns]]
    if place == "title":
        rows = [[f"Brood table for the Cedar River ({unit})"], [], *rows]
    if place == "row":
        rows.append([unit if column.is_fish else "" for column in columns])
    return rows + [list(row) for row in zip(*(column.values for column in columns), strict=True)]
