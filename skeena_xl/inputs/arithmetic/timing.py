"""Settles whether ages and totals are of a brood, or of a year's run."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from skeena_xl.assessment.unfinished import brood_totals
from skeena_xl.inputs.arithmetic.figures import FEWEST_YEARS, MOST_YEARS, Figures, added, adds_up, whole_of_shares
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.reading.columns import TypedColumn, text_of
from skeena_xl.inputs.reading.headers import Matched
from skeena_xl.inputs.reading.options import IGNORE, ImportOptions, option_kind
from skeena_xl.model.arrays import Array
from skeena_xl.workbook.names import loosely

_SURPLUS = re.compile(r"potential|surplus|yield|net(?!t)|diff|gain|minus|excess|^rs$")
_SAYS_BROOD = re.compile(r"rec|brood|^r\d|^by")
_SAYS_RUN = re.compile(r"run|esc|spawn|sample")
_RUN = re.compile(r"run|montaison")
_CLOSE = 0.02  # a typical miss, as a share, that shows two series to be one
_CLEARLY = 3  # times as close as the other reading
_USUAL_AGES = range(2, 7)
_OLDER_SHARES = (0, 0.25, 0.5, 0.75)
_RATHER = 1.5
_FEWEST_TO_COMPARE = 6  # years, where neither reading is exact
_FEWEST_TO_SUSPECT = 15  # broods, of which one or two would usually fail to replace themselves
_SAMPLE = 0.5  # of the run: fewer aged fish than this are a sample of it, or its spawners
_RARE = 0.01  # of the fish: an age this rare may be blank

Row = dict[str, Cell]


def age_of(key: str) -> int:
    """Returns the total age of a column of ages."""
    return int(key.split("_")[1])


def by_year_of_return(fish: Array, ages: Sequence[int], figures: Figures) -> Array:
    """Moves (age, row) from the rows of their broods to those of the years in which they came back.

    A year is a gap unless every age that matters is known.
    """
    moved = np.full(fish.shape, np.nan)
    for rows in figures.members.values():
        years = figures["year"][rows]
        for place, age in enumerate(ages):
            moved[place, rows] = _shifted(fish[place, rows], years, -age)
        is_lacking = np.isnan(moved[:, rows][_matter(fish[:, rows])]).any(axis=0)
        moved[:, rows[is_lacking]] = np.nan
    return moved


def report_runs_as_recruits(
    matched: Matched, spare: dict[TypedColumn, Array], figures: Figures, takes_runs: bool, options: ImportOptions,
    findings: Findings,
) -> None:  # fmt: skip
    """Refuses recruits that are their own row's spawners and catch, and so not the offspring of those spawners."""
    if figures.has("recruits"):
        column = matched.columns["recruits"]
        recruits = figures["recruits"]
        subject = f'"{column.typed}"'
    elif figures.ages and not takes_runs:
        column = matched.columns[figures.ages[0]]
        recruits = added(figures.stacked(figures.ages))
        subject = "the sum of the ages"
    else:
        return
    is_run = "so it is the run of that year, and not the recruits of that brood."
    if takes_runs and adds_up(figures.spawners_and_catch[None], recruits, within=0.005):
        name = IGNORE if figures.has("run") else "Run"
        remedy = _remedy(column, name, options)
        message = f"{subject} is the spawners and catch of its own row, {is_run} {remedy}"
        _refuse(column, message, "runs-for-recruits", options, findings, f"{column.typed}={name}")
        return
    could_be_runs = not figures.has("recruits") and _holds_its_spawners(recruits, figures["spawners"])
    for other in spare if could_be_runs else ():
        if _RUN.search(loosely(other.name)) and adds_up(spare[other][None], recruits, within=0.005):
            way = f"The outlook template takes runs by year. If it is by brood: {_remedy(other, 'Recruits', options)}"
            message = f'{subject} is "{other.typed}", which holds its own spawners, {is_run} {way}'
            _refuse(column, message, "runs-for-recruits", options, findings)
            return
    catches = _catches_within(recruits, figures["spawners"], spare)
    if not catches:
        if options.importing and not takes_runs:
            _ask_if_runs(matched, column, subject, recruits, figures, findings)
        return
    names = " and ".join(f'"{part.typed}"' for part in (matched.columns["spawners"], *catches))
    way = _remedy(column, "Run", options) if takes_runs else "The outlook template takes runs by year."
    message = f"{subject} follows from {names}, {is_run} {way} If they are recruits,"
    if options.importing:
        remedy = f'add --map "{catches[0].typed}={IGNORE}".'
        findings.refuse(column.header, f"{message} {remedy}", option_kind("runs-for-recruits"))
    else:
        report = findings.warn if loosely(column.typed) == "recruits" else findings.refuse
        report(column.header, f'{message} put "Note" before the catch.', "runs-for-recruits")


