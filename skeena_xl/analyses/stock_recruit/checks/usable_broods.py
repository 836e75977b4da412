"""The rules for which of a stock's broods can be fitted."""

import math
from dataclasses import dataclass

from skeena_xl.analyses.common.brood_totals import age_keys, broods_of, read_brood_totals
from skeena_xl.inputs.findings import Findings, refusal
from skeena_xl.inputs.records import Record
from skeena_xl.problems import Caution

_ROUNDING = 0.02  # by which rounded shares may miss their whole


@dataclass(frozen=True)
class Brood:
    """A brood that can be fitted."""

    year: int
    spawners: float
    recruits: float


def usable_broods(
    rows: list[Record], last_complete: int | None, findings: Findings, cautions: list[Caution] | None = None
) -> list[Brood]:
    """Returns one stock's broods that can be fitted, in order, with a note on each that is left out.

    It warns of broods that may mislead, and adds a caution on them to `cautions`.
    """
    ages = age_keys(rows)
    _refuse_double_counts(rows, ages)
    _refuse_shares(rows, ages)
    totals, found = read_brood_totals(rows, last_complete, findings)

    def leave_out(row: Record, reason: str, kind: str) -> None:
        findings.note(row.cell("year"), f"{row.name} is left out: {reason}.", kind)

    broods = []
    failed = []
    for row, recruits, is_unfinished in zip(rows, totals.recruits.tolist(), totals.is_unfinished, strict=True):
        if row["use"] is False:
            leave_out(row, "Use is no", "brood-not-used")
        elif row["spawners"] is None or (math.isnan(recruits) and not is_unfinished):
            leave_out(row, "its spawners or recruits are missing", "brood-count-missing")
        elif is_unfinished:
            leave_out(row, "it is unfinished: not all of its ages are counted", "brood-unfinished")
        elif not (row["spawners"] and recruits):
            leave_out(row, "a zero has no logarithm", "brood-is-zero")
            if row["spawners"]:
                failed.append(row)
        else:
            broods.append(Brood(row["year"], row["spawners"], recruits))
    if failed:
        found.append(_warn_of_failed_broods(failed, findings))
    if cautions is not None:
        cautions += found
    return broods


def _warn_of_failed_broods(rows: list[Record], findings: Findings) -> Caution:
    broods = broods_of([row["year"] for row in rows])
    fault = f"{broods} returned nothing and are left out, so productivity is overstated."
    findings.warn(rows[0].cell("year"), f"{rows[0]['stock']}: the {fault} Clear any false zero.", "broods-failed")
    return Caution(f"The {fault}", "broods-failed")


def _is_part_of_age(key: str) -> bool:
    """As age_4_1.2 is of age_4."""
    return key.count("_") == 2


def _refuse_double_counts(rows: list[Record], ages: list[str]) -> None:
    for row in rows:
        filled = [age for age in ages if row[age]]
        for part in filter(_is_part_of_age, filled):
            _, age, label = part.split("_")
            if f"age_{age}" in filled:
                both = f"Age {age} and Age {label}"
                raise refusal(
                    row.cell(part),
                    f"{row.name} has both {both}, which is part of it. Keep one of the two.",
                    "age-within-age",
                )
    jacks = [row for row in rows if row.get("jacks")]
    for age in ("age_2", "age_3"):
        if jacks and all(row["jacks"] == row[age] for row in jacks):
            raise refusal(
                jacks[0].cell("jacks"), f"Jacks repeats Age {age[-1]}, and would count twice. Keep one.", "jacks-twice"
            )


def _refuse_shares(rows: list[Record], ages: list[str]) -> None:
    """Refuses ages given as shares with no true total, since every brood would have 1 recruit, or 100."""
    sums = [(row, sum(row[age] or 0 for age in ages)) for row in rows]
    sums = [(row, total) for row, total in sums if total]
    for whole, what in ((1, "shares"), (100, "percentages")):
        alike = [row for row, total in sums if abs(total - whole) <= _ROUNDING * whole]
        summed = [row for row in alike if row["recruits"] is None or abs(row["recruits"] - whole) <= _ROUNDING * whole]
        if summed and len(alike) > max(2, len(sums) / 2):
            message = f"the ages of {rows[0]['stock']} add up to {whole}, so they seem to be {what}."
            raise refusal(
                summed[0].cell(ages[0]),
                f"{message} Give them as fish, or give each brood's Recruits.",
                "ages-are-shares",
            )
