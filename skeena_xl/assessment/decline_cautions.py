"""Why a rate of decline may mislead, for the sheet and the worksheet function alike."""

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.cycles import driving_cycle
from skeena_xl.assessment.decline import last_zeros, observed_change, running_means
from skeena_xl.model.arrays import Numbers
from skeena_xl.problems import Caution


def cycle_cautions(spawners: Numbers, smoothing_years: int, change: float) -> list[Caution]:
    """Returns a caution if a cycle of strong and weak years drives the change."""
    cycle = driving_cycle(spawners, smoothing_years, change)
    if cycle is None:
        return []
    opening = f"A {cycle.years}-year cycle drives this change; without it the change is {signed(cycle.change)}."
    if smoothing_years % cycle.years == 0:
        return [Caution(f"{opening} Gaps upset its means.", f"cycle-with-gaps-{_direction(cycle.change)}")]
    return [Caution(f"{opening} Give a generation of {cycle.years} years.", "cycle-unlike-generation")]


def zero_cautions(spawners: Numbers, smoothing_years: int, change: float) -> list[Caution]:
    """Returns a caution if zeros end the series, or decide how it is fitted."""
    if change == -1:
        sentence = f"The last {last_zeros(spawners)} counts are zero. Check that they are counts, and not gaps."
        return [Caution(sentence, "ends-in-zeros")]
    _, means = running_means(np.asarray(spawners, dtype=float), smoothing_years)
    if not means.all():
        sentence = "A running mean is zero and has no logarithm, so the curve is fitted to the means themselves."
        return [Caution(sentence, "zero-mean")]
    return []


def n_o_caution(read_as_zero: bool, otherwise: float | None) -> Caution:
    """Returns the caution for counts that hold N/O. `otherwise` is the change under the other reading."""
    gap = "a gap (not observed)"
    zero = "zero (none observed)"
    opening = f"N/O is read as {zero}; as {gap}" if read_as_zero else f"N/O is read as {gap}; as {zero}"
    if otherwise is None:
        return Caution(f"{opening}, there is no result.", "n-o-otherwise-no-result")
    return Caution(f"{opening}, the change is {signed(otherwise)}.", f"n-o-otherwise-{_direction(otherwise)}")


def change_if_any(spawners: Numbers, smoothing_years: int) -> float | None:
    """Returns the observed change, or None where the counts give none."""
    try:
        return observed_change(spawners, smoothing_years)
    except NoAnswer:
        return None


def signed(change: float) -> str:
    """Returns a change as a whole percentage with its sign, such as -31%."""
    return f"{round(100 * change):+d}%"


def _direction(change: float) -> str:
    return "falling" if round(100 * change) < 0 else "rising"
