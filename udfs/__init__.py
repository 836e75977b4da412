"""The worksheet functions, under their Excel names. Each also takes plain Python values.

Ranges are lists of rows. What would be an Excel error is raised as `FunctionError`.
"""

from udfs.declaration import FUNCTIONS, FunctionError
from udfs.harvest import SKEENA_DISCOUNTED_VALUE, SKEENA_EXPLOITATION, SKEENA_RUN_TIMING
from udfs.production import (
    SKEENA_LN_ALPHA,
    SKEENA_PR_CAPACITY,
    SKEENA_RICKER_PARAMETERS,
    SKEENA_RICKER_RECRUITS,
    SKEENA_SGEN,
    SKEENA_SMSY,
    SKEENA_UMSY,
)
from udfs.status import SKEENA_DECLINE, SKEENA_IUCN, SKEENA_SIMULATE
