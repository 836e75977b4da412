"""The input sheets of a search."""

from dataclasses import replace

from skeena_xl.analyses.compare.tables import SCENARIOS
from skeena_xl.analyses.risk.tables.fisheries import WEEK
from skeena_xl.analyses.risk.tables.lakes import LAKES, MOST_LAKES
from skeena_xl.decision.search.problem import AIMS
from skeena_xl.inputs.declaration import Field, Heading, Table, setting, settings_table
from skeena_xl.inputs.kinds import FISH, RATE, Choice, Number, Text
from skeena_xl.model.measures import RISKS

RISK_NAMES = {risk.event: risk for risk in RISKS}
# What a limit can be measured from.
ZERO = "zero"
YARDSTICK = "yardstick"

# fmt: off
SEARCH_SETTINGS = settings_table(
    "Search Settings",
    "What the search aims at, and how hard it looks.",
    Heading("What to look for"),
    setting("aim", "What to maximise", Choice(tuple(AIMS)), next(iter(AIMS)),
            "Mean yearly catch over years 0-15, or the value of all fisheries to year 25.", source="assumed"),
    setting("fsc_floor", "Least FSC catch", FISH, 100_000.0,
            "The least mean yearly FSC catch, in-river and terminal.", "fish", "assumed"),
    setting("safety_margin", "Safety margin", Number(0, 5), 2.0,
            "The best plan aims this far inside each limit, so that it holds on other draws too.", "SE"),
    Heading("How hard to look"),
    setting("frontier_points", "Plans on the frontier", Number(2, 50, whole=True), 12, "Plans along the frontier."),
    setting("search_trials", "Trials for choosing plans", Number(20, 20_000, whole=True, number_format="#,##0"), 2000,
            "Trials on which plans are chosen."),
    setting("report_trials", "Trials for reporting", Number(20, 50_000, whole=True, number_format="#,##0"), 4000,
            "Other trials, from which every figure is then reported."),
    Heading("Stress tests"),
    setting("stress_timing_sd", "Added doubt in run timing", Number(0, 4, above_low=True), 1.0,
            "A stress test adds this much doubt to each lake's peak week: a normal SD.", "weeks", "assumed",
            optional=True),
    setting("stress_productivity", "Productivity under stress", Number(0, 1, above_low=True, share=True), 0.75,
            "Another multiplies every lake's productivity by this.", "ratio", "assumed", optional=True),
)
RISK_LIMITS = Table(
    "Risk Limits",
    "The best plan must meet every limit. The frontier trades the aim against the lowest-numbered one alone.",
    (Field("limit", "Limit", Number(1, 1000, whole=True), "A number for it."),),
    (
        Field("highest", "Highest chance", RATE, "Of that risk, for each lake that counts."),
        Field("risk", "Risk", Choice(tuple(RISK_NAMES)), "What is to be avoided."),
        Field("needed", "Lakes that must meet it", Number(1, MOST_LAKES, whole=True), "Blank: all of them.", None),
        Field("lake", "Only this lake", Text(), "Blank: the limit is for every lake.", None),
        Field("measured_from", "Measured from", Choice((ZERO, YARDSTICK)),
              "Yardstick: the limit is on how far a lake's chance rises above what it is under the base plan, "
              "scaled to meet the other limits. Blank: zero.", ZERO, added=True),
    ),
    most_rows=30,
    lookups={"lake": LAKES.name},
)
RATE_BOUNDS = Table(
    "Rate Bounds",
    "The Area 3/4/5 weeks that the search may change. Any other week stays as on Harvest Rates.",
    (WEEK,),
    (Field("highest", "Highest rate", RATE, "The most that the fleet could or may take."),
     Field("lowest", "Lowest rate", RATE, "The least that it is to be left.", 0.0)),
)
SEARCH_SCENARIOS = replace(
    SCENARIOS,
    name="Search Scenarios",
    about="The best plan must meet its limits in each of these too. As on Scenarios: a column holds what differs.",
)
# fmt: on
