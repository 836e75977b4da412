"""Decline, IUCN category, rapid status and a one-lake simulation."""

from typing import Any

import numpy as np

from skeena_xl.assessment import NoAnswer, decline_cautions
from skeena_xl.assessment.decline import observed_change
from skeena_xl.assessment.status import rapid_status
from skeena_xl.inputs.kinds import FISH, RATE, Number, YesNo
from skeena_xl.model import risk
from skeena_xl.model.inputs import GENERATION
from udfs.arguments import Argument
from udfs.declaration import or_blank, worksheet_function
from udfs.production import AREA, RMAX_TONNES, SMAX

_RISK_TABLE_KEYS = (
    "iucn_category",
    "prp",
    "smsy",
    "median_escapement_y15",
    "p_quasi_extinct_100y",
    "p_quasi_extinct_15y",
    "p_below_100",
    "p_100_to_prp",
    "p_prp_to_smsy",
    "p_above_smsy",
    "median_decline",
    "p_decline_30",
    "p_decline_50",
    "p_decline_80",
)


@worksheet_function(
    Argument("Spawners, one cell a year, oldest first. A blank or N/I is a gap.", FISH, "series", gaps=True),
    Argument(
        "The generation length, which is the years in each running mean. Default 5; 1 is no smoothing.",
        Number(1, 50, whole=True),
    ),
    Argument("TRUE reads N/O as none observed, a zero; FALSE as not observed, a gap.", YesNo()),
    Argument("TRUE gives a row: the change, and any caution. Default FALSE.", YesNo()),
    example=([2600, 2100, 1900, 2300, 1500, 1400, 1100, 1200],),
)
def SKEENA_DECLINE(
    spawners: Any, smoothing_years: int | None = None, n_o_is_zero: bool | None = None, with_caution: bool = False
) -> Any:
    """The fitted change in spawners over the whole range: -0.5 is a 50% decline.

    ln of the running means is regressed on year. The range runs from its first count to its last, so
    blanks at either end do not lengthen it. A gap inside keeps its year and is never filled. A zero is a
    real count, and a last generation of zeros gives -1. It needs 3 counts, and more years than it smooths over.

    One number cannot carry a warning. So it gives #NUM! if a cycle drives the answer and no generation is
    given, or if the meaning of N/O decides the IUCN category and is not given. `with_caution` shows why.
    """
    generation = smoothing_years or GENERATION
    with_zeros = np.where(spawners.n_o, 0, spawners)
    counts = with_zeros if n_o_is_zero else spawners
    change = observed_change(counts, generation)
    cautions = decline_cautions.cycle_cautions(counts, generation, change)
    refusals: list[str] = [] if smoothing_years else list(cautions)
    if any(spawners.n_o):
        other_reading = spawners if n_o_is_zero else with_zeros
        other_change = decline_cautions.change_if_any(other_reading, generation)
        n_o_caution = decline_cautions.n_o_caution(bool(n_o_is_zero), other_change)
        cautions.append(n_o_caution)
        decides_category = other_change is not None and risk.iucn_category(other_change) != risk.iucn_category(change)
        if n_o_is_zero is None and decides_category:
            refusals.append(f"{n_o_caution} Give n_o_is_zero.")
    if with_caution:
        cautions += decline_cautions.zero_cautions(counts, generation, change)
        return [[change, " ".join(cautions)]]
    if refusals:
        raise NoAnswer(" ".join(refusals))
    return change


@worksheet_function(
    Argument("The change over three generations; a decline is negative, so -0.5 is 50%.", Number(-1, share=True)),
    example=(-0.55,),
)
def SKEENA_IUCN(change: float) -> str:
    """VU, EN or CR for a decline of at least 30, 50 or 80%; otherwise "Not listed"."""
    return risk.iucn_category(change)


@worksheet_function(
    Argument("Spawners, one cell a year, oldest first. A blank, N/I or N/O is a gap.", FISH, "series", gaps=True),
    Argument("The years in a generation.", Number(1, 12, whole=True)),
    Argument("TRUE if the counts are of all the spawners; FALSE if they are an index.", YesNo()),
    Argument("The lower benchmark, usually Sgen, in the units of the counts. Without it, trends decide.", FISH),
    Argument("The upper benchmark, usually 80% of Smsy.", FISH),
    Argument("TRUE gives a table, with a row for each year. Default FALSE.", YesNo()),
    example=([5200, 4100, 6900, 3300, 2500, 2400, 1900, 2800], 4, True, 3000, 9000),
)
def SKEENA_RAPID_STATUS(
    spawners: Any,
    generation: int,
    absolute: bool,
    lower: float | None = None,
    upper: float | None = None,
    every_year: bool = False,
) -> Any:
    """The Wild Salmon Policy rapid status in the range's last year: Red, Amber, Green or Data deficient.

    It is a screening result, not an official status. A gap in the last generation makes it Data deficient, so
    end the range at the last count. A zero is a real count. With no benchmarks it needs 15 counts.

    The table has no header, so that it lines up with a column of counts. Its columns are the status, what
    decided it, the generation's geometric mean, the long-term trend, and the change over three generations.
    """
    if lower is not None and upper is not None and lower > upper:
        raise NoAnswer("the lower benchmark is above the upper. Swap them, or if that is meant give the lower for both")
    statuses = rapid_status(range(len(spawners)), spawners, generation, absolute, lower, upper)
    if not every_year:
        return statuses[-1].status
    return [
        [year.status, year.decided_by, *map(or_blank, (year.generation_mean, year.long_term_trend, year.change))]
        for year in statuses
    ]


@worksheet_function(
    AREA,
    SMAX,
    RMAX_TONNES,
    Argument("The adults that each brood before year 0 produced.", FISH),
    Argument("The share of each year's return that is caught, from 0 to 1.", RATE),
    Argument("How many futures to simulate, up to 20,000. Default 1,000.", Number(1, 20_000, whole=True)),
    Argument("The last year of the run, from 15. Default 100.", Number(15, 300, whole=True)),
    Argument("The same seed gives the same table. Default 2010.", Number(0, 10**12 - 1, whole=True)),
    example=(780, 18000, 1.53, 1200, 0.59),
)
def SKEENA_SIMULATE(
    area_ha: float,
    smax: float,
    rmax_tonnes: float,
    starting_recruits: float,
    exploitation: float,
    trials: int = 1000,
    years: int = 100,
    seed: int = 2010,
) -> Any:
    """One lake's risk table under a fixed exploitation rate: two columns, of labels and values.

    It uses the shipped Settings, not those of the workbook, and Smax and Rmax do not vary.
    """
    from skeena_xl.analyses.risk.one_lake import one_lake_summary  # pandas would slow every other function's start

    lake = {"area": area_ha, "smax": smax, "rmax": rmax_tonnes, "starting_recruits": starting_recruits}
    columns = one_lake_summary(lake, exploitation, {"trials": trials, "years": years, "seed": seed})
    rows = [(column.label, column.values[0]) for column in columns if column.key in _RISK_TABLE_KEYS]
    return [[label, or_blank(value)] for label, value in rows]
