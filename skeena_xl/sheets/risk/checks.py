"""The checks of the risk model's inputs that look at more than one cell."""

from collections.abc import Iterator

from skeena_xl.model import weeks
from skeena_xl.model.distributions import Uncertain
from skeena_xl.model.inputs import Model
from skeena_xl.model.reference import APPROXIMATION_LIMIT, reference_points
from skeena_xl.problems import nearest
from skeena_xl.sheets.analysis import Scenario
from skeena_xl.sheets.findings import Cell, Findings
from skeena_xl.sheets.records import Records
from skeena_xl.sheets.risk.building import build_model
from skeena_xl.sheets.risk.settings import SETTINGS
from skeena_xl.sheets.risk.tables import CHANNELS, FISHERIES, HARVEST_RATES, LAKES, RUN_TIMING

MOST_LAKE_YEAR_TRIALS = 400_000_000
MOST_LAKE_TRIALS = 4_000_000  # the Trials sheet has a cell for each
_AGE_TOLERANCE = 0.0015  # three shares, each rounded to three places
_NARROWED = 0.9
_IMPLAUSIBLE_LN_ALPHA = 4.6  # 100 recruits a spawner


def check(scenario: Scenario, findings: Findings) -> None:
    _check_settings(scenario[SETTINGS], findings)
    _check_lakes(scenario[LAKES], scenario[RUN_TIMING], findings)
    _check_size(scenario[SETTINGS], scenario[LAKES], findings)
    if not findings.problems:
        model = build_model(scenario)
        _warn_of_unlisted_weeks(scenario[HARVEST_RATES], findings)
        _warn_of_productivity(scenario[LAKES], model, findings)
        for cell, subject, given in _varying_inputs(scenario, model):
            if (kept := given.share_of_sd_kept()) < _NARROWED:
                findings.warn(
                    cell,
                    f"the spread of {subject} reaches past what is physically possible, "
                    f"so its draws are narrowed to {kept:.0%} of the SD asked for.",
                )


def _check_settings(settings: Records, findings: Findings) -> None:
    ages = [settings[f"age_{age}"] for age in (4, 5, 6)]
    if None not in ages and abs(sum(ages) - 1) > _AGE_TOLERANCE:
        terms = " + ".join(f"{share:g}" for share in ages)
        message = f"the shares at ages 4, 5 and 6 sum to {sum(ages):g} ({terms}). Make them sum to 1."
        findings.refuse(settings.row("age_4").cell("value"), message)
    lightest, heaviest = settings["smolt_weight_min"], settings["smolt_weight_max"]
    if lightest and heaviest and lightest > heaviest:
        message = f"smolt_weight_min is {lightest:g}, above smolt_weight_max of {heaviest:g}. Lower it."
        findings.refuse(settings.row("smolt_weight_min").cell("value"), message)


def _check_lakes(lakes: Records, timing: Records, findings: Findings) -> None:
    strays = {row.name: row for row in timing if not lakes.find(row.name)}
    for lake in lakes:
        if lake.get("include") and not timing.find(lake.name):
            remedy = "Add one, or set Include to no."
            if match := nearest(lake.name, strays):
                cell = strays.pop(match).cell("lake")
                remedy = f'Is it "{match}", in {cell.sheet}!{cell.address}? Spell the two alike.'
            findings.refuse(lake.cell("lake"), f'"{lake.name}" has no row on {RUN_TIMING.name}. {remedy}')
        if lake.get("enhanced_share") and lake.values.get("channel_need", 0) is None:
            message = f"Channel need for {lake.name} is blank, but it has an enhanced share. Type the need."
            findings.refuse(lake.cell("channel_need"), message)
    for row in strays.values():
        findings.warn(row.cell("lake"), f'"{row.name}" is not on {LAKES.name}, so this row is not used.')
    if len(lakes) and all(lake.get("include") is False for lake in lakes):
        findings.refuse(next(iter(lakes)).cell("include"), "no lake is included. Set Include to yes for one.")


def _check_size(settings: Records, lakes: Records, findings: Findings) -> None:
    trials, years, count = (
        settings["trials"],
        settings["years"],
        sum(bool(row.get("include")) for row in lakes),
    )
    if not trials or not years or not count:
        return
    most = min(MOST_LAKE_YEAR_TRIALS // (count * years), MOST_LAKE_TRIALS // count)
    if trials > most:
        findings.refuse(
            settings.row("trials").cell("value"),
            f"trials is {trials:,}, past the limit for {count} lakes and {years} years (lakes x years x trials "
            f"up to {MOST_LAKE_YEAR_TRIALS:,}; lakes x trials up to {MOST_LAKE_TRIALS:,}). Use {most:,} or fewer.",
        )


def _warn_of_unlisted_weeks(rates: Records, findings: Findings) -> None:
    listed = [row["week"] for row in rates]
    for week in weeks.STAT_WEEKS:
        if min(listed) < week < max(listed) and week not in listed:
            findings.warn(rates.corner, f"week {week} is not listed, so it is not fished.")


def _warn_of_productivity(lakes: Records, model: Model, findings: Findings) -> None:
    for lake, ln_alpha in zip(model.lakes, reference_points(model).ln_alpha, strict=True):
        cell, start = lakes.row(lake.name).cell("rmax"), f"{lake.name} has ln(alpha) {ln_alpha:.2f}"
        if ln_alpha <= 0:
            findings.warn(cell, f"{start}: it cannot replace itself, so it has no Smsy and no terminal surplus.")
        elif ln_alpha > _IMPLAUSIBLE_LN_ALPHA:
            findings.warn(cell, f"{start}, far above any sockeye stock. Is Rmax in tonnes, and Smax in fish?")
        elif ln_alpha > APPROXIMATION_LIMIT and not model.benchmarks.exact_smsy:
            findings.warn(cell, f"{start}, beyond the report's formula for Smsy, so the exact one is used.")


def _varying_inputs(scenario: Scenario, model: Model) -> Iterator[tuple[Cell, str, Uncertain]]:
    biology, fishing = model.biology, model.fishing
    by_table = {
        SETTINGS: [
            ("smolt_weight_factor", biology.weight.factor),
            ("smolt_survival", biology.survival),
            ("age_4", biology.age_4),
            ("age_6", biology.age_6),
        ],
        FISHERIES: [
            ("Alaska", fishing.alaska),
            ("In-river FSC", fishing.river_fsc),
            ("In-river ESSR", fishing.river_essr),
            ("Terminal ESSR", fishing.terminal_essr),
            (CHANNELS, fishing.channel_essr),
        ],
        HARVEST_RATES: fishing.weekly,
    }
    for table, inputs in by_table.items():
        for name, given in inputs:
            row = scenario[table].row(name)
            yield row.cell("spread"), row.name, given
    for lake in model.lakes:
        row, timing = scenario[LAKES].row(lake.name), scenario[RUN_TIMING].row(lake.name)
        yield row.cell("smax_spread"), f"Smax for {lake.name}", lake.smax
        yield row.cell("rmax_spread"), f"Rmax for {lake.name}", lake.rmax
        yield row.cell("terminal_fsc_spread"), f"the terminal FSC rate for {lake.name}", lake.terminal_fsc
        yield timing.cell("sd_spread"), f"the timing SD for {lake.name}", lake.timing_sd
