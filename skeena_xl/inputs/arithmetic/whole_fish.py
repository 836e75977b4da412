"""Refuses counts that are too small and fractional to be fish, or out of scale with their spawners."""

from collections.abc import Iterator, Mapping

import numpy as np

from skeena_xl.inputs.arithmetic.figures import FEWEST_YEARS, Figures, are_rates, whole_of_shares
from skeena_xl.inputs.declaration import Arithmetic
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.columns import is_among
from skeena_xl.inputs.reading.headers import Matched
from skeena_xl.inputs.reading.options import ImportOptions, option_kind
from skeena_xl.inputs.user_columns import column_name, is_user_column
from skeena_xl.model.arrays import Array

_SERIES_OF_FISH = (*vocabulary.SPAWNERS, *vocabulary.RECRUITS, "Run", "Total run", "Total return", "Total")
_LARGEST_OVER_TYPICAL = 10  # a table with one count so far above the bound is in fish
_LIKELY_MILLIONS = 20  # where no count is more, thousands would be a very small stock
_HUNDREDS = 100
_OUT_OF_SCALE = 100  # times fewer than the spawners
_PLAUSIBLE = (1 / 30, 30)  # adults for each spawner; beyond these, a thousand times more or fewer fits as well
_MOST_ADULTS = 300  # for each spawner


def refuse_other_units(
    matched: Matched, figures: Figures, rules: Arithmetic, scales: Mapping[str, float], options: ImportOptions,
    findings: Findings,
) -> None:  # fmt: skip
    """Refuses a column that seems not to be in fish. `scales` has the factor of each column whose unit was given."""
    keys = [key for key in _not_in_fish(figures, rules) if key not in scales]
    if not options.importing:
        keys = [key for key in keys if not _are_worked_out(figures[key])]
    if keys:
        _refuse_fractions(keys, matched, figures, rules, options, findings)
    elif "spawners" in figures.columns and not findings.problems:
        for key, adults in _adults(figures, rules).items():
            is_judged = (adults > 0) & (figures["spawners"] > 0)
            if is_judged.sum() < FEWEST_YEARS:
                continue
            ratio = float(np.median(adults[is_judged] / figures["spawners"][is_judged]))
            if _is_out_of_scale(key, ratio, rules, scales, options.importing):
                _refuse_out_of_scale(key, ratio, matched, scales, options, findings)
                return


def _adults(figures: Figures, rules: Arithmetic) -> dict[str, Array]:
    """Returns what to compare with the spawners, by the key of its column. Ages stand in for absent recruits."""
    adults = {key: figures[key] for key in ("run", "catch", "recruits") if key in figures.columns}
    ages = [key for key in figures.columns if key.startswith("age_")]
    are_summed = ages and not rules.takes_runs and not figures.has("recruits")
    if are_summed and not whole_of_shares(figures.stacked(ages)):  # shares have a refusal of their own
        adults |= dict.fromkeys(ages, np.nansum([figures[key] for key in ages], axis=0))
    return adults


def _is_out_of_scale(key: str, ratio: float, rules: Arithmetic, scales: Mapping[str, float], importing: bool) -> bool:
    is_one_unstated = (key in scales) != ("spawners" in scales)
    if is_one_unstated and scales.get(key, 1) != scales.get("spawners", 1):
        return not _PLAUSIBLE[0] < ratio < _PLAUSIBLE[1]
    is_sliver = key != "catch" and ratio < 1 / _OUT_OF_SCALE  # a stock may be all but unfished
    if rules.takes_runs:
        return is_sliver or ratio > _MOST_ADULTS
    # Without runs, recruits may be juveniles in any unit, such as tonnes of smolts. So it is asked only once.
    return is_sliver and importing


