"""Sensitivity as an analysis."""

from functools import partial

import numpy as np

from skeena_xl.analyses.sensitivity.briefing import most_worth_measuring, sensitivity_answer
from skeena_xl.analyses.sensitivity.checks.preparing import prepare
from skeena_xl.analyses.sensitivity.checks.study import Study
from skeena_xl.analyses.sensitivity.checks.varied import SWEPT
from skeena_xl.analyses.sensitivity.sheets import global_indices_part, sweep_parts, tornado_part
from skeena_xl.analyses.sensitivity.tables import SENSITIVITY_SETTINGS, UNCERTAIN_INPUTS
from skeena_xl.decision import sensitivity
from skeena_xl.decision.executor import Context
from skeena_xl.engine.analysis import Analysis, Scenario
from skeena_xl.engine.results import Results
from skeena_xl.problems import Problem
from skeena_xl.results.tables import ChartSheet
from skeena_xl.results.wording import listed
from skeena_xl.workbook.names import matching


def run(scenario: Scenario, study: Study, context: Context) -> Results:
    result, settings = study.result_column, scenario[SENSITIVITY_SETTINGS]
    evaluate, inputs = partial(study.evaluate, context), study.inputs
    base, ends = sensitivity.tornado(len(inputs), evaluate)
    widest = np.argsort(-np.nan_to_num(np.abs(ends[:, 1] - ends[:, 0])), kind="stable").tolist()
    named = [
        [index for index, each in enumerate(inputs) if matching(settings[key] or "", [each.name])] for key in SWEPT
    ]
    spare = [index for index in widest if [index] not in named]
    swept = list(dict.fromkeys(chosen[0] if chosen else spare.pop(0) for chosen in named if chosen or spare))
    parts = [
        tornado_part(inputs, widest, base, ends, result),
        *sweep_parts(inputs, swept, settings["sweep_steps"], evaluate, result),
    ]
    results = Results()
    if samples := int(settings["global_samples"]):
        indices = sensitivity.sobol_indices(len(inputs), samples, study.base.model.sampling.seed, evaluate)
        parts.append(global_indices_part(inputs, indices, result))
        if np.isnan(indices.total).all():
            results.warnings.append(
                Problem(f"{result.label} never varies, or is undefined in some run, so it has no global indices.")
            )
        elif hidden := [
            each.name
            for each, total, (low, high) in zip(inputs, indices.total, ends, strict=True)
            if abs(total) < 1e-12 and abs(high - low) > 0
        ]:
            message = f"{listed(hidden)} moves the result alone, but not when all vary: another row may hide it."
            results.warnings.append(Problem(f"{message} Do not rely on the global indices.", UNCERTAIN_INPUTS.name))
        else:
            results.headlines.append(most_worth_measuring(inputs, indices, result))
    charts = ChartSheet(
        "Sensitivity Charts", "what the result hangs on", f"Of: {result.label}.", [c for _, each in parts for c in each]
    )
    results.sheets += [*(table for table, _ in parts), charts]
    results.own_trials = {sheet.name: settings["sensitivity_trials"] for sheet in results.sheets}
    results.answers.append(
        sensitivity_answer(results.sheets, result.label, settings["sensitivity_trials"], results.headlines)
    )
    return results


SENSITIVITY = Analysis(
    "sensitivity analysis",
    (UNCERTAIN_INPUTS,),
    prepare,
    run,
    (SENSITIVITY_SETTINGS,),
    uses_model=True,
    off_while_empty=True,
)
ANALYSES = (SENSITIVITY,)
