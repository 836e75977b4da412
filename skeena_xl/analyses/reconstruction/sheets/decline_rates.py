"""One stream's row of Decline Rates."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.decline import last_zeros, latest_years, observed_change
from skeena_xl.assessment.decline_doubts import change_if_any, cycle_doubts, n_o_doubt, signed, zero_doubts
from skeena_xl.model.arrays import Array
from skeena_xl.model.risk import iucn_category

SHORTEST_FOR_A_CATEGORY = 10  # years, by the IUCN's criterion


@dataclass(frozen=True)
class DeclineRules:
    years: int
    generation: int
    n_o_is_zero: bool
    latest_year: int  # on the whole sheet


def decline_row(years: Array, counts: Array, otherwise: Array, rules: DeclineRules) -> tuple[dict[str, Any], list[str]]:
    """The row, and the doubts about it. `otherwise` is the counts under the other reading of N/O."""
    window, other_window = latest_years(counts, rules.years), latest_years(otherwise, rules.years)
    recent, counted = counts[window], years[window][np.isfinite(counts[window])]
    row: dict[str, Any] = {"counts": len(counted), "zeros": int(np.sum(recent == 0)), "generation": rules.generation}
    doubts, either = [], slice(min(window.start, other_window.start), None)
    if not np.allclose(counts[either], otherwise[either], rtol=1e-12, equal_nan=True):
        doubts.append(
            n_o_doubt(rules.n_o_is_zero, change_if_any(otherwise[other_window], rules.generation))
            + " The setting n_o_means decides."
        )
    if len(counted) > 1 and not np.nansum(recent) and np.nansum(counts):
        last_fish = years[counts > 0][-1]
        row |= {"first_year": last_fish, "change": -1.0}
        doubts.append(f"All {last_zeros(counts)} counts since {last_fish} are zero, so the change is from that year.")
    else:
        try:
            change = observed_change(recent, rules.generation)
        except NoAnswer as reason:
            return row | {"note": f"No result: {reason}."}, doubts
        row |= {"first_year": counted[0], "change": change}
        doubts += zero_doubts(recent, rules.generation, change) + cycle_doubts(recent, rules.generation, change)
    row["last_year"] = last = counted[-1]
    if age := rules.latest_year - last:
        doubts.append(f"Its last count, of {last}, is {age} year{'s' if age > 1 else ''} old in {rules.latest_year}.")
    span = last - row["first_year"] + 1
    if span < SHORTEST_FOR_A_CATEGORY:
        return row | {"note": f"Under {SHORTEST_FOR_A_CATEGORY} years, too short for a category."}, doubts
    row["iucn_category"] = iucn_category(row["change"])
    in_full = (1 + row["change"]) ** ((rules.years - 1) / (span - 1)) - 1
    if iucn_category(in_full) != row["iucn_category"]:
        result = f"{signed(in_full)}, {iucn_category(in_full)}"
        doubts.append(f"Its counts span {span} years; at that rate, {rules.years} give {result}.")
    return row, doubts