def _refuse_out_of_scale(
    key: str, ratio: float, matched: Matched, scales: Mapping[str, float], options: ImportOptions, findings: Findings
) -> None:
    unstated = [name for name in (key, "spawners") if name not in scales]
    smaller = key if ratio < 1 else "spawners"
    column = matched.columns[unstated[0] if len(unstated) == 1 else smaller]
    message = (
        f'"{matched.columns[key].typed}" and "{matched.columns["spawners"].typed}" seem to be in different units: '
        f"as read, there are typically {ratio:,.4g} fish for each spawner."
    )
    if not options.importing:
        remedy = f'Put the unit in each header, as in "{column.name} (thousands)" or "{column.name} (fish)".'
        findings.refuse(column.header, f"{message} {remedy}", "units-differ")
        return
    scale = f"{column.typed}="
    remedy = f"Give the unit: {_option(scale, 1000)} for thousands, or {_option(scale, 1)} for fish."
    findings.refuse(column.header, f"{message} {remedy}", option_kind("units-differ"), [f"--scale {scale}NUMBER"])


def _refuse_fractions(
    keys: list[str], matched: Matched, figures: Figures, rules: Arithmetic, options: ImportOptions, findings: Findings
) -> None:
    column = matched.columns[keys[0]]
    numbers = figures[keys[0]]
    example = next(iter(numbers[numbers % 1 > 0]), np.nanmax(numbers))
    seems = "shares or millions" if are_rates(numbers) else "thousands or millions"
    message = f'"{column.typed}" has numbers such as {example:g}, which look like {seems}, not counts in fish.'
    if not options.importing:
        ways = f'"{column.typed} (thousands)", "{column.typed} (millions)" or "{column.typed} (fish)"'
        remedy = f"Put the unit in the header of each column of fish, as in {ways}."
        if is_user_column(keys[0]):
            remedy += " Use the new name wherever the series is named."
        findings.refuse(column.header, f"{message} {remedy}", "fractions-of-fish")
        return
    is_alone = bool(rules.fish) and keys[0] != rules.fish[0]
    scale = f"{column.typed}=" if is_alone else ""
    remedy = (
        f"Give the unit: {_option(scale, 1000)} for thousands, {_option(scale, 1000000)} for millions, "
        f"or {_option(scale, 1)} if they are fish."
    )
    # The numbers cannot tell thousands from millions unless they are too many for millions.
    likely = [f"--scale {scale}1000"] if np.nanmax(numbers) > _LIKELY_MILLIONS else [f"--scale {scale}NUMBER"]
    findings.refuse(column.header, f"{message} {remedy}", option_kind("fractions-of-fish"), likely)


def _option(scale: str, factor: int) -> str:
    return f'--scale "{scale}{factor}"' if scale else f"--scale {factor}"


def _not_in_fish(figures: Figures, rules: Arithmetic) -> Iterator[str]:
    """Yields the keys of the columns that seem to be in another unit."""
    for key in filter(is_user_column, figures.columns):
        if is_among(column_name(key), _SERIES_OF_FISH) and _are_small_fractions(figures[key], rules):
            yield key
    if not rules.fish:
        return
    spawners, *others = rules.fish
    if _are_small_fractions(figures[spawners], rules):
        yield spawners
    for key in others:
        # A small catch may be an estimate with decimals, but a run is never a sliver of its own spawners.
        is_judged = (figures[key] > 0) & (figures[spawners] > 0)
        if is_judged.sum() < FEWEST_YEARS:
            continue
        is_sliver = np.median(figures[spawners][is_judged] / figures[key][is_judged]) > _OUT_OF_SCALE
        if is_sliver and (key != "catch" or _are_typed_fractions(figures[key], figures[spawners])):
            yield key


def _are_small_fractions(numbers: Array, rules: Arithmetic) -> bool:
    counts = numbers[numbers > 0]
    if len(counts) < FEWEST_YEARS or (counts % 1 > 0).mean() <= 0.5:
        return False
    return bool(np.median(counts) < rules.few_fish and counts.max() < _LARGEST_OVER_TYPICAL * rules.few_fish)


def _are_worked_out(numbers: Array) -> bool:
    """Whether they are estimates of a small stock: hundreds, with more decimals than thousands of fish could have."""
    counts = numbers[numbers > 0]
    has_many_decimals = np.abs(counts - counts.round(3)) > 1e-9
    return bool(np.median(counts) >= _HUNDREDS and has_many_decimals.mean() > 0.5)


def _are_typed_fractions(numbers: Array, spawners: Array) -> bool:
    """Whether most numbers have decimals, where the spawners have none."""
    return bool((numbers[numbers > 0] % 1 > 0).mean() > 0.5 and not (spawners % 1 > 0).any())
