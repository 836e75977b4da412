"""The released names of what is now in `benchmark_cautions`."""

from skeena_xl.assessment import benchmark_cautions
from skeena_xl.assessment.ricker_grid import Grid, SmaxPrior  # noqa: F401
from skeena_xl.assessment.stock_recruit import LARGEST_SMAX, RickerFit  # noqa: F401

cap_doubts = benchmark_cautions.cap_cautions
data_doubts = benchmark_cautions.data_cautions
prior_doubts = benchmark_cautions.prior_cautions
replacement_doubts = benchmark_cautions.replacement_cautions
run_doubts = benchmark_cautions.run_cautions
