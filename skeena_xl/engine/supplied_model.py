"""The one way in which comparisons, searches and sensitivity get a model, whichever sheets it comes from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from skeena_xl.engine.analysis import Analysis, Scenario
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.overrides import Override
from skeena_xl.model.inputs import Model
from skeena_xl.model.simulation import with_enough_trials
from skeena_xl.problems import InputError, Problem


@dataclass(frozen=True)
class SuppliedModel:
    """A model, with the inputs that it was made from."""

    scenario: Scenario
    supplier: Analysis[Any]

    @property
    def model(self) -> Model:
        assert self.supplier.model_of
        return self.supplier.model_of(self.scenario.prepared(self.supplier))

    @property
    def precise_model(self) -> Model:
        """With enough trials for `target_error`, where the inputs have one."""
        holders = (table for table in self.tables if table.holds_settings)
        rows = filter(None, (self.scenario[table].find("target_error") for table in holders))
        return with_enough_trials(self.model, next((row["value"] for row in rows), None))

    @property
    def tables(self) -> tuple[Table, ...]:
        """Those that an override may change."""
        return self.supplier.reads

    def under(self, overrides: Sequence[Override], label: str, warns: bool = True) -> "SuppliedModel":
        """With some inputs changed. Raises `InputError`, whose problems begin with `label`."""
        try:
            changed = SuppliedModel(self.scenario.changed(overrides, [self.supplier], warns), self.supplier)
            _ = changed.model  # the changes may have left none
        except InputError as error:
            raise InputError(labelled(label, each) for each in error.problems) from None
        return changed


def base_model(scenario: Scenario) -> SuppliedModel:
    """For an analysis that `uses_model`."""
    [supplier] = scenario.suppliers
    return SuppliedModel(scenario, supplier)


def labelled(label: str, problem: Problem) -> Problem:
    return Problem(f"{label}: {problem.message}", problem.sheet, problem.cell)
