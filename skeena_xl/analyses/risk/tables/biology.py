"""The optional sheets that extend the biology. Absent or empty, they change nothing."""

from dataclasses import replace

from skeena_xl.analyses.risk.tables.lakes import LAKE, LAKES, MOST_LAKES
from skeena_xl.analyses.risk.tables.plan import RUN_YEAR
from skeena_xl.inputs.declaration import Field, Heading, Table, setting, settings_table
from skeena_xl.inputs.kinds import FISH, POSITIVE, RATE, Choice, Number, Text
from skeena_xl.model.curves import CURVES

OUTPLANTS = "fry outplants"
ACTS_ON = {  # each kind on Changes, and what it changes in the model
    "productivity": "productivity",
    "fertilisation": "productivity",
    "spawning habitat": "capacity",
    OUTPLANTS: "spawners",
}
_CURVE = Choice(tuple(CURVES))
_SHIFT = Number(0, 4, number_format="0.0#")
_CORRELATION = Number(-1, 1, number_format="0.00")

# fmt: off
BIOLOGY_SETTINGS = settings_table(
    "Biology Settings",
    "Additions to the report's biology for every lake, all off as shipped.",
    Heading("Recruitment"),
    setting("curve", "Stock-recruit curve", _CURVE, "Ricker",
            "The others have the same slope at zero, and level off at Rmax.", source="printed"),
    setting("recruitment_correlation", "Correlation between lakes", _CORRELATION, 0.0,
            "Between any two lakes' recruitment deviations, unless Correlations gives one.", source="assumed"),
    setting("recruitment_autocorrelation", "Correlation between years", Number(-0.99, 0.99, number_format="0.00"), 0.0,
            "Between one year's deviation and the next. Their SD stays at sigma.", source="assumed"),
    setting("depensation", "Depensation", FISH, 0.0,
            "The spawners at which only half of them succeed. 0 is none.", "spawners", "assumed"),
    setting("outplant_fry_per_spawner", "Outplanted fry per spawner", POSITIVE, 233.0,
            "The outplanted fry that equal one spawner's.", source="derived"),
    Heading("Run timing from year to year"),
    setting("yearly_timing_common", "Yearly timing SD shared by all", _SHIFT, 0.0,
            "SD of a shift in run timing that all lakes share, drawn each year.", "weeks", "assumed", optional=True),
    setting("yearly_timing_lake", "Yearly timing SD of each lake", _SHIFT, 0.0,
            "SD of a further shift that each lake draws for itself each year.", "weeks", "assumed", optional=True),
)

LAKE_BIOLOGY = Table(
    "Lake Biology",
    "One lake's own values. A blank keeps the value for every lake. ln alpha and beta replace Area, Smax and Rmax.",
    (LAKE,),
    (
        Field("curve", "Curve", _CURVE, "The shape of its stock-recruit curve.", None),
        Field("ln_alpha", "ln alpha", Number(-5, 6), "From a fit of adult recruits to spawners of both sexes.", None),
        Field("beta", "Beta", Number(1e-10, 1, number_format="0.000E+00"), "From that fit, per fish.", None),
        Field("sigma", "Sigma", Number(0, 3), "SD of its recruitment deviations. Needed with ln alpha.", None),
        *(Field(f"age_{age}", f"Age {age}", RATE, "Mean share of a brood. Give all three.", None) for age in (4, 5, 6)),
        Field("survival", "Smolt survival", Number(0, 1, above_low=True, share=True),
              "Its spread keeps the same proportion as on Settings.", None),
        Field("depensation", "Depensation", FISH, "The spawners at which only half succeed.", None, "spawners"),
        Field("en_route", "En-route mortality", RATE, "Share that dies on the way.", None),
        Field("recreational_exposure", "Recreational exposure", RATE, "Share of the run that meets anglers.", 1.0),
        Field("yearly_timing", "Yearly timing SD", _SHIFT, "Of its own shift each year.", None, "weeks", added=True),
    ),
    may_be_empty=True,
    lookups={"lake": LAKES.name},
)

CORRELATIONS = Table(
    "Correlations",
    "A matrix of recruitment correlations: list lakes down the side and as further headers. Half of it is enough.",
    (LAKE,), (),
    others=Field("", "A lake's name", _CORRELATION, "Blank: the mirror cell, or else recruitment_correlation.", None),
    most_rows=MOST_LAKES,
    may_be_empty=True,
    lookups={"lake": LAKES.name},
)

CHANGES = Table(
    "Changes",
    "Productivity trends, regime shifts and restoration, by brood year. Reference points stay as they are today.",
    (Field("name", "Name", Text(), "Any name."),),
    (
        Field("amount", "Amount", Number(share=True), "A multiplier, such as 0.7 or 1.5; for outplants, fry a year.",
              words="Amount of change"),
        Field("kind", "Kind", Choice(tuple(ACTS_ON)),
              "Productivity and fertilisation multiply recruits. Spawning habitat multiplies Smax and Rmax together.",
              words="Kind of change"),
        Field("lake", "Lake", Text(), "Blank: every lake.", None, words="Lake of change"),
        Field("first_year", "From year", RUN_YEAR, "The first brood year affected.", words="First year of change"),
        Field("ramp", "Ramp", replace(RUN_YEAR, meaning=""),
              "Years taken to reach the amount: 0 for a shift, more for a trend.", 0, "years", words="Ramp of change"),
        Field("last_year", "Until year", RUN_YEAR, "The last brood year affected. Blank: for good.", None,
              words="Last year of change"),
    ),
    may_be_empty=True,
    may_have_totals=False,
    lookups={"lake": LAKES.name},
)
# fmt: on

BIOLOGY_TABLES = (BIOLOGY_SETTINGS, LAKE_BIOLOGY, CORRELATIONS, CHANGES)
