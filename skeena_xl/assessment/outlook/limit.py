"""Whether a group of stocks is below its limit reference point."""

from collections.abc import Sequence

from skeena_xl.assessment.outlook.stock import Stock
from skeena_xl.assessment.status import STATUSES, breaches_limit

UNKNOWN = "?"


def limit_by_year(stocks: Sequence[Stock]) -> dict[int, str]:
    """Yes if a wild stock is Red. A stock that has no status that year, but was Red at its last, makes it unknown."""
    wild = [
        {each.year: each.status for each in stock.statuses if each.status != STATUSES[-1]}
        for stock in stocks
        if not stock.is_enhanced
    ]
    found, latest = {}, [""] * len(wild)
    for year in sorted({year for statuses in wild for year in statuses}):
        latest = [statuses.get(year, before) for statuses, before in zip(wild, latest, strict=True)]
        is_breached = breaches_limit([statuses[year] for statuses in wild if year in statuses])
        found[year] = "yes" if is_breached else UNKNOWN if "Red" in latest else "no"
    return found
