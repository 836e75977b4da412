"""Each figure of the reconstruction methods' Briefings, on counts small enough to work by hand."""

import numpy as np
import pytest
from scipy import stats

from tests.analyses.books import run
from tests.analyses.briefings import about, plotted, said


def share_passing(weeks_from_peak):
    """Of a run whose SD is 1.5 weeks."""
    return stats.norm.pdf(weeks_from_peak, scale=1.5)


def first_chart(results):
    chart = results.briefing.charts[0]
    return list(chart.x), plotted(chart)


def test_past_exploitation_is_of_the_last_year_beside_the_mean_of_all(tmp_path):
    rates = [
        ["year", "alaska", "in_river", "week_72"],
        [2000, 0.6, 0.1, 0.9],
        [2001, 0.1, 0.1, 0.2],
        [2002, 0.2, 0.1, 0.8],
    ]
    groups = [["group", "peak_week", "sd"], ["Early", 64, 1.5], ["Middle", 72, 1.5]]
    results = run(tmp_path, {"Past Rates": rates, "Timing Groups": groups})
    in_canada = np.outer(share_passing([2, 0]), [0.9, 0.2, 0.8])
    marine = 1 - (1 - in_canada) * (1 - np.array([0.6, 0.1, 0.2]))
    assert f"in 2002 was {marine[0, -1]:.0%} to {marine[1, -1]:.0%} for 2 timing groups" in said(results)
    assert f"the mean of all years is {marine.mean():.0%}" in said(results)
    assert results.briefing.data_age.startswith("Past Rates ends in 2002.")
    years, lines = first_chart(results)
    assert years == [2000, 2001, 2002]
    assert np.array([lines["Early"], lines["Middle"]]) == pytest.approx(in_canada)


def test_a_stocks_peak_is_its_mean_week_over_the_years(tmp_path):
    seasons = {
        ("Late", 2000): (74, 75, 81),
        ("Late", 2001): (81, 82, 83),
        ("Early", 2001): (63, 64, 71),
        ("Middle", 2001): (71, 72, 73),
    }
    samples = [
        [*season, week, share]
        for season, weeks in seasons.items()
        for week, share in zip(weeks, (0.3, 0.6, 0.1), strict=True)
    ]
    results = run(tmp_path, {"Stock Samples": [["stock", "year", "week", "share"], *samples]})
    assert "Of 3 stocks sampled, the first to peak is Early, in week 64, and the last Late, in week 81" in said(results)
    stocks, bars = first_chart(results)
    assert stocks == ["Early", "Middle", "Late"]
    assert bars["Peak"] == pytest.approx(np.array([-1, 1, 5]) + 0.1 - 0.3)  # weeks after week 71


def test_a_weekly_run_is_its_spawners_over_the_share_that_escaped(tmp_path):
    runs = [["run", "spawners", "peak_week", "sd", "alaska"], ["Creek", 6000, 73, 1.5, 0.2]]
    fisheries = [
        ["run", "order", "fishery", "lag", "week_73", "week_74"],
        ["Creek", 1, "Sea", 0, 0.5, 0],
        ["Creek", 2, "River", 1, 0, 0.8],  # a week on, it meets the fish that the sea left
    ]
    results = run(tmp_path, {"Weekly Runs": runs, "Weekly Fisheries": fisheries})
    at_sea = 0.8 * share_passing(0) * 0.5
    in_river = 0.8 * share_passing(0) * 0.5 * 0.8
    caught = 0.2 + at_sea + in_river
    total = 6000 / (1 - caught)
    assert f"the total run was {about(total)} for Creek ({caught:.0%} caught)" in said(results)
    weeks, bars = first_chart(results)
    assert bars["Sea"][weeks.index("73")] == pytest.approx(total * at_sea)
    assert bars["River"][weeks.index("74")] == pytest.approx(total * in_river)
    assert sum(bars.values()).sum() == pytest.approx(total * (at_sea + in_river))


COUNTS = [["year", "spawners", "marine", "Canyon catch"], [1999, 40_000, 0.5, 5000], [2000, 3000, 0.2, 1000]]


def test_the_last_annual_run_stands_against_the_median(tmp_path):
    results = run(tmp_path, {"Annual Counts": [*COUNTS, [2001, 1000, 0.4, 500]]})
    assert "total run in 2001 was about 2,500, against a median of 5,000 over 3 years" in said(results)
    assert results.briefing.data_age.startswith("Annual Counts ends in 2001.")
    _, lines = first_chart(results)
    assert lines["Total run"] == pytest.approx([45_000 / 0.5, 4000 / 0.8, 1500 / 0.6])
    assert lines["Spawners"] == pytest.approx([40_000, 3000, 1000])


