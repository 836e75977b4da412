"""The optional sheets that extend the fishing plan. Absent or empty, they change nothing."""

from dataclasses import replace

from skeena_xl.analyses.common.harvest_rule import HARVEST_RULE
from skeena_xl.analyses.risk.tables.fisheries import week_fields
from skeena_xl.analyses.risk.tables.lakes import LAKE, LAKES
from skeena_xl.analyses.risk.tables.settings import MOST_YEARS
from skeena_xl.inputs.declaration import SPREAD_NOTE, Field, Heading, Table, setting, settings_table
from skeena_xl.inputs.kinds import FISH, RATE, Choice, Number, Text, YesNo
from skeena_xl.inputs.reading.shapes import DAILY
from skeena_xl.model.inputs import RIVER_FISHERIES

RUN_YEAR = Number(0, MOST_YEARS, whole=True, meaning=", counted from 0 at the first year projected")
_CV = Number(0, 2, share=True)
_MULTIPLIER = Number(0, 100, share=True)
_PATTERN = "A year or period of the report's Appendix Table 5, such as 1995 or 1990-1999"

# fmt: off
PLAN_SETTINGS = settings_table(
    "Plan Settings",
    f"Additions to the report's fishing plan, all off as shipped. {SPREAD_NOTE}.",
    Heading("The weekly pattern"),
    setting("area_345_multiplier", "Area 3/4/5 rate multiplier", _MULTIPLIER, 1.0,
            "Multiplies every weekly Area 3/4/5 rate, in every year.", source="assumed"),
    setting("past_pattern", "Past fishing pattern", Text(), None,
            f"{_PATTERN}. Its mean weekly rates replace Harvest Rates.", source="printed"),
    Heading("Fishing by abundance"),
    setting("abundance_rule", "Use the abundance rule", YesNo(), False,
            "Yes scales the weekly pattern each year, to catch what is forecast above the two goals.",
            source="assumed"),
    setting("escapement_goal", "Escapement goal", FISH, 900_000.0,
            "For all the lakes simulated, together.", "fish", "printed"),
    setting("fsc_goal", "FSC goal", FISH, 150_000.0,
            "Let past as well, for food, social and ceremonial use.", "fish", "printed"),
    setting("rule_floor", "Lowest rate under the rule", RATE, 0.0,
            "The lowest Area 3/4/5 harvest rate that the rule aims at.", source="assumed"),
    setting("rule_cap", "Highest rate under the rule", RATE, 0.6, "The highest.", source="assumed"),
    Heading("Fishing by the Harvest Rule sheet"),
    setting("use_harvest_rule", "Use the Harvest Rule", YesNo(), None,
            "Blank uses that sheet whenever it has points. It sets the Area 3/4/5 rate, in place of the abundance "
            "rule. No keeps it for scenarios.", source="assumed", optional=True),
    setting("run_size_sd", "Error in the run size", Number(0, 2), 0.0,
            "From the in-season workbook's Season Skill, take the update's Mean absolute error on the date when "
            "fishing is decided, and multiply it by 1.25.", "SD of ln", "assumed", optional=True),
    setting("simulated_share", "Share of the run simulated", Number(0, 1, above_low=True, share=True), None,
            "The share of the rule's Run that the lakes or stocks in this workbook make up. Blank is all of it.",
            "share", "assumed", optional=True),
    Heading("Errors and losses"),
    setting("forecast_cv", "Forecast error", _CV, 0.0,
            "Error of the rule's forecast: lognormal and unbiased.", "CV", "assumed"),
    setting("outcome_cv", "Error in hitting the rates", _CV, 0.0,
            "Error in hitting the Area 3/4/5 rates, with or without the rule: one draw a year.", "CV", "assumed"),
    setting("en_route_mortality", "En-route mortality", RATE, 0.0,
            "Share that dies between the in-river and the terminal fisheries.", "share", "assumed", ("none", None)),
)

YEARLY_RATES = Table(
    "Yearly Rates",
    "Rates that change. A row holds from its year until the next row's; a blank keeps the rate on the other sheets.",
    (Field("year", "From year", RUN_YEAR, "Year 0 is the start: in an outlook, the year after the last count."),),
    (
        Field("multiplier", "Area 3/4/5 multiplier", _MULTIPLIER, "Multiplies the weeks left blank here.", None),
        Field("pattern", "Past pattern", Text(), f"{_PATTERN}.", None),
        Field("alaska", "Alaska", RATE, "Its rate.", None, words="Alaska harvest rate"),
        *(Field(key, name, RATE, "Its rate.", None, words=f"{name} harvest rate")
          for key, name in zip(("river_fsc", "river_essr", "recreational"), RIVER_FISHERIES, strict=True)),
        Field("terminal_essr", "Terminal ESSR", RATE, "Its rate of the fish above Smsy.", None,
              words="Terminal ESSR harvest rate"),
        Field("channel_essr", "Channel ESSR", RATE, "Its rate of enhanced fish above the need.", None,
              words="Channel ESSR harvest rate"),
        *week_fields("Harvest rate"),
    ),
    may_be_empty=True,
)

RIVER_WEEKS = Table(
    "In-river Rates",
    "Weekly rates for an in-river fishery, in place of its single rate on Fisheries. A blank week is not fished.",
    (Field("fishery", "Fishery", Choice(RIVER_FISHERIES), "One row for each."),),
    (Field("lag", "Lag", Number(0, 12, whole=True), "Weeks of travel from Area 3/4/5.", 0, "weeks"),
     *week_fields("In-river rate")),
    may_be_empty=True,
)

TIMING_CURVES = Table(
    "Timing Curves",
    "A lake's measured share of its run in each week, in place of the normal curve. It moves as its peak varies.",
    (LAKE,),
    tuple(replace(field, help="Share of the run; blank is none.") for field in week_fields("Share of run")),
    may_be_empty=True,
    lookups={"lake": LAKES.name},
    shapes=(DAILY,),
)
# fmt: on

PLAN_TABLES = (PLAN_SETTINGS, HARVEST_RULE, YEARLY_RATES, RIVER_WEEKS, TIMING_CURVES)
