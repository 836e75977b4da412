"""Finds a stock, stream or series that is the sum of others, and keeps its fish from counting twice."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from skeena_xl.inputs.arithmetic.figures import FEWEST_YEARS, MOST_YEARS, Figures, added
from skeena_xl.inputs.arithmetic.subsets import parts_of
from skeena_xl.inputs.declaration import Arithmetic
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.reading.columns import text_of
from skeena_xl.inputs.reading.options import ImportOptions
from skeena_xl.inputs.user_columns import column_name, is_user_column
from skeena_xl.model.arrays import Array

NOT_A_TOTAL = "(not a total)"  # at the end of a name, it overrules the check
_NAMED_AS_TOTAL = re.compile(
    r"\b((sub-?)?totals?|totale|sum|mean|average|avg)\b\W*(\(.*\))?$|^(sum|mean|average) of\b"
    r"|^all( (\w+ )?(streams|creeks|rivers|systems|sites|stocks|areas?)\b.*)?$|^combined$",
    re.IGNORECASE,
)
_ODDS_IF_NAMED = 10
_UNLISTED = 0.25  # of a total that is named as one: the most that may come from stocks that have no rows
_MOST_SEARCHED = 40  # of one group, the largest
_STEADY_SHARE = 0.01
_MOST_NAMED = 4

Row = dict[str, Cell]


def rows_of_totals(
    rows: Sequence[Row], keys: Sequence[str], figures: Figures, rules: Arithmetic, options: ImportOptions,
    findings: Findings,
) -> set[int]:  # fmt: skip
    """Reports each stock or stream that is a total, and returns the rows to leave out. `keys` are those of names."""
    groups: dict[tuple[str, ...], list[Array]] = {}
    for member, indexes in figures.members.items():
        groups.setdefault(member[:-1], []).append(indexes)
    left_out: set[int] = set()
    for members in groups.values():
        if len(members) < 2:
            continue
        cells = [rows[indexes[0]][keys[-1]] for indexes in members]
        typed = [text_of(cell.value) for cell in cells]
        names = [options.renamed(name) or name for name in typed]
        for index, why in _totals(names, _by_year(members, figures, rules.fish[0]), rules):
            if not rules.adds_members:
                findings.note(cells[index], f'"{typed[index]}" {why}. Do not add its results to theirs.', "is-a-total")
                continue
            new_name = f"{typed[index]} {NOT_A_TOTAL}"
            remedy = f'add --map "{typed[index]}={new_name}"' if options.importing else f'rename it "{new_name}"'
            message = f'"{typed[index]}" {why}, so it is left out. If it is a {keys[-1]} of its own, {remedy}.'
            findings.warn(cells[index], message, "total-of-others")
            left_out.update(members[index].tolist())
    return left_out


def note_series_that_are_totals(figures: Figures, corner: Cell, rules: Arithmetic, findings: Findings) -> None:
    """Notes each of the user's own columns that is the sum of others. It stays, since it may be what is forecast."""
    keys = list(filter(is_user_column, figures.columns))
    names = list(map(column_name, keys))
    for index, why in _totals(names, figures.stacked(keys), rules):
        findings.note(corner, f'"{names[index]}" {why}.', "is-a-total")


def _by_year(members: list[Array], figures: Figures, key: str) -> Array:
    """Returns a column as (member, year)."""
    years = np.unique(figures["year"][np.concatenate(members)])
    counts = np.full((len(members), len(years)), np.nan)
    for place, indexes in enumerate(members):
        counts[place, np.searchsorted(years, figures["year"][indexes])] = figures[key][indexes]
    return counts


def _totals(names: list[str], counts: Array, rules: Arithmetic) -> Iterator[tuple[int, str]]:
    """Yields the index of each total, and words that say why it is one."""
    is_overruled = np.array([NOT_A_TOTAL in name.casefold() for name in names], bool)
    is_named = np.array([bool(_NAMED_AS_TOTAL.search(name.replace("_", " "))) for name in names], bool) & ~is_overruled
    is_part = np.ones(len(names), bool)
    if rules.trusts_names and not is_named.all():  # where there is nothing but totals, they are the data
        is_part = ~is_named
        yield from ((index, "is named as a total of others") for index in np.flatnonzero(is_named).tolist())

    # From small to large, so that subtotals are gone before the grand total is tried.
    sizes = np.nansum(counts, axis=1) / np.maximum(np.isfinite(counts).sum(axis=1), 1)
    for index in sizes.argsort()[-_MOST_SEARCHED:].tolist():
        if is_overruled[index] or not is_part[index]:
            continue
        others = np.flatnonzero(is_part & (np.arange(len(names)) != index))
        place = int(np.searchsorted(others, index))
        if is_named[index]:
            parts = parts_of(counts[index], counts[others], place, _ODDS_IF_NAMED)
        else:
            parts = parts_of(counts[index], counts[others], place)
            if parts and len(parts) < len(names) - 1 and _are_in_proportion(counts[others[parts]]):
                continue  # fixed shares of one count, as infilling gives, add up to each other by chance
        if parts:
            is_part[index] = False
            yield index, f"is the sum of {_listed([names[other] for other in others[parts]])}"
        elif is_named[index] and rules.adds_members and _is_about_the_sum(counts[index], counts[others]):
            is_part[index] = False
            yield index, "is named as a total, and is about the sum of the others"


def _are_in_proportion(parts: Array) -> bool:
    sums = added(parts)
    shares = np.nan_to_num(parts[:, sums > 0]) / sums[sums > 0]
    return bool(np.ptp(shares, axis=1).max() < _STEADY_SHARE)


def _is_about_the_sum(total: Array, others: Array) -> bool:
    sums = added(others)
    is_judged = (total > 0) & (sums > 0)
    shares = sums[is_judged] / total[is_judged]
    is_near = (shares >= 1 - _UNLISTED) & (shares <= 1.02)
    return len(shares) >= FEWEST_YEARS and bool(is_near.mean() >= MOST_YEARS)


def _listed(names: list[str]) -> str:
    if len(names) > _MOST_NAMED:
        return f"{', '.join(names[: _MOST_NAMED - 1])} and {len(names) - _MOST_NAMED + 1} others"
    return f"{', '.join(names[:-1])} and {names[-1]}"
