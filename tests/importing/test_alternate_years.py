"""A series with fish only every other year has no run in the years between."""

import numpy as np
import pytest

from skeena_xl import InputError, load, simulate
from skeena_xl.cli import main

PINKS = dict(zip(range(1991, 2021, 2), np.random.default_rng(0).integers(50_000, 200_000, 15).tolist(), strict=True))


def forecast_book(folder, between):
    lines = [f"{year},{PINKS.get(year, between)}" for year in range(1991, 2020)]
    (folder / "pinks.csv").write_text("\n".join(["Year,Pink", *lines]))
    book = str(folder / "book.xlsx")
    assert main(["new", book, "--template", "forecast"]) == 0
    assert main(["import", str(folder / "pinks.csv"), book]) == 0
    return book


@pytest.mark.parametrize("between", ["", 0])
def test_the_next_run_is_forecast_from_the_last_runs(tmp_path, between):
    results = simulate(load(forecast_book(tmp_path, between)))
    assert set(results.forecasts["year"]) == {2021}
    last_three = [PINKS[year] for year in (2015, 2017, 2019)]
    assert results.forecast_fits["median"][0] == pytest.approx(np.exp(np.log(last_three).mean()))


def test_an_empty_year_has_no_forecast(tmp_path):
    scenario = load(forecast_book(tmp_path, ""))
    with pytest.raises(InputError, match="none is due in 2020"):
        simulate(scenario.with_inputs(forecast_models=scenario.forecast_models.assign(year=2020)))
