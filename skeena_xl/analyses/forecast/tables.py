"""The input sheets of the forecasts."""

from skeena_xl.analyses.common.fields import CALENDAR_YEAR, YEAR_KEY, count_field, name_field
from skeena_xl.assessment.forecast_models import Method
from skeena_xl.inputs.declaration import Arithmetic, Field, Table
from skeena_xl.inputs.kinds import Anything, Choice, Number, Text
from skeena_xl.inputs.reading.shapes import RUNS_BY_AGE, YEARS_ACROSS

# The choices under "SD from".
YEARS_AVERAGED = "years averaged"
LARGEST_PART = "largest part"
SD_OF_MEANS = ("past errors", YEARS_AVERAGED)
SD_OF_SUMS = ("widest part", LARGEST_PART)
FIT_ALONE = "fit alone"

RUNNING_MEAN: Method = "running mean"
AGE_BY_AGE = "age by age"
ANY_SIGN = Number(-1e12)

DATA = Table(
    "Forecast Data",
    "One column a series, named as you like. Smolts and brood returns go by brood year; all else by return year.",
    (YEAR_KEY,), (),
    others=count_field("", "Any name", "A count, a survival from 0 to 1, or a covariate. A blank or N/I is a gap.",
                       Anything()),
    arithmetic=Arithmetic(),
    shapes=(RUNS_BY_AGE, YEARS_ACROSS),
)  # fmt: skip
MODELS = Table(
    "Forecast Models",
    "One row for each part of a model; a model's parts, such as ages, are added. Series are named as on Forecast Data.",
    (name_field("model", "Any name."), name_field("part", "Any name, such as age 4.")),
    (
        Field("target", "Forecast of", Text(),
              "The series that the whole model forecasts. Models of one series are ranked."),
        Field("year", "Forecast year", CALENDAR_YEAR, "Only earlier data are fitted."),
        Field("method", "Method", Choice((RUNNING_MEAN, "smolt", "sibling", "logit survival", AGE_BY_AGE)),
              "See the docs for each."),
        Field("response", "Response", Text(),
              "The series that this part is fitted to. Blank: the one forecast. For age by age: every age's series, "
              "as in Age 4; Age 5.", None),
        Field("predictor", "Predictor", Text(),
              "A series; or, with a lag of 0, a model whose median stands in for this year's value. "
              "For age by age: the spawners, if you have them.", None),
        Field("lag", "Lag", Number(0, 20, whole=True),
              "Years from the predictor's row to the forecast: the age for smolts, 1 for siblings.", None, "years"),
        Field("covariates", "Covariates", Text(),
              "Series, read in the predictor's year, with ; between. ln(name) takes logs.", None),
        Field("years", "Years averaged", Number(1, 50, whole=True), "For a running mean, such as 3 or 5.", None),
        Field("factors", "Multiply by", Text(),
              "Numbers or series, with ; between, such as an age's share. previous(name) reads the year before.", None),
        Field("divisors", "Divide by", Text(), "Likewise: the smolts, to turn a return into a survival.", None),
        Field("sd_from", "SD from", Choice((*SD_OF_MEANS, *SD_OF_SUMS, FIT_ALONE)),
              "Best left blank. The reports' rules: the years averaged, for a mean; the widest or largest part, "
              "for a sum; the fit alone, where the predictor is a model.",
              None),
        Field("oldest_age", "Oldest age", Number(1, 20, whole=True),
              "For a smolt model: the oldest fish in its brood returns.", None, "years", added=True),
    ),
    may_have_totals=False,
)  # fmt: skip
