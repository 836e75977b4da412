"""What Python programs call."""

import os
from collections.abc import Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from skeena_xl import shipped
from skeena_xl.analyses import TEMPLATES
from skeena_xl.api.scenario import ScenarioWithFrames as Scenario
from skeena_xl.decision.cluster import connected
from skeena_xl.decision.executor import Context
from skeena_xl.engine.results import Results
from skeena_xl.inputs.overrides import from_mapping
from skeena_xl.loading import read_inputs
from skeena_xl.model.simulation import Progress, no_progress
from skeena_xl.runner import analyse
from skeena_xl.workbook.disk import DiskWorkbook

__all__ = ["Results", "Scenario", "load", "simulate"]


def load(path: str | os.PathLike[str], overrides: Mapping[str, Any] | None = None) -> Scenario:
    """Reads a workbook's inputs, with `overrides` as for --set. Raises `InputError`, listing every problem.

    `path` may also be a template's name, such as "outlook".
    """
    is_template = isinstance(path, str) and path in TEMPLATES and not Path(path).is_file()
    file = shipped.template_path(str(path)) if is_template else Path(path)
    changes = from_mapping(overrides or {})
    located, analyses, findings = read_inputs(DiskWorkbook.open(file), changes)
    return Scenario(located, analyses, findings, changes)


def simulate(
    scenario: Scenario, *, threads: int | None = None, progress: Progress = no_progress, scheduler: str | None = None
) -> Results:
    """Runs the scenario and writes nothing. Each result table is a DataFrame: `.summary` and so on."""
    with connected(scheduler) if scheduler else nullcontext() as cluster:
        return analyse(scenario, Context(progress, threads, cluster))
