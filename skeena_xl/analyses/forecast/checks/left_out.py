"""Notes on the years that a part of a model leaves out."""

from skeena_xl.analyses.common.cautions import spans
from skeena_xl.assessment.forecast_models import ForecastModel, Part
from skeena_xl.inputs.findings import Findings, subkind
from skeena_xl.inputs.records import Record


def note_left_out(row: Record, model: ForecastModel, part: Part, findings: Findings) -> None:
    """Notes the years that a gap or a zero keeps out of a part's fit, and its unfinished broods."""
    cell = row.cell("model")
    unusable = model.unusable_years(part, row["year"])
    if unusable:
        findings.note(cell, f"{row.name} leaves out {spans(unusable)}, for a gap or a zero.", "years-left-out")
    unfinished = spans(model.unfinished_broods(part, row["year"]))
    if unfinished:
        message = f"{row.name} leaves out the unfinished broods of {unfinished}."
        findings.note(cell, message, subkind("unfinished-broods", unfinished))
