"""The sheets of the assessment methods. Each method is an analysis, so a workbook may keep any of them."""

from skeena_xl.sheets.assessment.annual_runs import ANNUAL_RUNS
from skeena_xl.sheets.assessment.bayesian_pr import BAYESIAN_PR
from skeena_xl.sheets.assessment.calibration import CALIBRATION
from skeena_xl.sheets.assessment.capacity import PR_MODEL
from skeena_xl.sheets.assessment.fence import FENCE
from skeena_xl.sheets.assessment.forecasts import FORECASTS
from skeena_xl.sheets.assessment.mark_recapture import MARK_RECAPTURE
from skeena_xl.sheets.assessment.past_exploitation import PAST_EXPLOITATION
from skeena_xl.sheets.assessment.stock_recruit import STOCK_RECRUIT
from skeena_xl.sheets.assessment.stock_timing import STOCK_TIMING
from skeena_xl.sheets.assessment.streams import STREAMS
from skeena_xl.sheets.assessment.weekly_runs import WEEKLY_RUNS

CAPACITY = (PR_MODEL, CALIBRATION, BAYESIAN_PR)
RECONSTRUCTION = (PAST_EXPLOITATION, STOCK_TIMING, WEEKLY_RUNS, ANNUAL_RUNS, MARK_RECAPTURE, FENCE, STREAMS)
ASSESSMENTS = (*CAPACITY, STOCK_RECRUIT, *RECONSTRUCTION, FORECASTS)
