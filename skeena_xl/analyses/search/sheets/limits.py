"""How a plan stands against its limits, in words."""

from skeena_xl.decision.search.figures import Demand, Figures, Standing
from skeena_xl.model.measures import FSC_CATCH


def meets_limits(standing: Standing) -> str:
    """Returns "yes", "no", or "nearly" if the plan may break a limit only by luck."""
    if standing.meets:
        return "yes"
    return "no" if standing.clearly_breaks else "nearly"


def in_scenario(figures: Figures) -> str:
    """Returns the words that name the figures' scenario; none for the workbook's own inputs."""
    return f' in "{figures.problem.scenario}"' if figures.problem.scenario else ""


def against_limit(demand: Demand) -> str:
    """Returns a clause that sets a plan's figure beside its limit."""
    figures, limit = demand
    where = in_scenario(figures)
    if limit is None:
        catch = figures.yields[FSC_CATCH]
        return f"FSC catch{where} is {catch:,.0f} against a floor of {figures.problem.fsc_floor:,.0f}"
    level = f"{figures.level(limit):+.3f} on the yardstick's" if limit.is_relative else f"{figures.level(limit):.3f}"
    lake = figures.binding_lake(limit).name
    return f"{lake}{where} has P({limit.risk.event}) {level} against a limit of {limit.highest:g}"
