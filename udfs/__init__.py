"""The worksheet functions, under their Excel names. Each also takes plain Python values.

Ranges are lists of rows. What would be an Excel error is raised as `FunctionError`.
"""

from udfs.capacity import SKEENA_BAYESIAN_PR, SKEENA_CALIBRATE_RMAX, SKEENA_SEASONAL_PR
from udfs.declaration import FUNCTIONS, FunctionError
from udfs.forecasts import (
    SKEENA_FORECAST_COMBINE,
    SKEENA_FORECAST_MEAN,
    SKEENA_FORECAST_REGRESSION,
    SKEENA_FORECAST_SURVIVAL,
    SKEENA_RETROSPECTIVE,
)
from udfs.harvest import SKEENA_DISCOUNTED_VALUE, SKEENA_EXPLOITATION, SKEENA_RUN_TIMING
from udfs.in_season import SKEENA_IN_SEASON
from udfs.production import (
    SKEENA_LN_ALPHA,
    SKEENA_PR_CAPACITY,
    SKEENA_RICKER_PARAMETERS,
    SKEENA_RICKER_RECRUITS,
    SKEENA_SGEN,
    SKEENA_SMSY,
    SKEENA_UMSY,
)
from udfs.reconstruction import (
    SKEENA_BABINE_ESCAPEMENT,
    SKEENA_ESCAPEMENT_INDEX,
    SKEENA_LOWESS,
    SKEENA_MARK_RECAPTURE_BAYES,
    SKEENA_PETERSEN,
    SKEENA_RUN_SIZE,
    SKEENA_STOCK_TIMING,
)
from udfs.status import SKEENA_DECLINE, SKEENA_IUCN, SKEENA_RAPID_STATUS, SKEENA_SIMULATE
from udfs.stock_recruit import SKEENA_REFERENCE_POINTS, SKEENA_RICKER_BAYES, SKEENA_RICKER_FIT