def test_with_no_marine_rate_the_in_river_stock_stands_against_its_own_median(tmp_path):
    results = run(tmp_path, {"Annual Counts": [*COUNTS, [2001, 1000, None, 500]]})
    assert "in-river stock in 2001 was about 1,500, against a median of 4,000 over 3 years" in said(results)


def test_tags_give_chapmans_estimate_with_exact_binomial_limits(tmp_path):
    studies = [["study", "marked", "caught", "recaptured", "tag_loss"], ["Weir", 500, 300, 12, 0.2]]
    results = run(tmp_path, {"Tagging": studies})
    marked = 500 * (1 - 0.2)
    estimate = (marked + 1) * 301 / 13 - 1
    upper, lower = marked / np.array(stats.binomtest(12, 300).proportion_ci(0.95))
    assert f"95% limits, {about(estimate)} for Weir ({about(lower)} to {about(upper)})" in said(results)
    _, bars = first_chart(results)
    assert [*bars["Lower limit"], *bars["Estimate"], *bars["Upper limit"]] == pytest.approx([lower, estimate, upper])


def test_the_last_fence_count_is_shared_among_wild_enhanced_and_surplus(tmp_path):
    counts = [
        ["year", "fence", "harvest", "early", "mid", "late", "enhanced"],
        [1990, 500_000, 10_000, 5000, 5000, 5000, 100_000],
        [1991, 900_000, 50_000, 20_000, 30_000, 50_000, 300_000],
    ]
    results = run(tmp_path, {"Fence Counts": counts})
    wild = 1.2 * 100_000 + 7856
    surplus = 900_000 - 50_000 - 300_000 - wild
    assert f"in 1991 there were about {about(wild)} wild, 300,000 enhanced and {about(surplus)} surplus" in said(
        results
    )
    _, lines = first_chart(results)
    in_1991 = [lines[group][-1] for group in ("Early", "Mid, wild", "Late", "Enhanced", "Surplus")]
    assert in_1991 == pytest.approx([0.2 * wild, 0.3 * wild, 0.5 * wild, 300_000, surplus])


def test_the_streams_that_declined_are_named_steepest_first(tmp_path):
    yearly = {"Falling": 0.96, "Plunging": 0.85, "Rising": 1.05, "Slipping": 0.98}
    counts = [
        ["Lake", stream, 1990 + year, 10_000 * change**year] for stream, change in yearly.items() for year in range(15)
    ]
    results = run(tmp_path, {"Stream Counts": [["Group", "Stream", "Year", "Count"], *counts]})
    named = f"Plunging {0.85**14 - 1:.0%} to 2004 and Falling {0.96**14 - 1:.0%} to 2004"
    assert f"2 of 4 streams rated declined by 30% or more: {named}." in said(results)
    assert results.briefing.data_age.startswith("Stream Counts ends in 2004.")


def test_the_average_stream_is_the_mean_share_of_each_streams_record(tmp_path):
    sizes = np.array([100, 400, 900, 2500, 6000, 20_000])
    counts = np.round(sizes * np.random.default_rng(5).uniform(0.4, 1, (12, 6)))
    rows = [["Lake", f"Creek {stream}", 1990 + year, count] for (year, stream), count in np.ndenumerate(counts)]
    _, lines = first_chart(run(tmp_path, {"Stream Counts": [["Group", "Stream", "Year", "Count"], *rows]}))
    records = counts.max(axis=0)
    scaled = counts / records * records.mean()
    lower, upper = stats.t.interval(0.95, 6 - 1, scaled.mean(axis=1), stats.sem(scaled, axis=1))
    assert lines["Index"] == pytest.approx(scaled.mean(axis=1))
    assert lines["Lower 95% limit"] == pytest.approx(lower)
    assert lines["Upper 95% limit"] == pytest.approx(upper)


def test_the_trend_of_steady_growth_is_that_growth(tmp_path):
    counts = 1000 * 1.1 ** np.arange(15)
    rows = [["Lake", "Creek", year, count] for year, count in enumerate(counts, 1990)]
    results = run(tmp_path, {"Stream Counts": [["Group", "Stream", "Year", "Count"], *rows]})
    assert first_chart(results)[1]["LOWESS trend"] == pytest.approx(counts)
