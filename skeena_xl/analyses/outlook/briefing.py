"""The outlook's answer: a few sentences, and charts that must read for one stock or for 200."""

from collections import Counter
from collections.abc import Iterator, Sequence

from skeena_xl.analyses.outlook.checks import base_plan
from skeena_xl.analyses.outlook.checks.preparing import Outlook
from skeena_xl.analyses.outlook.checks.stocks import ListedStock
from skeena_xl.analyses.outlook.sheets.charts import counts_chart
from skeena_xl.analyses.outlook.sheets.skill import skill_of
from skeena_xl.analyses.outlook.sheets.trade_offs import trade_off_charts
from skeena_xl.assessment.outlook.future import Future
from skeena_xl.assessment.outlook.limit import limit_by_year
from skeena_xl.assessment.outlook.track_record import NAIVE, OUTLOOK, Scored
from skeena_xl.assessment.outlook.yields import LONG_TERM, RECENT, wild_stocks
from skeena_xl.assessment.status import STATUSES
from skeena_xl.assessment.trade_offs import TradeOff
from skeena_xl.engine.analysis import Scenario
from skeena_xl.results.palette import STATUS_FILLS
from skeena_xl.results.wording import about, chance, counted, listed
from skeena_xl.workbook.chart import Chart, Series

_YEARS_BACK = 15


def briefing_charts(
    stocks: Sequence[ListedStock], future: Future | None, trade_offs: dict[str, TradeOff], last_year: int
) -> list[Chart]:
    """The stock that is drawn is the largest wild one."""
    counted = [stock for stock in stocks if stock.counts.counted()]
    largest = max(counted, key=lambda stock: (not stock.is_enhanced, sum(stock.counts.counted().values())))
    fan = counts_chart(largest, future.prospects.get(largest.name) if future else None, last_year)
    return [_statuses(stocks, last_year), fan, *trade_off_charts(trade_offs)[:1]]


def _statuses(stocks: Sequence[ListedStock], last_year: int) -> Chart:
    tally = Counter((each.year, each.status) for stock in stocks for each in stock.statuses)
    years = range(last_year - _YEARS_BACK + 1, last_year + 1)
    series = [Series(status, [tally[year, status] for year in years], STATUS_FILLS[status]) for status in STATUSES[:3]]
    return Chart(
        "Stocks in each status", "Year", "Stocks with a status", "stacked", list(map(str, years)), series, "General"
    )


_RED = STATUSES.index("Red")
_ALIKE = 0.1  # two scores within this share of each other


def advice(
    scenario: Scenario, outlook: Outlook, future: Future | None, found: dict[str, TradeOff], scored: Sequence[Scored]
) -> Iterator[str]:
    yield _status(outlook)
    if future:
        yield from _next_year(outlook, future)
        yield _three_generations_on(scenario, outlook, future)
    else:
        yield "No stock has the broods for a projection."
    if found:
        yield _trade_off(found, len(wild_stocks(outlook.stocks)))
    if scored:
        yield _track_record(scored)


def _status(outlook: Outlook) -> str:
    """As on the Outlook sheet: each stock's latest, if that is within a generation."""
    year, names = outlook.last_year, {status: list[str]() for status in STATUSES}
    for stock in outlook.stocks:
        now = stock.status_near(year)
        names[now.status if now else STATUSES[-1]].append(_dated(stock, year))
    words = (*STATUSES[:-1], "with too few recent counts")
    parts = [f"{len(each)} {word}" for each, word in zip(names.values(), words, strict=True) if each]
    text = f"The latest status of {counted(len(outlook.stocks), 'stock')}, to {year}: {listed(parts)}."
    if names["Red"]:
        text += f" Red: {listed(names['Red'])}."
    wild = [(stock, stock.latest_status) for stock in outlook.stocks if not stock.is_enhanced]
    red = [_dated(stock, year) for stock, latest in wild if latest and latest.status == "Red"]
    limit = limit_by_year(outlook.stocks).get(year)
    if limit == "yes":
        return f"{text} The limit reference point is breached."
    if red:
        return f"{text} The limit reference point may be breached: the last status of {listed(red, 3)} was Red."
    return f"{text} No wild stock with a status is Red, so no limit is known to be breached." if limit else text


