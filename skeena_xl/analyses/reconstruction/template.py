"""What goes into the reconstruction workbook."""

from skeena_xl.analyses.common.reports import MORICE_MEMO, RISK_REPORT, SAWADA, WOOD
from skeena_xl.analyses.reconstruction.analysis import ANALYSES
from skeena_xl.engine.template import template_of_methods

TEMPLATE = template_of_methods(
    "reconstruction",
    "Run reconstruction",
    "Past exploitation, run timing, run size, mark-recapture, escapement by timing group, and stream trends.",
    [RISK_REPORT, MORICE_MEMO, WOOD, SAWADA],
    ANALYSES,
)
