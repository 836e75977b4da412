"""The outlook's charts for the Briefing, which must read for one stock or for 200."""

from collections import Counter
from collections.abc import Sequence

from skeena_xl.analyses.outlook.sheets.charts import counts_chart
from skeena_xl.analyses.outlook.sheets.trade_offs import trade_off_charts
from skeena_xl.assessment.outlook.future import Future
from skeena_xl.assessment.outlook.stock import Stock
from skeena_xl.assessment.outlook.yields import Yields
from skeena_xl.results.palette import STATUS_FILLS
from skeena_xl.workbook.chart import Chart, Series

_YEARS_BACK = 15


def briefing_charts(stocks: Sequence[Stock], future: Future | None, yields: Yields, last_year: int) -> list[Chart]:
    """Returns the stocks in each status, the spawners of the largest wild stock, and the catch at each rate."""
    counted = [stock for stock in stocks if stock.counts.counted()]
    largest = max(counted, key=lambda stock: (not stock.is_enhanced, sum(stock.counts.counted().values())))
    prospect = future.prospects.get(largest.name) if future else None
    charts = [_statuses(stocks, last_year), counts_chart(largest, prospect, last_year)]
    if yields.stocks:
        catch, harm = trade_off_charts(yields.by_productivity)
        charts.append(harm if any(map(yields.capped, yields.by_productivity)) else catch)
    return charts


def _statuses(stocks: Sequence[Stock], last_year: int) -> Chart:
    tally = Counter((status.year, status.status) for stock in stocks for status in stock.statuses)
    years = range(last_year - _YEARS_BACK + 1, last_year + 1)
    series = [Series(status, [tally[year, status] for year in years], fill) for status, fill in STATUS_FILLS.items()]
    labels = [str(year) for year in years]
    return Chart("Stocks in each status", "Year", "Stocks with a status", "stacked", labels, series, "General")
