"""The input sheets of the stock-recruit analysis."""

from dataclasses import replace

from skeena_xl.analyses.capacity.tables import CARBON, GRAMS, YEARS_OF_DATA
from skeena_xl.analyses.common.fields import (
    CALENDAR_YEAR,
    USE,
    YEAR_KEY,
    count_field,
    name_field,
    spawners_field,
    stock_field,
)
from skeena_xl.assessment.benchmarks import MODELS, Choices
from skeena_xl.inputs.declaration import Arithmetic, Field, Table, setting, settings_table
from skeena_xl.inputs.kinds import SOME_FISH, Choice, Number, Text, YesNo
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.shapes import BROODS_BY_AGE, STOCKS_ACROSS, YEARS_ACROSS

FEMALE_SHARE = Number(0, 1, above_low=True, share=True, number_format="0.00")
AGES = range(2, 9)
_STOCK = name_field("stock", "The stock's name, the same on every sheet.")
_FEMALES = Field(
    "female_share", "Female share", FEMALE_SHARE,
    "If spawners are effective females, their share of all spawners. Blank if spawners are of both sexes.", None,
)  # fmt: skip


def _age_field(header: str) -> Field | None:
    """Age 4 by any name; or one of its parts, such as 1.2, each of which has a column of its own."""
    found = vocabulary.age_in(header)
    if not found:
        return None
    age, label = found
    key = f"age_{age}" if label.isdigit() else f"age_{age}_{label}"
    return count_field(key, f"Age {label}", "Recruits of this age; blank until they are back.")


BROODS = Table(
    "Broods",
    "One row for each stock and brood year. Give total recruits, or recruits by age, which shows unfinished broods.",
    (stock_field("stock", _STOCK.help),
     replace(YEAR_KEY, label="Brood year", aliases=("Year",), usual=vocabulary.BROOD_YEAR, failing_that=("Yr",))),
    (
        spawners_field("Of both sexes, or effective females."),
        replace(count_field("recruits", "Recruits", "Adults, or juveniles in any unit. Blank: the sum of the ages.",
                            Number()), usual=vocabulary.RECRUITS),
        *filter(None, (_age_field(f"Age {age}") for age in AGES)),
        replace(count_field("jacks", "Jacks", "Added to the ages, where they are in none of them."), usual=("Jack",)),
        USE,
    ),
    arithmetic=Arithmetic(("spawners",)),
    family=_age_field,
    needs_one_of=(("spawners",), ("recruits", "age_")),
    shapes=(BROODS_BY_AGE, YEARS_ACROSS, STOCKS_ACROSS),
)  # fmt: skip
STOCKS = Table(
    "Stocks",
    "What each stock's numbers are. A stock that is not listed has adult recruits, and spawners of both sexes.",
    (_STOCK,),
    (
        Field("stage", "Recruits are", Choice(("adults", "juveniles")), "Juveniles give Smax, but no Smsy.", "adults"),
        _FEMALES,
        Field("last_brood", "Last complete brood", CALENDAR_YEAR, "Later broods are left out as unfinished.", None),
        Field("model", "Model", Choice(MODELS),
              "For Ricker Benchmarks: independent residuals (basic), or good and bad broods in runs (AR1).",
              Choices.model, added=True),
        Field("smax_cap", "Smax cap", SOME_FISH,
              "For Ricker Benchmarks: the most that Smax can be. Blank: 3 times the most spawners seen, or no cap "
              "where there is a prior.", None, added=True),
        Field("smax_median", "Prior Smax median", SOME_FISH,
              "For Ricker Benchmarks: a lognormal prior, as from the PR model, in this stock's kind of spawners.",
              None, added=True),
        Field("smax_log_sd", "Prior SD of ln Smax", Number(0, 3), "The spread of that prior; 0 for a known Smax.",
              None, added=True),
        Field("generation", "Generation", Number(1, 12, whole=True),
              "Recent productivity is that of the broods of this many last years.", Choices.generation, "years",
              added=True),
    ),
    may_be_empty=True,
)  # fmt: skip
BENCHMARK_SETTINGS = settings_table(
    "Benchmark Settings",
    "For Ricker Benchmarks. Each stock's model, cap and prior are on Stocks.",
    setting("bias_correction", "Benchmarks for the mean curve", YesNo(), False,
            "Yes adds half the residual variance to a: the benchmarks of the mean curve, not of the median one.",
            source="assumed", optional=True),
)  # fmt: skip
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
)  # fmt: skip
