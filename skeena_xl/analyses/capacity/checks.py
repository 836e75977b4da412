"""The checks of the capacity methods that no single cell can show, and what is built from the checked inputs."""

import datetime
from collections.abc import Mapping

from skeena_xl.analyses.capacity.tables import OWN_LAKES, PR_LAKES, PR_SAMPLES, RECOVERED, WEIGHT_SETTINGS
from skeena_xl.analyses.common.methods import number
from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.bayesian_pr import Calibration, Line
from skeena_xl.assessment.calibration import spawners_from_smolts
from skeena_xl.inputs.findings import Findings, refusal
from skeena_xl.inputs.records import Record, Records
from skeena_xl.model.inputs import SmoltWeight
from skeena_xl.problems import suggestion
from skeena_xl.workbook.names import fold


def check_samples(samples: Records, lakes: Records, findings: Findings) -> None:
    """Refuses a visit to a lake that is not listed, and notes each visit that has no PR."""
    for sample in samples:
        if not lakes.find(sample["lake"]):
            hint = suggestion(sample["lake"], [lake.name for lake in lakes]) or " Add it."
            raise refusal(sample.cell("lake"), f'"{sample["lake"]}" is not on {PR_LAKES.name}.{hint}', "unknown-lake")
        if sample["daily_pr"] is None:
            message = f"{sample.name} has no PR, so the visit is left out."
            findings.note(sample.cell("daily_pr"), message, "visit-without-pr")


def visits_to(lake: Record, samples: Records) -> dict[datetime.date, float]:
    """Returns a lake's daily PR by date."""
    return {
        sample["date"]: sample["daily_pr"]
        for sample in samples
        if fold(sample["lake"]) == fold(lake.name) and sample["daily_pr"] is not None
    }


def check_pr_lake(lake: Record, visits: Mapping[datetime.date, float]) -> None:
    """Requires just one source of a lake's PR, and a weight for any age-2 smolts."""
    if lake["pr_total"] and visits:
        raise refusal(
            lake.cell("pr_total"),
            f"{lake.name} has both a seasonal PR and samples. Clear one of them.",
            "pr-and-samples",
        )
    if lake["age_2_share"] and lake["age_2_weight"] is None:
        raise refusal(
            lake.cell("age_2_weight"),
            f"{lake.name} has age-2 smolts but no weight for them. Type it.",
            "no-smolt-weight",
        )
    if not lake["pr_total"] and not visits:
        raise NoAnswer(f"it has no seasonal PR, and no visit on {PR_SAMPLES.name}", kind="no-pr")


def weight_rule(settings: Mapping[str, float]) -> SmoltWeight:
    """Returns the rule for smolt weight that Calibration Settings give."""
    intercept, slope, lightest, heaviest = (settings[name] for name in WEIGHT_SETTINGS)
    return SmoltWeight(intercept, slope, lightest, heaviest, fixed_at_smax=False)


def past_spawners(lake: Record, survival: float, weight: SmoltWeight, findings: Findings) -> float:
    """Returns a lake's spawners on Past Levels, or else those that its smolt biomass implies."""
    spawners = lake["spawners"]
    if spawners is None and lake["observed_smolts"]:
        spawners = spawners_from_smolts(lake["observed_smolts"], lake["area"], lake["exploitation"], survival, weight)
        message = f"{lake.name} has no spawners, so they are found from its smolts."
        findings.note(lake.cell("spawners"), message, "spawners-from-smolts")
    if not spawners:
        raise NoAnswer("it has neither spawners nor a smolt biomass above zero", kind="no-spawners-or-smolts")
    return spawners


def chosen_calibration(choice: str, own_lakes: Records, findings: Findings) -> Calibration:
    """Returns the lines of the Bayesian PR method: recovered ones, or those fitted to Calibration Lakes."""
    if choice == OWN_LAKES:
        biomass_from_pr = _fitted_step(1, own_lakes, "pr_total", "biomass", findings)
        females_from_smolts = _fitted_step(3, own_lakes, "smolts", "females", findings)
        return Calibration(biomass_from_pr, females_from_smolts)
    if len(own_lakes):
        message = f'these lakes are not used, since pr_calibration is "{choice}", not "{OWN_LAKES}".'
        findings.warn(own_lakes.corner, message, "calibration-lakes-unused")
    return RECOVERED[choice]


def _fitted_step(step: int, lakes: Records, x_column: str, y_column: str, findings: Findings) -> Line:
    for lake in lakes:
        if not (lake[x_column] and lake[y_column]):
            message = f"{lake.name} has a gap or a zero, so it is left out of step {step}."
            findings.note(lake.cell(y_column), message, "left-out-of-step")
    x = [number(lake[x_column]) for lake in lakes]
    y = [number(lake[y_column]) for lake in lakes]
    try:
        return Line.fitted(x, y)
    except NoAnswer as reason:
        raise refusal(lakes.corner, f"step {step} cannot be fitted: {reason}. Add lakes.", "step-not-fitted") from None
