"""The outlook's own input sheets. Its fishing plan is on the risk model's."""

import re
from dataclasses import replace

from skeena_xl.analyses.common.fields import (
    CALENDAR_YEAR,
    USE,
    YEAR_KEY,
    count_field,
    name_field,
    spawners_field,
    stock_field,
)
from skeena_xl.analyses.risk.tables.lakes import MOST_LAKES, SHORTEST_SD
from skeena_xl.analyses.risk.tables.settings import SETTINGS
from skeena_xl.assessment.benchmarks import MODELS
from skeena_xl.assessment.outlook.species import SPECIES
from skeena_xl.inputs.declaration import Arithmetic, Field, Heading, Table, setting, settings_table
from skeena_xl.inputs.kinds import RATE, SOME_FISH, Choice, Number, Text, Week, YesNo
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.shapes import STOCKS_ACROSS, YEARS_ACROSS
from skeena_xl.model.fitted import FITTED_AGES
from skeena_xl.model.inputs import STATUS_YEAR

WEEKLY_RATES, RECENT_EXPLOITATION = "weekly rates", "recent exploitation"
AUTOMATIC = "automatic"
_OF_THE_RUN = re.compile(
    r"^(run|p|prop(ortion)?|ppn|share|pct|percent)[ ._-]?|[ ._-]?(share|prop(ortion)?|ppn|%)$", re.I
)
_WORDS = {"sd": "Run timing SD"}
_LISTED = ("include", "model", "first_brood", "smax_cap", "lower_benchmark", "upper_benchmark", "peak_week", "sd")
_REPORTS_AGES = {age: SETTINGS.entries_by_name[f"age{age}"].shipped["value"] for age in (4, 5, 6)}


def _age_field(header: str) -> Field | None:
    """A share of the run, such as RunAge4. Recruits by age, such as r4, serve only where there is none."""
    if not (age := vocabulary.age_in(header) or vocabulary.age_in(_OF_THE_RUN.sub("", header))):
        return None
    total, label = age
    if total not in FITTED_AGES:
        return None
    meaning = "Share of that year's run. Percentages or numbers of fish do as well."
    field = count_field(f"age_{total}" if label.isdigit() else f"age_{total}_{label}", f"Age {label}", meaning)
    by_brood = tuple(f"{start}{label}" for start in ("r", "Rec age", "Recruits age"))
    return replace(
        field, kind=Number(share=True, number_format="0.000"), usual=(f"Run age {label}",), failing_that=by_brood
    )


def _optional(
    key: str, label: str, kind: Number | Choice | YesNo | Week, help: str, blank: object = None, unit: str = ""
) -> Field:
    return Field(key, label, kind, help, blank, unit, added=True, words=_WORDS.get(key, ""), listed=key in _LISTED)


# fmt: off
STOCK_DATA = Table(
    "Stock Data",
    "One row for each stock and year. Spawners alone give a status; add Run, Catch or Exploitation for the rest.",
    (stock_field("stock", "The stock's name, the same on every sheet."),
     replace(YEAR_KEY, usual=(*vocabulary.YEAR, *vocabulary.BROOD_YEAR))),
    (
        spawners_field("Of both sexes."),
        replace(count_field("run", "Run", "Spawners, catch and any deaths en route together, in that year."),
                usual=("Total run", "Run size", "Tot run", "Montaison")),
        replace(count_field("catch", "Catch", "In all fisheries, in that year. Used where there is no Run."),
                usual=("Total catch", "Harvest", "Total harvest", "Prises")),
        replace(count_field("exploitation", "Exploitation", "Catch over run. Used where there is neither.", RATE),
                usual=("ER", "Exploitation rate", "Expl rate")),
        replace(count_field("recruits", "Recruits", "Of that year's brood, if you have them. Blank: from the runs."),
                usual=("Rec", "Recs", "Recruit", "Total recruits", "Recruitment", "Recrues")),
        *filter(None, (_age_field(f"Age {age}") for age in FITTED_AGES)),
        replace(count_field("trend_spawners", "Trend spawners", "Another series, such as index streams, for trends."),
                usual=("SpnForTrend_Wild",)),
        replace(USE, help="No leaves that year's brood out of the fits. Its count still gives a status."),
        replace(count_field("deaths", "Deaths en route", "Fish that escaped fishing but died before spawning. "
                            "They are part of the Run, and are not counted as catch."),
                added=True, usual=("En route deaths", "En route mortality", "En route loss", "Enroute mortality")),
        Field("species", "Species", Text(), "Gives the ages to assume, where the stock has none.", None, added=True,
              usual=("Species name", "Espèce"), words="Species as counted"),
    ),
    arithmetic=Arithmetic(("spawners", "run", "catch", "recruits"), adds_members=True, takes_runs=True),
    family=_age_field,
    alternatives=("run", "catch", "exploitation", "recruits"),
    needs_one_of=(("spawners",),),
    shapes=(YEARS_ACROSS, STOCKS_ACROSS),
    asks={
        ("Return", "Returns", "Total return"): "it could be that year's Run or that brood's Recruits. Head it as one",
        ("Jacks", "Jack"): "sockeye jacks are age 3 and coho jacks age 2. Head it with its age, as in Age 3",
    },
)

