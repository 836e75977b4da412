"""The rules for which of a stock's broods can be fitted."""

from dataclasses import dataclass, field

from skeena_xl.inputs.findings import Findings, refusal
from skeena_xl.inputs.records import Record
from skeena_xl.problems import Caution

_NEGLIGIBLE = 0.01  # of a brood: ages this rare may be blank, and a total may differ by this from its ages' sum
_ROUNDING = 0.02  # by which rounded shares may miss their whole
_COMMON = 0.05  # an age with at least this share is not zero in a finished brood, unless it often is
_MOST_YEARS_NAMED = 6


@dataclass(frozen=True)
class Brood:
    """A brood that can be fitted."""

    year: int
    spawners: float
    recruits: float


@dataclass
class _OddBroods:
    """The rows of one stock that call for a caution."""

    unfinished: list[Record] = field(default_factory=list)
    zeroed: list[Record] = field(default_factory=list)  # with 0 for ages that are yet to return
    failed: list[Record] = field(default_factory=list)  # with spawners, but no recruits
    overfull: list[Record] = field(default_factory=list)  # with ages that add up to more than the total


def usable_broods(
    rows: list[Record], last_complete: int | None, findings: Findings, cautions: list[Caution] | None = None
) -> list[Brood]:
    """Returns one stock's broods that can be fitted, in order, with a note on each that is left out.

    It warns of broods that may mislead, and adds a caution on them to `cautions`.
    """
    ages = [key for key in rows[0].values if _is_age(key) and any(row.get(key) is not None for row in rows)]
    _refuse_double_counts(rows, ages)
    _refuse_shares(rows, ages)
    shares = _usual_shares(rows, ages)
    odd = _OddBroods()
    if not last_complete:
        odd.zeroed = _zeros_for_unreturned(rows, shares)

    def leave_out(row: Record, reason: str, kind: str) -> None:
        findings.note(row.cell("year"), f"{row.name} is left out: {reason}.", kind)

    broods = []
    for row in rows:
        counted = [row[age] for age in ages if row[age] is not None]
        recruits = sum(counted) if row["recruits"] is None and counted else row["recruits"]
        if row["use"] is False:
            leave_out(row, "Use is no", "brood-not-used")
        elif row["spawners"] is None or recruits is None:
            leave_out(row, "its spawners or recruits are missing", "brood-count-missing")
        elif _is_unfinished(row, shares) or (last_complete and row["year"] > last_complete):
            leave_out(row, "it is unfinished: not all of its ages are counted", "brood-unfinished")
            odd.unfinished.append(row)
        elif any(row is zeroed for zeroed in odd.zeroed):
            leave_out(row, "it seems unfinished: its older ages are zero", "brood-seems-unfinished")
        elif not (row["spawners"] and recruits):
            leave_out(row, "a zero has no logarithm", "brood-is-zero")
            if row["spawners"]:
                odd.failed.append(row)
        else:
            broods.append(Brood(row["year"], row["spawners"], recruits))
            if sum(counted) > recruits * (1 + _NEGLIGIBLE) + len(counted):
                odd.overfull.append(row)
    found = _warn_of_odd_broods(rows[0]["stock"], odd, broods, findings)
    if cautions is not None:
        cautions += found
    return broods


def _warn_of_odd_broods(stock: str, odd: _OddBroods, broods: list[Brood], findings: Findings) -> list[Caution]:
    cautions = []

    def warn(rows: list[Record], fault: str, remedy: str, kind: str) -> None:
        if not rows:
            return
        years = ", ".join(str(row["year"]) for row in rows[:_MOST_YEARS_NAMED])
        if len(rows) > _MOST_YEARS_NAMED:
            years += "..."
        findings.warn(rows[0].cell("year"), f"{stock}: the broods of {years} {fault}. {remedy}", kind)
        cautions.append(Caution(f"The broods of {years} {fault}.", kind))

    amid_finished = [row for row in odd.unfinished if broods and broods[0].year < row["year"] < broods[-1].year]
    warn(
        amid_finished,
        "have blank ages, so they are left out, though later ones are finished",
        "Type 0 where none returned.",
        "broods-with-blank-ages",
    )
    warn(
        odd.zeroed,
        "have zeros for their older ages, so they are left out as unfinished",
        "If they are finished, give the Last complete brood on Stocks.",
        "broods-with-zero-ages",
    )
    warn(
        odd.failed,
        "returned nothing and are left out, so productivity is overstated",
        "Clear any false zero.",
        "broods-failed",
    )
    warn(
        odd.overfull,
        "have fewer Recruits than their ages add up to",
        "Recruits is used; clear it to use the ages.",
        "ages-exceed-recruits",
    )
    return cautions


def _is_part_of_age(key: str) -> bool:
    """As age_4_1.2 is of age_4."""
    return key.count("_") == 2


def _is_age(key: str) -> bool:
    return key.startswith("age_") or key == "jacks"


def _age_of(key: str) -> int:
    """Only the order matters here, and jacks are the youngest of any species."""
    return 0 if key == "jacks" else int(key.split("_")[1])


def _refuse_double_counts(rows: list[Record], ages: list[str]) -> None:
    for row in rows:
        filled = [age for age in ages if row[age]]
        for part in filter(_is_part_of_age, filled):
            if f"age_{_age_of(part)}" in filled:
                both = f"Age {_age_of(part)} and Age {part.rpartition('_')[2]}"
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


def _usual_shares(rows: list[Record], ages: list[str]) -> dict[str, float]:
    """Each age's mean count, where it is given, as a share of them all."""
    means = {}
    for age in ages:
        counts = [row[age] for row in rows if row[age] is not None]
        if counts:
            means[age] = sum(counts) / len(counts)
    total = sum(means.values()) or 1
    return {age: mean / total for age, mean in means.items()}


def _is_unfinished(row: Record, shares: dict[str, float]) -> bool:
    """Whether some ages are blank, and no total that is more than the ages counted allows for them."""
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
    may_be_unfinished = counted[-max(len(by_age) - 1, 1) :]
    for row in reversed(may_be_unfinished):
        oldest = max(age for age, keys in by_age.items() if any(row[key] for key in keys))
        unreturned = [key for key in shares if _age_of(key) > oldest]
        earlier = [other for other in counted if other["year"] < row["year"] - len(by_age)] or counted
        usually_return = sum(any(other[key] for key in unreturned) for other in earlier) > 0.75 * len(earlier)
        if not usually_return or sum(shares[key] for key in unreturned) < _COMMON:
            break
        allowed_for = (row["recruits"] or 0) > sum(row[key] or 0 for key in shares) * (1 + _NEGLIGIBLE) + len(shares)
        if row["use"] is not False and not allowed_for and not _is_unfinished(row, shares):
            zeroed.insert(0, row)
    return zeroed
