"""Checks that the model can be run at every setting of the uncertain inputs."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace

from skeena_xl.analyses.sensitivity.checks.study import Study, read_measure, varying
from skeena_xl.analyses.sensitivity.checks.varied import SWEPT, Varied, overrides_at, read_varied, refuse_overlaps
from skeena_xl.analyses.sensitivity.tables import SENSITIVITY_SETTINGS, UNCERTAIN_INPUTS
from skeena_xl.engine.analysis import Scenario
from skeena_xl.engine.supplied_model import SuppliedModel, base_model, labelled
from skeena_xl.inputs.findings import Findings
from skeena_xl.problems import InputError, suggestion
from skeena_xl.workbook.names import matching

_MOST_WARNINGS = 3  # for one row, which may set a cell of every lake


def prepare(scenario: Scenario, findings: Findings) -> Study | None:
    if findings.problems:
        return None
    settings, rows, inputs = scenario[SENSITIVITY_SETTINGS], list(scenario[UNCERTAIN_INPUTS]), []
    base, names = base_model(scenario), [row.name for row in rows]
    for key in (each for each in SWEPT if settings[each] and not matching(settings[each], names)):
        message = f'"{settings[key]}" is not a name on {UNCERTAIN_INPUTS.name}.{suggestion(settings[key], names)}'
        findings.refuse(settings.row(key).cell("value"), message)
    for row in rows:
        try:
            inputs.append(read_varied(base, row))
            _check_ends(base, inputs[-1], findings)
        except InputError as error:
            findings.problems += error.problems
    refuse_overlaps(inputs, findings)
    _check_together(base, inputs, findings)
    measure = read_measure(settings, base.model)
    return Study(base, inputs, measure, settings["result_lake"], settings["sensitivity_trials"])


def _check_together(base: SuppliedModel, inputs: Sequence[Varied], findings: Findings) -> None:
    """One row can hide another under a different key, as a lake's own value does a setting."""
    if findings.problems or len(inputs) < 2:
        return
    label, moved = "varying several inputs together", [(each.in_use(base.scenario), 1.0) for each in inputs]
    known = {each.message.partition('": ')[2] or each.message for each in findings.warnings}
    with contextlib.suppress(InputError):  # a run that meets such values is refused itself
        new = [each for each in base.under(overrides_at(moved), label).scenario.warnings if each.message not in known]
        findings.warnings += [labelled(label, each) for each in new if "no effect" in each.message][:_MOST_WARNINGS]


def _check_ends(base: SuppliedModel, varied: Varied, findings: Findings) -> None:
    """An input that cannot act would otherwise be reported as one that does not matter."""
    ends = [base.under(overrides_at([(varied.in_use(base.scenario), end)]), varying(varied)) for end in (0, 1)]
    new = [each for end in ends for each in end.scenario.warnings if each not in findings.warnings]
    by_message = {each.message: each for each in new}  # the low and the high often have the same to say
    findings.warnings += [labelled(varying(varied), each) for each in list(by_message.values())[:_MOST_WARNINGS]]
    low, high = (replace(end.model, sampling=replace(end.model.sampling, trials=1)) for end in ends)
    if low == high and not new:
        findings.warn(varied.row.cell("input"), f'"{varied.name}" gives the same model at its low and its high.')