def report_recruits_as_runs(matched: Matched, figures: Figures, options: ImportOptions, findings: Findings) -> None:
    """Refuses a Run that is not its own year's spawners and catch, but is made of those of later years."""
    run = figures["run"]
    returned = figures.spawners_and_catch
    own_miss = _typical_miss(returned, run)
    if not own_miss > _CLEARLY * _CLOSE:
        return
    misses = _misses_as_broods(run, returned, figures)
    if figures.ages and adds_up(figures.stacked(figures.ages), run):
        moved = by_year_of_return(figures.stacked(figures.ages), list(map(age_of, figures.ages)), figures)
        misses.append(_typical_miss(added(moved), returned))
    # Ages vary from brood to brood, so no mix is exact. A true run follows its own year, even if a catch is missing.
    if any(miss * _RATHER < min(own_miss, _unsteadiness(returned, run)) for miss in misses):
        column = matched.columns["run"]
        name = IGNORE if figures.has("recruits") else "Recruits"
        message = (
            f'"{column.typed}" is not the spawners and catch of its own year, but follows those of later years, so '
            f"it is the recruits of that brood. {_remedy(column, name, options)}"
        )
        mapping = f"{column.typed}={name}"
        _refuse(column, message, "recruits-for-runs", options, findings, mapping)


def with_broods_totalled(
    rows: Sequence[Row], matched: Matched, figures: Figures, options: ImportOptions, findings: Findings
) -> list[Row]:
    """Gives Recruits to each stock whose ages are by brood. Ages that add up to Recruits are what says so."""
    settled = list(rows)
    if not figures.ages:
        return settled
    typed = figures.stacked(figures.ages)
    ages = list(map(age_of, figures.ages))
    fish = typed.copy()
    for own in figures.members.values():
        if whole_of_shares(typed[:, own]):
            sums = added(typed[:, own])
            fish[:, own] *= figures["recruits"][own] / np.where(sums > 0, sums, np.nan)
    returned = added(by_year_of_return(fish, ages, figures))
    column = matched.columns[figures.ages[0]]
    header_says = _what_headers_say(matched, figures.ages)

    for own in figures.members.values():
        sums = added(fish[:, own])
        recruits = figures["recruits"][own]
        are_shares = bool(whole_of_shares(typed[:, own]))
        has_total = not are_shares and adds_up(fish[:, own], recruits, within=0.01)
        is_untotalled = np.isnan(recruits) & (sums > 0)
        if not (sums > 0).any() or (has_total and 2 * is_untotalled.sum() < (sums > 0).sum()):
            continue
        run = figures.run[own]
        name = text_of(rows[own[0]]["stock"].value)
        why = "they add up to its Recruits" if has_total else None
        if are_shares:
            why = _why_shares_are_by_brood(returned[own], run, header_says, matched, figures)
        elif not has_total:
            by_brood = _numbers_say(sums, returned[own], run, figures["spawners"][own])
            if by_brood is None and header_says is None and _is_no_sample(sums, run, figures["spawners"][own]):
                _report_open(name, [matched.columns[key] for key in figures.ages], options, findings)
            if by_brood is False and header_says:
                message = f"the ages of {name} follow the run of their own row, so they are read by year of return."
                findings.note(column.header, message, "ages-by-return")
            if by_brood or (by_brood is None and header_says):
                why = "they follow the runs of later years" if by_brood else "they are headed so"
        if why is None:
            continue
        if not (are_shares or has_total) and np.isfinite(recruits + sums).sum() >= FEWEST_YEARS:
            remedy = _remedy(matched.columns["recruits"], IGNORE, options)
            message = (
                f"the ages of {name} are by brood, since {why}, but they do not add up to its Recruits. "
                f"Add the age that is missing, or leave out the Recruits. {remedy}"
            )
            _refuse(column, message, "ages-miss-recruits", options, findings)
            continue
        findings.note(column.header, f"the ages of {name} are read as recruits by brood, since {why}.", "ages-by-brood")
        if are_shares:
            _put_fish(settled, own, figures.ages, fish)
        else:
            _put_recruits(settled, own, figures, fish)
    return settled


