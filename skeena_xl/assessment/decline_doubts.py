"""The released names of what is now in `decline_cautions`."""

from skeena_xl.assessment import NoAnswer, decline_cautions  # noqa: F401
from skeena_xl.assessment.cycles import driving_cycle  # noqa: F401
from skeena_xl.assessment.decline import last_zeros, observed_change, running_means  # noqa: F401
from skeena_xl.assessment.decline_cautions import change_if_any, signed  # noqa: F401

cycle_doubts = decline_cautions.cycle_cautions
n_o_doubt = decline_cautions.n_o_caution
zero_doubts = decline_cautions.zero_cautions
