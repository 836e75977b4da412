"""The checks of the risk model's inputs that look at more than one cell."""

from collections.abc import Iterator

from skeena_xl.analyses.risk.checks import additions
from skeena_xl.analyses.risk.checks.building import build_model, own_values
from skeena_xl.analyses.risk.checks.plans import rate
from skeena_xl.analyses.risk.tables.fisheries import FISHERIES, HARVEST_RATES
from skeena_xl.analyses.risk.tables.lakes import LAKES, PR_VALUES, RUN_TIMING
from skeena_xl.analyses.risk.tables.plan import PLAN_SETTINGS
from skeena_xl.analyses.risk.tables.settings import MOST_TRIALS, SETTINGS
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.records import Records
from skeena_xl.model import weeks
from skeena_xl.model.curves import RICKER
from skeena_xl.model.curves.ricker import APPROXIMATION_LIMIT
from skeena_xl.model.distributions import Uncertain
from skeena_xl.model.inputs import LakeModel
from skeena_xl.model.reference import reference_points
from skeena_xl.model.simulation import trials_for
from skeena_xl.problems import nearest

MOST_LAKE_YEAR_TRIALS = 400_000_000
MOST_LAKE_TRIALS = 4_000_000  # the Trials sheet has a cell for each
_NARROWED = 0.9
_IMPLAUSIBLE_LN_ALPHA = 4.6  # 100 recruits a spawner


def checked_model(scenario: Scenario, findings: Findings) -> LakeModel | None:
    _check_settings(scenario[SETTINGS], findings)
    _check_lakes(scenario[LAKES], scenario[RUN_TIMING], findings)
    _check_curves(scenario, findings)
    additions.check_sheets(scenario, findings)
    _check_size(scenario[SETTINGS], scenario[LAKES], findings)
    if findings.problems:
        return None
    model = build_model(scenario)
    additions.check_model(scenario, model, findings)
    if findings.warns:
        _warn(scenario, model, findings)
    return model


def _warn(scenario: Scenario, model: LakeModel, findings: Findings) -> None:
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
    additions.check_ages([settings[f"age_{age}"] for age in (4, 5, 6)], settings.row("age_4").cell("value"), findings)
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


def _check_curves(scenario: Scenario, findings: Findings) -> None:
    for lake in scenario[LAKES]:
        if lake.get("include") is not False and not {"ln_alpha", "beta"} & own_values(scenario, lake.name).keys():
            for field in (
                each for each in LAKES.columns if each.key in PR_VALUES and lake.values.get(each.key, 0) is None
            ):
                message = f"{field.label} for {lake.name} is blank, but is needed. Type {field.kind.describe()}."
                findings.refuse(lake.cell(field.key), message)


def most_trials(lakes: int, years: int) -> int:
    return min(MOST_LAKE_YEAR_TRIALS // (lakes * years), MOST_LAKE_TRIALS // lakes)


def _check_size(settings: Records, lakes: Records, findings: Findings) -> None:
    trials, years, count = (
        settings["trials"],
        settings["years"],
        sum(bool(row.get("include")) for row in lakes),
    )
    if not trials or not years or not count:
        return
    most = most_trials(count, years)
    if (error := settings["target_error"]) and trials_for(error) > min(most, MOST_TRIALS):
        message = f"target_error is {error:g}, which may need {trials_for(error):,} trials, past the limit. Raise it."
        findings.refuse(settings.row("target_error").cell("value"), message)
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


def _warn_of_productivity(lakes: Records, model: LakeModel, findings: Findings) -> None:
    for lake, ln_alpha in zip(model.lakes, reference_points(model).ln_alpha, strict=True):
        cell, start = lakes.row(lake.name).cell("rmax"), f"{lake.name} has ln(alpha) {ln_alpha:.2f}"
        if ln_alpha <= 0:
            findings.warn(cell, f"{start}: it cannot replace itself, so it has no Smsy and no terminal surplus.")
        elif ln_alpha > _IMPLAUSIBLE_LN_ALPHA:
            findings.warn(cell, f"{start}, far above any sockeye stock. Is Rmax in tonnes, and Smax in fish?")
        elif ln_alpha > APPROXIMATION_LIMIT and lake.life.curve == RICKER and not model.benchmarks.exact_smsy:
            findings.warn(cell, f"{start}, beyond the report's formula for Smsy, so the exact one is used.")


def _varying_inputs(scenario: Scenario, model: LakeModel) -> Iterator[tuple[Cell, str, Uncertain]]:
    for table in (FISHERIES, HARVEST_RATES):
        for row in (each for each in scenario[table] if "rate" in each.values):
            given = dict(model.fishing.weekly).get(row.get("week"), rate(row))
            yield row.cell("spread"), row.name, given
    settings, en_route = scenario[SETTINGS], scenario[PLAN_SETTINGS].row("en_route_mortality")
    for lake in model.lakes:
        row, timing, life = scenario[LAKES].row(lake.name), scenario[RUN_TIMING].row(lake.name), lake.life
        whose = f" for {lake.name}" if own_values(scenario, lake.name) else ""
        shared = {
            "smolt_weight_factor": life.weight_factor,
            "smolt_survival": life.survival,
            "age_4": life.age_4,
            "age_6": life.age_6,
        }
        for name, given in shared.items():
            yield settings.row(name).cell("spread"), name + whose, given
        yield en_route.cell("spread"), en_route.name + whose, lake.en_route
        yield row.cell("smax_spread"), f"Smax for {lake.name}", lake.smax
        yield row.cell("rmax_spread"), f"Rmax for {lake.name}", lake.rmax
        yield row.cell("terminal_fsc_spread"), f"the terminal FSC rate for {lake.name}", lake.terminal_fsc
        yield timing.cell("sd_spread"), f"the timing SD for {lake.name}", lake.timing_sd
