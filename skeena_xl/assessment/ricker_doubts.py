"""The released names of what is now in `ricker_cautions`."""

from skeena_xl.assessment import ricker_cautions
from skeena_xl.assessment.stock_recruit import RickerFit, lowest_b, reference_points  # noqa: F401

bound_doubts = ricker_cautions.bound_cautions
influence_doubts = ricker_cautions.influence_cautions
slope_doubts = ricker_cautions.slope_cautions
