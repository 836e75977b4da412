"""The photosynthetic-rate (PR) model of a lake's rearing capacity (Cox-Rogers et al. 2010, section 2.2)."""

from typing import NamedTuple

from skeena_xl.assessment import NoAnswer

SPAWNERS_PER_TONNE, SMOLT_TONNES_PER_TONNE, SMOLTS_PER_TONNE = 187, 0.0455, 10_120  # of carbon
STANDARD_SMOLT_WEIGHT = 4.5  # g


class Capacity(NamedTuple):
    smax: float  # spawners
    rmax: float  # tonnes of smolts
    smolts: float


def pr_capacity(
    pr_total: float,
    competitor_biomass: float = 0.0,
    smolt_weight: float = STANDARD_SMOLT_WEIGHT,
    spawning_limit: float | None = None,
) -> Capacity:
    """Capacity from a season's carbon production in tonnes, with the adjustments of section 2.2.4.

    Competitors (in tonnes) use their share of the food. Smolt weight changes how many smolts, and
    so spawners, make up the biomass. A spawning limit scales all three down together.
    """
    available = pr_total - competitor_biomass / SMOLT_TONNES_PER_TONNE
    if available <= 0:
        raise NoAnswer(f"competitors outweigh the {pr_total * SMOLT_TONNES_PER_TONNE:.3g} t that the lake can rear")
    by_size = available * STANDARD_SMOLT_WEIGHT / smolt_weight
    full = Capacity(SPAWNERS_PER_TONNE * by_size, SMOLT_TONNES_PER_TONNE * available, SMOLTS_PER_TONNE * by_size)
    share = 1.0 if spawning_limit is None else min(spawning_limit / full.smax, 1.0)
    return Capacity(*(share * value for value in full))