def _dated(stock: ListedStock, year: int) -> str:
    latest = stock.latest_status
    return f"{stock.name} ({latest.year})" if latest and latest.year < year else stock.name


def _next_year(outlook: Outlook, future: Future) -> Iterator[str]:
    projected = [each for each in outlook.stocks if each.name in future.prospects]
    if cyclic := [each.name for each in projected if each.cycle]:
        yield f"The projection evens out cycles, so do not rely on what follows for {listed(cyclic)}."
    if future.wild_return is not None:
        low, middle, high = map(about, future.wild_return)
        wild = [each.name for each in projected if each.is_absolute and not each.is_enhanced]
        whose = listed(wild) if len(wild) < 3 else f"the {len(wild)} wild stocks projected"
        sureness = f" (80% interval {low} to {high})" if low != high else ", which the data already give"
        yield f"The {future.first_year} return of {whose} is about {middle}{sureness}."


def _three_generations_on(scenario: Scenario, outlook: Outlook, future: Future) -> str:
    plan = "the base plan"
    if base_plan.is_the_example(future.simulation.model):
        plan = "recent exploitation" if base_plan.uses_recent(scenario) else "the 2000-02 example plan"
    elif base_plan.has_the_examples_weeks(future.simulation.model) and not base_plan.uses_recent(scenario):
        plan = "the 2000-02 example's weekly rates, with your other changes"
    chances = {
        stock.name: future.prospects[stock.name].chances[3 * stock.generation - 1, _RED]
        for stock in outlook.stocks
        if stock.name in future.prospects
    }
    ranked = sorted(chances, key=lambda name: -chances[name])
    if likely := [f"{name} ({chance(chances[name])})" for name in ranked if chances[name] > 0.5]:
        share = f"{len(likely)} of {counted(len(ranked), 'stock')} projected"
        return f"Under {plan}, {share} will more likely than not be Red in three generations: {listed(likely)}."
    if not chances[ranked[0]]:
        return f"Under {plan}, no trial has a stock Red in three generations."
    highest = f"{chance(chances[ranked[0]])}, for {ranked[0]}"
    return f"Under {plan}, the highest chance of being Red in three generations is {highest}."


def _trade_off(found: dict[str, TradeOff], stocks: int) -> str:
    usual = found[LONG_TERM]
    low, catch, high = map(about, usual.catch[:, usual.peak])
    text = (
        f"At long-term productivity, one rate on {counted(stocks, 'wild stock')} yields most at "
        f"{usual.rates[usual.peak]:.0%}: {catch} fish a year (80% interval {low} to {high}), with "
        f"{usual.overfished[1, usual.peak]:.0f} overfished and {usual.below_sgen[1, usual.peak]:.0f} below Sgen."
    )
    if recent := found.get(RECENT):
        catch, rate = about(recent.catch[1, recent.peak]), recent.rates[recent.peak]
        text += f" At recent productivity the most is {catch}, at {rate:.0%}."
    return text


def _track_record(scored: Sequence[Scored]) -> str:
    ours, naive = skill_of(scored, OUTLOOK), skill_of(scored, NAIVE)
    verdict = "more accurate than" if ours["crps"] < naive["crps"] else "less accurate than"
    if abs(ours["crps"] - naive["crps"]) <= _ALIKE * naive["crps"]:
        verdict = "about as accurate as"
    held = f"{ours['coverage_80']:.0%} of {counted(ours['counts'], 'count')}"
    return f"Run from past years, its 80% intervals held {held}, and it was {verdict} a ten-year mean."
