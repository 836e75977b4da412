"""The released names of what is now in `forecast_cautions`."""

from skeena_xl.assessment import forecast_cautions
from skeena_xl.assessment.forecast import Forecast  # noqa: F401
from skeena_xl.assessment.retrospective import Score  # noqa: F401

coverage_doubts = forecast_cautions.coverage_cautions
mean_doubts = forecast_cautions.mean_cautions
rule_doubts = forecast_cautions.rule_cautions
unscored_doubts = forecast_cautions.unscored_cautions
zero_doubts = forecast_cautions.zero_cautions