STOCK_INFO = Table(
    "Stock Info",
    "Choices for each stock. A blank cell, or a stock with no row, takes the default that the cell's tip gives.",
    (name_field("stock", "As on Stock Data."),),
    (
        _optional("include", "Include", YesNo(), "No leaves the stock out of everything. Blank: yes.", True),
        _optional("enhanced", "Enhanced", YesNo(), "Yes sets it apart from the trade-offs and the limit reference "
                  "point. Blank: no, unless it is named Pinkut, Fulton or enhanced."),
        _optional("generation", "Generation", Number(2, 8, whole=True), "Blank: its mean age, rounded.", unit="years"),
        _optional("counts", "Counts", Choice(("absolute", "index")),
                  "Only absolute counts are judged against 1,500 and 10,000 fish. Blank: absolute.", "absolute"),
        _optional("model", "Model", Choice(MODELS), "Of the long-term residuals. Blank: basic.", "basic"),
        _optional("first_brood", "First brood", CALENDAR_YEAR, "Earlier broods are not fitted."),
        _optional("last_brood", "Last brood", CALENDAR_YEAR, "Later broods are not fitted."),
        _optional("smax_cap", "Smax cap", SOME_FISH, "For benchmarks. Blank: three times its most spawners."),
        _optional("pr_smax", "PR Smax", SOME_FISH, "The median of a lognormal prior on Smax, as from the PR model."),
        _optional("pr_log_sd", "SD of ln PR Smax", Number(0, 3, above_low=True), "Of that prior. Blank: 0.3.", 0.3),
        _optional("lower_benchmark", "Lower benchmark", SOME_FISH, "Blank: its long-term median Sgen."),
        _optional("upper_benchmark", "Upper benchmark", SOME_FISH, "Blank: 80% of its long-term median Smsy."),
        _optional("peak_week", "Peak week", Week(fractions=True),
                  "When it passes Area 3/4/5. Blank assumes that of the Skeena lake of that name, or week 73."),
        _optional("sd", "SD", Number(SHORTEST_SD, 8), "Of its run timing. Blank: 1.5.", 1.5, "weeks"),
        _optional("peak_spread", "Peak spread", Number(0, 8),
                  "How far the peak may be off, either way. Blank: 1.", 1.0, "weeks"),
        _optional("species", "Species", Choice(SPECIES),
                  "Gives the ages to assume, where it has none. Blank: as on Stock Data; or pink, if it is counted "
                  "only in alternate years; or else sockeye."),
    ),
    most_rows=4 * MOST_LAKES,
    may_be_empty=True,
)

OUTLOOK_SETTINGS = settings_table(
    "Outlook Settings",
    "Single values for the whole outlook.",
    Heading("The plan and the benchmarks"),
    setting("base_plan", "Base fishing plan", Choice((WEEKLY_RATES, RECENT_EXPLOITATION)), WEEKLY_RATES,
            "Weekly rates are those on Harvest Rates and Fisheries. With recent exploitation, the shipped rates stand "
            "for each stock's own recent exploitation, and any change to them acts in proportion.", source="assumed"),
    setting("recent_years", "Years of recent exploitation", Number(1, 50, whole=True), 5,
            "A stock's last years with a known exploitation, averaged.", "years", "assumed"),
    setting("bias_correction", "Benchmarks for the mean curve", YesNo(), False,
            "Yes gives benchmarks for the mean curve, not the median one: half the variance is added to ln alpha.",
            source="assumed"),
    Heading("The run"),
    setting("years", "Years to project", Number(STATUS_YEAR, 100, whole=True), None,
            "The last year projected; year 0 is next year. Blank: three generations, and at least 15.", "years",
            "assumed"),
    *(SETTINGS.entries_by_name[name] for name in ("trials", "seed", "deterministic")),
    setting("hindcast_origins", "Years to test forecasts from", Text(), AUTOMATIC,
            "Years from which to test the projection, with commas between. Automatic takes four. None or a blank "
            "turns off the whole track record.",
            source="assumed", may_be_blank=True),
    Heading("Risk, value and harvest"),
    *(SETTINGS.entries_by_name[name]
      for name in ("quasiextinctionthreshold", "discountrate", "timingoffset", "harvestratesdrawn")),
    Heading("For a stock with no ages"),
    *(setting(f"assumed_age_{age}", f"Assumed share at age {age}", RATE, _REPORTS_AGES.get(age, 0.0),
              f"Share at age {age}, for sockeye with no ages of their own. They must sum to 1.", "share",
              "derived") for age in FITTED_AGES),
)
# fmt: on
