"""The input sheets of the stock-recruit analysis, and the rules for which broods can be used."""

from dataclasses import dataclass, replace

from skeena_xl.sheets.assessment.bayesian_pr import YEARS_OF_DATA
from skeena_xl.sheets.assessment.capacity import CARBON, GRAMS
from skeena_xl.sheets.assessment.common import CALENDAR_YEAR, YEAR_KEY, count_field, name_field
from skeena_xl.sheets.declaration import Field, Table
from skeena_xl.sheets.findings import Findings
from skeena_xl.sheets.kinds import SOME_FISH, Choice, Number, Text, YesNo
from skeena_xl.sheets.records import Record

FEMALE_SHARE = Number(0, 1, above_low=True, share=True, number_format="0.00")
_AGES = range(2, 8)
_STOCK = name_field("stock", "The stock's name, the same on every sheet.")
_FEMALES = Field(
    "female_share", "Female share", FEMALE_SHARE,
    "If spawners are effective females, their share of all spawners. Blank if spawners are of both sexes.", None,
)  # fmt: skip

# fmt: off
BROODS = Table(
    "Broods",
    "One row for each stock and brood year. Give total recruits, or recruits by age, which shows unfinished broods.",
    (_STOCK, replace(YEAR_KEY, label="Brood year", aliases=("Year",))),
    (
        count_field("spawners", "Spawners", "Of both sexes, or effective females."),
        count_field("recruits", "Recruits", "Adults, or juveniles in any unit. Blank: the sum of the ages.", Number()),
        *(count_field(f"age_{age}", f"Age {age}", "Recruits of this age; blank until they are back.") for age in _AGES),
        Field("use", "Use", YesNo(), "No leaves a doubtful brood out.", True, observed=True),
    ),
)
STOCKS = Table(
    "Stocks",
    "What each stock's numbers are. A stock that is not listed has adult recruits, and spawners of both sexes.",
    (_STOCK,),
    (
        Field("stage", "Recruits are", Choice(("adults", "juveniles")), "Juveniles give Smax, but no Smsy.", "adults"),
        _FEMALES,
        Field("last_brood", "Last complete brood", CALENDAR_YEAR, "Later broods are left out as unfinished.", None),
    ),
    may_be_empty=True,
)
SOURCES = Table(
    "Reference Sources",
    "One row for each set of reference points: one source for a, and one for Smax, in the same kind of spawners.",
    (name_field("name", "What to call this set."),),
    (
        Field("a_stock", "a from stock", Text(), "A stock with adult recruits.", None),
        Field("a_low", "Lowest a", Number(-20, 20), "Or a uniform range of ln(adult recruits per spawner).", None),
        Field("a_high", "Highest a", Number(-20, 20), "The top of that range.", None),
        Field("smax_stock", "Smax from stock", Text(), "A stock with adult or juvenile recruits.", None),
        Field("smax_median", "Smax median", SOME_FISH, "Or a lognormal Smax, such as one on Bayesian PR.", None),
        Field("smax_log_sd", "SD of ln Smax", Number(0, 3), "The spread of that lognormal; 0 for a known Smax.", None),
        Field("pr_total", "Seasonal PR", CARBON,
              "Or the Bayesian PR method, with its recovered parameters. It gives effective females.", None, "t C"),
        Field("pr_years", "Years of PR", YEARS_OF_DATA, "For that method.", 1),
        Field("smolt_weight", "Smolt weight", GRAMS, "For that method.", None, "g"),
        Field("weight_years", "Years of weight", YEARS_OF_DATA, "For that method.", 1),
        replace(_FEMALES, help="Where a and Smax are per effective female and no stock says so: their share."),
    ),
    may_be_empty=True,
    may_have_totals=False,
)
# fmt: on


@dataclass(frozen=True)
class Brood:
    year: int
    spawners: float
    recruits: float


def usable_broods(rows: list[Record], last_complete: int | None, findings: Findings) -> list[Brood]:
    """One stock's broods, with a note on each that is left out."""
    ages = [f"age_{age}" for age in _AGES if any(row[f"age_{age}"] is not None for row in rows)]
    broods = []
    for row in rows:
        by_age = [row[age] for age in ages if row[age] is not None]
        recruits = sum(by_age) if row["recruits"] is None and by_age else row["recruits"]
        if row["use"] is False:
            reason = "Use is no"
        elif row["spawners"] is None or recruits is None:
            reason = "its spawners or recruits are missing"
        elif 0 < len(by_age) < len(ages) or row["year"] > (last_complete or row["year"]):
            reason = "it is unfinished: not all of its ages are counted"
        elif not (row["spawners"] and recruits):
            reason = "a zero has no logarithm"
        else:
            broods.append(Brood(row["year"], row["spawners"], recruits))
            continue
        findings.note(row.cell("year"), f"{row.name} is left out: {reason}.")
    return broods
