"""The input sheets of the in-season workbook."""

from dataclasses import replace

from skeena_xl.analyses.common.fields import YEAR_KEY, count_field, name_field
from skeena_xl.inputs.declaration import Field, Heading, Table, setting, settings_table
from skeena_xl.inputs.kinds import POSITIVE, SOME_FISH, Day, Number
from skeena_xl.inputs.reading import shapes, vocabulary

_NET_COUNT = Number(low=-1e12)
_COUNT_HEADERS = ("Daily count", "Daily", "Index", "Daily index", "Fish", "Passage", "Net upstream", "CPUE")
_RUN_HEADERS = ("Total run", "Run size", "Return", "Total return")

# fmt: off
DATE = Field("date", "Date", Day(), "The day of the count, with its year.", usual=vocabulary.DATE)
COUNT = replace(
    count_field("count", "Count", "That day's own fish or index points, not a running total. Leave a missed day "
                "blank: zero means that none passed. A net count may be negative.", _NET_COUNT),
    usual=_COUNT_HEADERS, failing_that=("Escapement", "Sockeye"),
)
CATCH = replace(
    count_field("catch", "Catch", "Fish caught that day, seaward of the count. Only this season's is used."),
    usual=("Daily catch", "Harvest"), added=True,
)

DAILY_COUNTS = Table(
    "Daily Counts",
    "One row a day, for past seasons and this one. Add each new day at the bottom.",
    (DATE,),
    (COUNT, CATCH),
    needs_one_of=(("count",),),
    shapes=(shapes.SEASONS_BY_DAY,),
)

PAST_RUNS = Table(
    "Past Runs",
    "The fish that passed the counting site in past years. With rows here, the daily counts are an index. "
    "Leave it empty if they are fish.",
    (YEAR_KEY,),
    (replace(count_field("run", "Run", "The final estimate of the fish that passed the site.", SOME_FISH),
             usual=_RUN_HEADERS, failing_that=("Escapement", "Total escapement")),),
    may_be_empty=True,
)

SEASON_SETTINGS = settings_table(
    "Season Settings",
    "Single values for this season.",
    Heading("The day"),
    setting("as_of", "As of", Day(), None,
            "The day of the estimate. Nothing dated later is used. Blank: the day of the last count."),
    Heading("The pre-season forecast"),
    setting("forecast_median", "Forecast, median", SOME_FISH, None,
            "The run that was forecast. Blank: the geometric mean of the last five years.", "fish"),
    setting("forecast_p10", "Forecast, 10th percentile", SOME_FISH, None,
            "The low end of the forecast's 80% interval.", "fish"),
    setting("forecast_p90", "Forecast, 90th percentile", SOME_FISH, None,
            "The high end of the forecast's 80% interval.", "fish"),
    Heading("For an index"),
    setting("fish_per_index", "Fish per index point", POSITIVE, None,
            "Your own value for this season. Blank: from the last three years of Past Runs.", "fish"),
)

TRIGGERS = Table(
    "Triggers",
    "Run sizes at which something is decided. The bulletin gives the chance that the run is above each.",
    (name_field("name", "What is decided at this run size."),),
    (Field("run", "Run", SOME_FISH, "The run size, in fish."),),
    may_be_empty=True,
    may_have_totals=False,
)
# fmt: on