def _what_headers_say(matched: Matched, keys: Sequence[str]) -> bool | None:
    """Returns whether the headers say that the ages are by brood; None if they do not say."""
    columns = [matched.columns[key] for key in keys]
    for headers in ([column.name for column in columns], [column.typed for column in columns]):
        if any(_SAYS_RUN.search(loosely(header)) for header in headers):
            return False
        if any(_SAYS_BROOD.search(loosely(header)) for header in headers):
            return True
    return True if _SAYS_BROOD.search(loosely(matched.columns["year"].name)) else None


def _numbers_say(sums: Array, returned: Array, run: Array, spawners: Array) -> bool | None:
    """Returns whether one stock's numbers show its ages to be by brood; None if they do not show."""
    as_run = _typical_miss(sums, run)
    as_brood = _typical_miss(returned, run)
    if as_brood <= _CLOSE and not as_run <= as_brood:
        return True
    if as_run <= _CLOSE or _typical_miss(sums, spawners) <= _CLOSE:
        return False
    # Ages may leave out a fishery, or the jacks, and still rise and fall with the run.
    as_run = _unsteadiness(sums, run)
    as_brood = _unsteadiness(returned, run)
    if as_brood * _CLEARLY < as_run:
        return True
    return False if as_run * _CLEARLY < as_brood else None


def _why_shares_are_by_brood(
    returned: Array, run: Array, header_says: bool | None, matched: Matched, figures: Figures
) -> str | None:
    """Recruits worked out from shares of the run come near to the runs as well, so a match must be exact."""
    if _typical_miss(returned, run) <= _CLOSE / 4 and np.nanstd(figures.stacked(figures.ages), axis=1).max() > 1e-6:
        return "as shares of its Recruits they add up to the runs of later years"
    is_headed_so = all(_SAYS_BROOD.search(loosely(matched.columns[key].typed)) for key in figures.ages)
    return "they are headed so" if header_says and is_headed_so else None


def _is_no_sample(sums: Array, run: Array, spawners: Array) -> bool:
    least = np.where(np.isfinite(run), _SAMPLE * run, spawners)
    is_judged = (sums > 0) & (least > 0)
    return is_judged.sum() >= FEWEST_YEARS and bool((sums > least)[is_judged].mean() > 0.5)


def _report_open(name: str, columns: list[TypedColumn], options: ImportOptions, findings: Findings) -> None:
    message = f"no total shows whether the ages of {name} are of each year's run or of each brood."
    if not options.importing:  # the sheet itself says that its ages are the run's
        remedy = "They are taken as the run's. If they are by brood, give their sum as Recruits."
        findings.warn(columns[0].header, f"{message} {remedy}", "ages-of-run-or-brood")
        return
    ways = [
        " ".join(f'--map "{column.typed}={start} {_label(column)}"' for column in columns)
        for start in ("Run age", "Rec age")
    ]
    kind = option_kind("ages-of-run-or-brood")
    if not any(problem.kind == kind for problem in findings.problems):
        remedy = f"For the run, add {ways[0]}. For broods, add {ways[1]}."
        to_fill_in = [f"--map {column.typed}=RUN_OR_REC age {_label(column)}" for column in columns]
        findings.refuse(columns[0].header, f"{message} {remedy}", kind, to_fill_in)


def _label(column: TypedColumn) -> str:
    return re.sub(r"^\D+|\D+$", "", column.name)


def _put_fish(rows: list[Row], own: Array, keys: Sequence[str], fish: Array) -> None:
    for index in own.tolist():
        for key, count in zip(keys, fish[:, index].tolist(), strict=True):
            rows[index] = rows[index] | {key: replace(rows[index][key], value=None if np.isnan(count) else count)}


def _put_recruits(rows: list[Row], own: Array, figures: Figures, fish: Array) -> None:
    """Totals each brood as far as it is counted, unless it is unfinished."""
    own = own[figures["year"][own].argsort()]
    sums = added(fish[:, own])
    ages = list(map(age_of, figures.ages))
    is_unfinished = brood_totals(figures["year"][own], ages, fish[:, own].T, sums).is_unfinished
    is_wanted = np.isfinite(sums) & ~is_unfinished & np.isnan(figures["recruits"][own])
    if "recruits" not in rows[0]:
        rows[:] = [row | {"recruits": replace(row[figures.ages[0]], value=None)} for row in rows]
    for index, total in zip(own[is_wanted].tolist(), sums[is_wanted].tolist(), strict=True):
        rows[index] = rows[index] | {"recruits": replace(rows[index]["recruits"], value=total)}


