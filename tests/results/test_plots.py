import numpy as np

from skeena_xl.results import plots


def test_a_band_has_no_width_in_a_year_with_no_interval():
    line = plots.by_year("Run", "Fish", [("Observed", {2000: 1, 2004: 2}, "points")])
    foot, band, _ = plots.with_band(line, "80%", {2001: -1, 2003: 2, 2004: None}, {2001: 3, 2003: 8, 2004: None}).series
    assert np.allclose(band.values, [0, 4, 0, 6, 0]) and np.allclose(foot.values[1::2], [-1, 2])


def test_lone_points_are_named_clear_of_each_other_and_of_the_edge():
    sets = [(name, [x], [5], "points") for name, x in (("A long name", 5), ("Its neighbour", 5.4), ("At the edge", 10))]
    chart = plots.scatter("Plans", ("Risk", "Catch"), [*sets, ("Line", [0, 1], [0, 1], "line")], x_range=(0, 10))
    assert [each.label for each in chart.series][::2] == ["left", "left"] and chart.unlisted == [0, 1, 2]
