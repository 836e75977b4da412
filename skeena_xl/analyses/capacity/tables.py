"""The input sheets of the three capacity methods."""

from dataclasses import replace

from skeena_xl.analyses.common.fields import PAST_RATE, count_field
from skeena_xl.analyses.risk.tables.lakes import AREA, LAKE, LAKES
from skeena_xl.analyses.risk.tables.settings import SETTINGS
from skeena_xl.assessment import bayesian_pr, capacity
from skeena_xl.inputs.declaration import Field, Table, setting, settings_table
from skeena_xl.inputs.kinds import RATE, SOME_FISH, Choice, Day, Number

GRAMS = Number(0, 100, above_low=True, number_format="0.0")
CARBON = Number(above_low=True, number_format="#,##0.0")

PR_LAKES = Table(
    "PR Lakes",
    "One row a lake. Give its seasonal PR here, or leave that blank and list its visits on PR Samples.",
    (LAKE,),
    (
        AREA,
        Field("pr_total", "Seasonal PR", CARBON, "Carbon fixed from May to October.", None, "t C", "inferred"),
        Field("competitors", "Competitor biomass", Number(number_format="#,##0.00"),
              "Fish that share the sockeye's food. The example's PR is already net of them.", 0.0, "t", "assumed"),
        Field("age_1_weight", "Age-1 smolt weight", GRAMS, "Blank: the model's 4.5 g. Less for a lake of small smolts.",
              capacity.STANDARD_SMOLT_WEIGHT, "g", "printed"),
        Field("age_2_share", "Age-2 share", RATE, "Share of smolts that leave at age 2.", 0.0, source="printed"),
        Field("age_2_weight", "Age-2 smolt weight", GRAMS, "Needed with an age-2 share.", None, "g", "printed"),
        Field("spawning_limit", "Spawning limit", SOME_FISH, "The most that the spawning grounds hold.",
              None, "spawners", "printed"),
    ),
)  # fmt: skip
PR_SAMPLES = Table(
    "PR Samples",
    "Daily PR on each visit, for lakes with no seasonal PR: monthly from May to October, or once in late summer.",
    (LAKE, Field("date", "Date", Day(), "The day of the visit.")),
    (count_field("daily_pr", "Daily PR", "Carbon fixed that day.", Number(), "mg C/m2/day"),),
    may_be_empty=True,
    lookups={"lake": PR_LAKES.name},
)  # fmt: skip

WEIGHT_SETTINGS = ("smolt_weight_intercept", "smolt_weight_slope", "smolt_weight_min", "smolt_weight_max")
_FROM_LAKES = {field.key: field for field in LAKES.columns}

PAST_LEVELS = Table(
    "Past Levels",
    "Each lake's recent escapement and the exploitation under which it has held steady.",
    (LAKE,),
    (
        _FROM_LAKES["area"],
        _FROM_LAKES["smax"],
        Field("exploitation", "Past exploitation", PAST_RATE, "All fisheries together.", source="printed"),
        count_field("spawners", "Spawners", "Recent escapement. Blank: found from the smolt biomass."),
        count_field("observed_smolts", "Observed smolt biomass", "Used only where spawners are blank.",
                    Number(number_format="#,##0.00"), "t"),
        replace(_FROM_LAKES["rmax_unadjusted"], help="The PR model's Rmax, to compare with."),
    ),
)  # fmt: skip
CALIBRATION_SETTINGS = settings_table(
    "Calibration Settings",
    "Keep these the same as in the risk model that the result is for.",
    *(replace(entry, fields={"value": entry.fields["value"]}, shipped={"value": entry.shipped["value"]})
      for entry in SETTINGS.entries if entry.name in (*WEIGHT_SETTINGS, "smolt_survival")),
)  # fmt: skip

YEARS_OF_DATA = Number(1, 1000, whole=True)
RECOVERED = {"recovered": bayesian_pr.RECOVERED, "recovered without Babine": bayesian_pr.RECOVERED_WITHOUT_BABINE}
OWN_LAKES = "my lakes"

BAYESIAN_LAKES = Table(
    "Bayesian PR Lakes",
    "The lakes whose Smax is wanted. The example is Bodtker's Table 2, for the Fraser.",
    (LAKE,),
    (
        Field("pr_total", "Seasonal PR", CARBON, "The mean over the years measured.", unit="t C", source="printed"),
        Field("pr_years", "Years of PR", YEARS_OF_DATA, "More years narrow the result.", source="printed"),
        Field("smolt_weight", "Smolt weight", GRAMS, "At high density.", unit="g", source="printed"),
        Field("weight_years", "Years of weight", YEARS_OF_DATA, "More years narrow the result.", source="inferred"),
        Field("variance_factor", "PR variance factor", Number(1, 100, number_format="0.000"),
              "Above 1 where the stock's share of a lake is uncertain.", 1.0, source="printed"),
    ),
)  # fmt: skip
CALIBRATION_LAKES = Table(
    "Calibration Lakes",
    f'Lakes at capacity, to fit steps 1 and 3 to; each needs four. Used when pr_calibration is "{OWN_LAKES}".',
    (LAKE,),
    (
        count_field("pr_total", "Seasonal PR", "For step 1.", CARBON, "t C"),
        count_field("biomass", "Most smolt biomass", "For step 1.", CARBON, "t"),
        count_field("smolts", "Smolts at the peak", "For step 3: Mean Rmax of a juvenile Ricker fit."),
        count_field("females", "Females at the peak", "For step 3: Smax of that fit, in effective females."),
    ),
    may_be_empty=True,
)  # fmt: skip
BAYESIAN_SETTINGS = settings_table(
    "Bayesian PR Settings",
    "The thesis does not print its regressions. The recovered ones were fitted to its results, and only mimic them.",
    setting("pr_calibration", "Source of the regressions", Choice((*RECOVERED, OWN_LAKES)), "recovered",
            "Where steps 1 and 3 come from.", source="inferred"),
    setting("pr_log_sd", "Yearly SD of ln PR", Number(0, 3), bayesian_pr.PR_LOG_SD,
            "SD of ln PR from year to year.", source="inferred"),
    setting("weight_log_sd", "Yearly SD of ln smolt weight", Number(0, 3), bayesian_pr.WEIGHT_LOG_SD,
            "SD of ln weight from year to year.", source="inferred"),
)  # fmt: skip
