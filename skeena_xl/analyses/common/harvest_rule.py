"""The Harvest Rule sheet, which the in-season update, the risk model and the outlook share."""

from itertools import pairwise

from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.kinds import FISH, RATE
from skeena_xl.inputs.records import Record, Records
from skeena_xl.model.harvest_rule import HarvestRule

_FEWEST_FISH = 100  # a rule whose every run is below this was typed in millions

_RUN = Field("run", "Run", FISH, "The return to Canada, in fish: all stocks, wild and enhanced.", words="Rule run")
_RATE = Field("rate", "Rate", RATE, "The share of that run which the commercial fishery may take.", words="Rule rate")

HARVEST_RULE = Table(
    "Harvest Rule",
    "The commercial harvest rate for each size of run: straight lines between the points, and level beyond them.",
    (_RUN,),
    (_RATE,),
    may_be_empty=True,
    keys_move=True,
)


def read_rule(records: Records, findings: Findings) -> HarvestRule | None:
    """Returns the rule on the sheet; None if the sheet is empty, or if it is refused."""
    points = list(records)
    if not points or any(point.get("run") is None or point.get("rate") is None for point in points):
        return None
    points.sort(key=lambda point: point["run"])
    last = points[-1]
    if 0 < last["run"] < _FEWEST_FISH:
        message = f"the largest Run is {last['run']:g} fish. Type each run in full, as 2000000 for 2 million."
        findings.refuse(last.cell("run"), message, "rule-not-in-fish")
        return None
    _warn_of_odd_shape(points, findings)
    return HarvestRule(tuple(point["run"] for point in points), tuple(point["rate"] for point in points))


def _warn_of_odd_shape(points: list[Record], findings: Findings) -> None:
    first = points[0]
    if first["rate"] > 0 and first["run"] > 0:
        message = (
            f"the rule takes {first['rate']:g} of any run under {first['run']:,.0f}, however small. "
            "To close the fishery on small runs, add a point with a Rate of 0."
        )
        findings.warn(first.cell("rate"), message, "rule-never-closes")
    for smaller, larger in pairwise(points):
        if larger["rate"] < smaller["rate"]:
            message = (
                f"the Rate falls from {smaller['rate']:g} to {larger['rate']:g} as the run rises from "
                f"{smaller['run']:,.0f} to {larger['run']:,.0f}. Check both points."
            )
            findings.warn(larger.cell("rate"), message, "rule-rate-falls")
