"""The in-season estimate with no workbook, through the same checks."""

import datetime
from collections.abc import Mapping
from typing import Any

from skeena_xl.analyses.common.harvest_rule import HARVEST_RULE
from skeena_xl.analyses.in_season.checks.estimate import Estimate, prepare
from skeena_xl.analyses.in_season.tables import DAILY_COUNTS, PAST_RUNS, SEASON_SETTINGS, TRIGGERS
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import Located
from skeena_xl.workbook.cells import Date


def estimate_of(
    counts: Mapping[datetime.date, float],
    catches: Mapping[datetime.date, float],
    past_runs: Mapping[int, float],
    settings: Mapping[str, Any],
) -> tuple[Estimate, list[str]]:
    """Returns the estimate and its warnings, or raises `InputError`. A setting that is None takes its default."""
    rows: dict[Table, list[dict[str, Any]]] = {
        DAILY_COUNTS: [
            {"date": Date(day), "count": counts.get(day), "catch": catches.get(day)}
            for day in sorted({*counts, *catches})
        ],
        PAST_RUNS: [{"year": year, "run": run} for year, run in past_runs.items()],
        SEASON_SETTINGS: [
            {"setting": key, "value": Date(value) if isinstance(value, datetime.date) else value}
            for key, value in settings.items()
            if value is not None
        ],
        HARVEST_RULE: [],
        TRIGGERS: [],
    }
    scenario = Scenario({table: Located.of_rows(table, given) for table, given in rows.items()}, [], Findings())
    findings = Findings()
    estimate = prepare(scenario, findings)
    findings.stop_on_problems()
    assert estimate
    return estimate, [warning.message for warning in findings.warnings]