def _catches_within(runs: Array, spawners: Array, spare: dict[TypedColumn, Array]) -> list[TypedColumn]:
    """Returns the unread columns that are what each run lost before spawning: as fish, a rate or a percentage."""
    columns = [column for column in spare if not _SURPLUS.search(loosely(column.name))]
    known_runs = np.where((runs > 0) & (spawners >= 0), runs, np.nan)
    lost = 1 - spawners / known_runs
    leeway = 0.006 + np.minimum(2 / known_runs, 0.05)  # for a rounded rate, and for a fish or two
    neighbours = [columns[first : first + count] for count in (1, 2, 3, 4) for first in range(len(columns) - count + 1)]
    for trial in (*neighbours, columns):
        caught = added(np.array([spare[column] for column in trial]).reshape(len(trial), len(runs)))
        is_judged = np.isfinite(lost + caught) & (np.abs(lost) > 0.02)
        if is_judged.sum() < FEWEST_YEARS:
            continue
        for rate in (caught / known_runs, caught, caught / 100):
            if (np.abs(rate - lost) <= leeway)[is_judged].mean() >= MOST_YEARS:
                return trial
    return []


def _ask_if_runs(
    matched: Matched, column: TypedColumn, subject: str, recruits: Array, figures: Figures, findings: Findings
) -> None:
    """Asks about totals that no header calls a brood's, and that always hold their own spawners, as runs must."""
    year = matched.columns["year"]
    is_headed_so = any(_SAYS_BROOD.search(loosely(header)) for header in (year.name, column.typed))
    ratios = _log_ratios(recruits, figures["spawners"])
    if is_headed_so or loosely(column.typed) == "r" or len(ratios) < _FEWEST_TO_SUSPECT or ratios.min() < 0:
        return
    message = (
        f"{subject} is never less than the spawners of its own row, so it may be the run of that year, which the "
        f'outlook template takes. If it is the recruits of that brood, add --map "{year.typed}=Brood year".'
    )
    findings.refuse(column.header, message, option_kind("runs-or-recruits"), [f"--map {year.typed}=Brood year"])


def _holds_its_spawners(totals: Array, spawners: Array) -> bool:
    ratios = _log_ratios(totals, spawners)
    return len(ratios) >= FEWEST_YEARS and bool((ratios > -_CLOSE).mean() > 0.95)


def _misses_as_broods(totals: Array, runs: Array, figures: Figures) -> list[float]:
    """Returns how nearly the totals are each of several mixes of the runs of two later years."""
    later = np.full((len(_USUAL_AGES), len(runs)), np.nan)
    for rows in figures.members.values():
        for place, age in enumerate(_USUAL_AGES):
            later[place, rows] = _shifted(runs[rows], figures["year"][rows], age)
    mixes = [(1 - share) * younger + share * older for younger, older in pairwise(later) for share in _OLDER_SHARES]
    return [_typical_miss(mix, totals) for mix in mixes if np.isfinite(mix + totals).sum() > _FEWEST_TO_COMPARE]


def _shifted(values: Array, years: Array, later_by: int) -> Array:
    """Returns, for each year, the value of so many years later."""
    order = years.argsort()
    found = order[np.minimum(np.searchsorted(years[order], years + later_by), len(years) - 1)]
    return np.where(years[found] == years + later_by, values[found], np.nan)


def _matter(fish: Array) -> Array:
    """Returns which of (age, row) are common enough that a blank is a gap."""
    sums = np.nansum(fish, axis=1)
    return np.asarray(sums > _RARE * sums.sum())


def _log_ratios(values: Array, others: Array) -> Array:
    is_known = (values > 0) & (others > 0)
    return np.asarray(np.log(values[is_known] / others[is_known]))


def _typical_miss(values: Array, others: Array) -> float:
    """Returns the share by which two series usually differ; NaN if they have too few years in common."""
    ratios = _log_ratios(values, others)
    return float(np.sort(np.abs(ratios))[len(ratios) * 2 // 3]) if len(ratios) >= FEWEST_YEARS else np.nan


def _unsteadiness(values: Array, others: Array) -> float:
    ratios = _log_ratios(values, others)
    return float(ratios.std()) if len(ratios) >= _FEWEST_TO_COMPARE else np.nan


def _remedy(column: TypedColumn, name: str, options: ImportOptions) -> str:
    if options.importing:
        return f'Add --map "{column.typed}={name}".'
    return f'Put "Note" before the header "{column.typed}".' if name == IGNORE else f"Head it {name}."


def _refuse(
    column: TypedColumn, message: str, kind: str, options: ImportOptions, findings: Findings, *mappings: str
) -> None:
    """`mappings` are those that would mend an import, where the numbers show them."""
    if options.importing:
        findings.refuse(column.header, message, option_kind(kind), [f"--map {mapping}" for mapping in mappings])
    else:
        findings.refuse(column.header, message, kind)
