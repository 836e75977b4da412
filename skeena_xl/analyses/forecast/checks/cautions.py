"""What is doubtful, or left out, in a model on Forecast Models."""

from dataclasses import replace

import numpy as np

from skeena_xl.analyses.common.cautions import spans
from skeena_xl.assessment import forecast_doubts
from skeena_xl.assessment.forecast_models import ForecastModel, Part, values_in
from skeena_xl.assessment.forecast_sum import FEWEST_YEARS_FOR_CORRELATION
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.records import Record


def part_doubts(model: ForecastModel, part: Part, year: int) -> list[str]:
    response = values_in(part.response, model.fitted_years(part, year)[0])
    if part.predictor is None:
        return forecast_doubts.mean_doubts(response, part.years)
    doubts = forecast_doubts.zero_doubts(response)
    if part.method == "smolt" and model.may_lack_older_ages(year):
        doubts.append(
            f"Its parts do not cover every age, so a brood is taken as finished at age {model.oldest_age(year)}. "
            "Fill in Oldest age."
        )
    if isinstance(part.predictor, ForecastModel) and not part.lag:
        inherited = [doubt for each in part.predictor.parts for doubt in part_doubts(part.predictor, each, year)]
        doubts += [f"Of its predictor: {doubt}" for doubt in inherited]
    return doubts


def interval_doubts(model: ForecastModel, year: int) -> list[str]:
    sound = replace(model, widest=None, parts=tuple(replace(part, predictor_error=True) for part in model.parts))
    if model.widest is not None and len(model.parts) > 1:
        return forecast_doubts.rule_doubts("Wood's rule for a sum", model.forecast(year), sound.forecast(year))
    doubts = []
    if not all(part.predictor_error for part in model.parts):
        rule = "Taking its forecast predictor as known"
        doubts += forecast_doubts.rule_doubts(rule, model.forecast(year), sound.forecast(year))
    if len(model.parts) > 1 and model.correlation(model.part_forecasts(year), year) is None:
        doubts.append(
            f"Its parts share under {FEWEST_YEARS_FOR_CORRELATION} past years, so they are taken as independent, "
            "and the interval may be too narrow."
        )
    return doubts


def same_year_doubts(model: ForecastModel, year: int) -> list[str]:
    if not model.scales_by_same_year:
        return []
    return [
        f"It takes a multiplier or divisor of {year} as known. Each past year is tested with the mean of earlier ones."
    ]


def note_left_out(row: Record, model: ForecastModel, part: Part, findings: Findings) -> None:
    years, earlier = model.fitted_years(part, row["year"])
    predictor = part.predictor.observed if isinstance(part.predictor, ForecastModel) else part.predictor
    columns = [values_in(part.response, years), *([values_in(predictor, earlier)] if predictor is not None else [])]
    usable = np.all([(values > 0) & ((values < 1) | (part.method != "logit survival")) for values in columns], axis=0)
    for covariate in part.covariates:
        usable &= np.isfinite(values_in(covariate, earlier))
    if not usable.all():
        findings.note(
            row.cell("model"), f"{row.name} leaves out {spans(years[~usable].tolist())}, for a gap or a zero."
        )
    if unfinished := [year for year in part.response if part.method == "smolt" and len(years) and year > years[-1]]:
        findings.note(row.cell("model"), f"{row.name} leaves out the unfinished broods of {spans(unfinished)}.")
