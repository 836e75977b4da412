"""The risk model for one lake under one exploitation rate, with the shipped settings and no workbook."""

from collections.abc import Mapping
from typing import Any

from skeena_xl.analyses.risk.analysis import RISK
from skeena_xl.analyses.risk.sheets.summary import summary_columns
from skeena_xl.analyses.risk.tables.fisheries import FISHERIES, HARVEST_RATES
from skeena_xl.analyses.risk.tables.lakes import LAKES, RUN_TIMING
from skeena_xl.analyses.risk.tables.settings import SETTINGS
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import Located
from skeena_xl.model import simulation, weeks
from skeena_xl.model.inputs import ALASKA
from skeena_xl.results.tables import Column

_NAME = "lake"


def one_lake_summary(lake: Mapping[str, float], exploitation: float, settings: Mapping[str, Any]) -> list[Column]:
    """Returns the lake's row of Summary."""
    any_week = weeks.STAT_WEEKS[0]
    rows: dict[Table, list[dict[str, Any]]] = {
        SETTINGS: [{"setting": name, "value": value} for name, value in settings.items()],
        LAKES: [{"lake": _NAME, "include": True, **lake}],
        RUN_TIMING: [{"lake": _NAME, "peak_week": any_week, "sd": 1}],
        HARVEST_RATES: [{"week": any_week, "rate": 0}],
        FISHERIES: _fisheries(exploitation),
    }
    located = {table: Located.of_rows(table, given) for table, given in rows.items()}
    located |= {table: Located.absent(table) for table in RISK.optional}
    model = Scenario(located, [RISK], Findings()).prepared(RISK)
    return summary_columns(simulation.run(model).outcomes)


def _fisheries(exploitation: float) -> list[dict[str, Any]]:
    """Alaska, which meets every fish, takes all of `exploitation`."""
    rows = [{"fishery": entry.name, **entry.shipped} for entry in FISHERIES.entries]
    for row in rows:
        if "rate" in row:
            row["rate"] = exploitation if row["fishery"] == ALASKA else 0
    return rows
