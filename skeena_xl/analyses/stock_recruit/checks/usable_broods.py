"""The rules for which of a stock's broods can be fitted."""

from dataclasses import dataclass

from skeena_xl.inputs.findings import Findings, refusal
from skeena_xl.inputs.records import Record

_NEGLIGIBLE = 0.01  # of a brood: ages this rare may be blank, and a total may differ by this from its ages' sum
_ROUNDING = 0.02  # by which rounded shares may miss their whole
_COMMON = 0.05  # an age with at least this share is not zero in a finished brood, unless it often is


@dataclass(frozen=True)
class Brood:
    year: int
    spawners: float
    recruits: float


def usable_broods(
    rows: list[Record], last_complete: int | None, findings: Findings, doubts: list[str] | None = None
) -> list[Brood]:
    """One stock's broods, in order, with a note on each that is left out. Adds to `doubts` any about the rest."""
    ages = [key for key in rows[0].values if _is_age(key) and any(row.get(key) is not None for row in rows)]
    _refuse_double_counts(rows, ages)
    _refuse_shares(rows, ages)
    shares = _usual_shares(rows, ages)
    zeroed = [] if last_complete else _zeros_for_unreturned(rows, shares)
    broods, overfull, unfinished, failed = [], [], [], []
    for row in rows:
        counted = [row[age] for age in ages if row[age] is not None]
        recruits = sum(counted) if row["recruits"] is None and counted else row["recruits"]
        if row["use"] is False:
            reason = "Use is no"
        elif row["spawners"] is None or recruits is None:
            reason = "its spawners or recruits are missing"
        elif _is_unfinished(row, shares) or row["year"] > (last_complete or row["year"]):
            reason = "it is unfinished: not all of its ages are counted"
            unfinished.append(row)
        elif any(row is each for each in zeroed):
            reason = "it seems unfinished: its older ages are zero"
        elif not (row["spawners"] and recruits):
            reason = "a zero has no logarithm"
            failed += [row] if row["spawners"] else []
        else:
            broods.append(Brood(row["year"], row["spawners"], recruits))
            overfull += [row] if sum(counted) > recruits * (1 + _NEGLIGIBLE) + len(counted) else []
            continue
        findings.note(row.cell("year"), f"{row.name} is left out: {reason}.")
    remedy = "If they are finished, give the Last complete brood on Stocks."
    amid = [row for row in unfinished if broods and broods[0].year < row["year"] < broods[-1].year]
    for odd, doubt, more in [
        (amid, "have blank ages, so they are left out, though later ones are finished", "Type 0 where none returned."),
        (zeroed, "have zeros for their older ages, so they are left out as unfinished", remedy),
        (failed, "returned nothing and are left out, so productivity is overstated", "Clear any false zero."),
        (overfull, "have fewer Recruits than their ages add up to", "Recruits is used; clear it to use the ages."),
    ]:
        if odd:
            years = ", ".join(str(row["year"]) for row in odd[:6]) + ("..." if len(odd) > 6 else "")
            findings.warn(odd[0].cell("year"), f"{rows[0]['stock']}: the broods of {years} {doubt}. {more}")
            (doubts if doubts is not None else []).append(f"The broods of {years} {doubt}.")
    return broods


def _is_age(key: str) -> bool:
    return key.startswith("age_") or key == "jacks"


def _age_of(key: str) -> int:
    """Only the order matters here, and jacks are the youngest of any species."""
    return 0 if key == "jacks" else int(key.split("_")[1])


def _refuse_double_counts(rows: list[Record], ages: list[str]) -> None:
    for row in rows:
        filled = [age for age in ages if row[age]]
        for part in (age for age in filled if age.count("_") == 2 and f"age_{_age_of(age)}" in filled):
            both = f"Age {_age_of(part)} and Age {part.rpartition('_')[2]}"
            raise refusal(row.cell(part), f"{row.name} has both {both}, which is part of it. Keep one of the two.")
    jacks = [row for row in rows if row.get("jacks")]
    for age in ("age_2", "age_3"):
        if jacks and all(row["jacks"] == row[age] for row in jacks):
            raise refusal(jacks[0].cell("jacks"), f"Jacks repeats Age {age[-1]}, and would count twice. Keep one.")


def _refuse_shares(rows: list[Record], ages: list[str]) -> None:
    """Beside a true total they do no harm. Without one, every brood would have 1 recruit, or 100."""
    sums = [(row, total) for row in rows if (total := sum(row[age] or 0 for age in ages))]
    for whole, what in ((1, "shares"), (100, "percentages")):
        alike = [row for row, total in sums if abs(total - whole) <= _ROUNDING * whole]
        summed = [row for row in alike if row["recruits"] is None or abs(row["recruits"] - whole) <= _ROUNDING * whole]
        if summed and len(alike) > max(2, len(sums) / 2):
            message = f"the ages of {rows[0]['stock']} add up to {whole}, so they seem to be {what}."
            raise refusal(summed[0].cell(ages[0]), f"{message} Give them as fish, or give each brood's Recruits.")


def _usual_shares(rows: list[Record], ages: list[str]) -> dict[str, float]:
    """Each age's mean count, where it is given, as a share of them all."""
    means = {age: sum(found) / len(found) for age in ages if (found := [r[age] for r in rows if r[age] is not None])}
    return {age: mean / (sum(means.values()) or 1) for age, mean in means.items()}


def _is_unfinished(row: Record, shares: dict[str, float]) -> bool:
    """A total that is more than the ages counted already allows for the rest."""
    missing = [age for age in shares if row[age] is None]
    if len(missing) in (0, len(shares)):
        return False
    absent_share = sum(shares[age] for age in missing)
    if row["recruits"] is None:
        return absent_share >= _NEGLIGIBLE or any(age.count("_") < 2 for age in missing)
    counted = sum(row[age] for age in shares if age not in missing)
    return absent_share >= _NEGLIGIBLE and row["recruits"] <= counted * (1 + _NEGLIGIBLE) + len(shares)


def _zeros_for_unreturned(rows: list[Record], shares: dict[str, float]) -> list[Record]:
    """The last broods, where a spreadsheet has put 0 for ages that are yet to return."""
    by_age: dict[int, list[str]] = {}
    for key in shares:
        by_age.setdefault(_age_of(key), []).append(key)
    counted = [row for row in rows if any(row[key] for key in shares)]
    zeroed: list[Record] = []
    for row in reversed(counted[-max(len(by_age) - 1, 1) :]):
        oldest = max(age for age, keys in by_age.items() if any(row[key] for key in keys))
        unreturned = [key for key in shares if _age_of(key) > oldest]
        earlier = [each for each in counted if each["year"] < row["year"] - len(by_age)] or counted
        usual = sum(any(each[key] for key in unreturned) for each in earlier) > 0.75 * len(earlier)
        if not usual or sum(shares[key] for key in unreturned) < _COMMON:
            break
        allowed_for = (row["recruits"] or 0) > sum(row[key] or 0 for key in shares) * (1 + _NEGLIGIBLE) + len(shares)
        if row["use"] is not False and not allowed_for and not _is_unfinished(row, shares):
            zeroed.insert(0, row)
    return zeroed
