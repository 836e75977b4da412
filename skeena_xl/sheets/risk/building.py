"""From checked sheets to the model's inputs."""

import math

from skeena_xl.model import inputs, weeks
from skeena_xl.model.distributions import Uncertain
from skeena_xl.model.inputs import Benchmarks, Biology, Fishing, Lake, Model, Sampling, SmoltWeight
from skeena_xl.sheets.analysis import Scenario
from skeena_xl.sheets.records import Record, Records
from skeena_xl.sheets.risk.settings import EACH_YEAR, SETTINGS
from skeena_xl.sheets.risk.tables import CHANNELS, FISHERIES, HARVEST_RATES, LAKES, RUN_TIMING, SHORTEST_SD
from skeena_xl.workbook.names import fold


def build_model(scenario: Scenario, every_lake: bool = False) -> Model:
    """With `every_lake`, lakes that are left out of the simulation but have a curve are there too."""
    settings, timing = scenario[SETTINGS], scenario[RUN_TIMING]
    rows = [row for row in scenario[LAKES] if row["include"] or (every_lake and _has_curve(row))]
    return Model(
        lakes=tuple(_lake(row, timing.find(row.name)) for row in rows),
        biology=_biology(settings),
        fishing=_fishing(scenario),
        benchmarks=Benchmarks(
            settings["quasi_extinction_threshold"], settings["prp_share"], settings["smsy_method"] == "exact"
        ),
        sampling=Sampling(settings["trials"], settings["seed"], settings["deterministic"]),
        years=settings["years"],
    )


def _has_curve(row: Record) -> bool:
    return all(row[column] is not None for column in ("area", "smax", "rmax"))


def _varying(row: Record, value: float, prefix: str, low: float, high: float, scale: float = 1) -> Uncertain:
    return Uncertain(value, row[f"{prefix}distribution"], scale * (row[f"{prefix}spread"] or 0), low, high)


def _rate(row: Record, column: str = "rate", prefix: str = "") -> Uncertain:
    return _varying(row, row[column], prefix, 0, 1)


def _lake(row: Record, timing: Record | None) -> Lake:
    peak = sd = Uncertain(math.nan)  # only a lake that is not simulated can lack its timing
    if timing:
        peak = _varying(timing, weeks.position(timing["peak_week"]), "peak_", -math.inf, math.inf)
        sd = _varying(timing, timing["sd"], "sd_", SHORTEST_SD, math.inf)
    return Lake(
        name=row.name,
        stream=fold(row.name),
        area=row["area"],
        smax=_varying(row, row["smax"], "smax_", 0, math.inf, scale=row["smax"]),
        rmax=_varying(row, row["rmax"], "rmax_", 0, math.inf, scale=row["rmax"]),
        starting_recruits=row["starting_recruits"] or 0.0,
        prp=row["prp"],
        peak=peak,
        timing_sd=sd,
        fsc_exposure=row["fsc_exposure"],
        essr_exposure=row["essr_exposure"],
        terminal_fsc=_rate(row, "terminal_fsc", "terminal_fsc_"),
        enhanced_share=row["enhanced_share"],
        channel_need=row["channel_need"] or 0.0,
    )


def _biology(settings: Records) -> Biology:
    def up_to(name: str, high: float) -> Uncertain:
        return _varying(settings.row(name), settings[name], "", 0, high)

    return Biology(
        sigma=settings["recruitment_sigma"],
        recruitment_distribution=settings["recruitment_distribution"],
        curve_is_mean=settings["curve_is"] == "mean",
        weight=SmoltWeight(
            intercept=settings["smolt_weight_intercept"],
            slope=settings["smolt_weight_slope"],
            lightest=settings["smolt_weight_min"],
            heaviest=settings["smolt_weight_max"],
            factor=up_to("smolt_weight_factor", math.inf),
            fixed_at_smax=settings["smolt_weight_at"] == "Smax",
        ),
        survival=up_to("smolt_survival", 1),
        survival_each_year=settings["survival_drawn"] == EACH_YEAR,
        age_4=up_to("age_4", 1 - settings["age_6"]),
        age_6=up_to("age_6", 1 - settings["age_4"]),
        extirpation_threshold=settings["extirpation_threshold"],
    )


def _fishing(scenario: Scenario) -> Fishing:
    settings, fisheries = scenario[SETTINGS], scenario[FISHERIES]
    return Fishing(
        alaska=_rate(fisheries.row("Alaska")),
        weekly=tuple((row["week"], _rate(row)) for row in scenario[HARVEST_RATES]),
        timing_offset=settings["timing_offset"],
        river_fsc=_rate(fisheries.row("In-river FSC")),
        river_essr=_rate(fisheries.row("In-river ESSR")),
        terminal_essr=_rate(fisheries.row("Terminal ESSR")),
        channel_essr=_rate(fisheries.row(CHANNELS)),
        rates_each_year=settings["harvest_rates_drawn"] == EACH_YEAR,
        value_per_fish=tuple(row["weight"] * row["price"] for row in map(fisheries.row, inputs.FISHERIES)),
        discount_rate=settings["discount_rate"],
    )
