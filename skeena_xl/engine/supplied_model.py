"""The one way in which comparisons, searches and sensitivity get a model, whichever sheets it comes from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, cast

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
        """The model that the supplier made of the inputs."""
        assert self.supplier.model_of
        return self.supplier.model_of(self.scenario.prepared(self.supplier))

    @property
    def precise_model(self) -> Model:
        """The model with enough trials for `target_error`, where the inputs have one."""
        return with_enough_trials(self.model, self._target_error())

    @property
    def tables(self) -> tuple[Table, ...]:
        """The tables that an override may change."""
        return self.supplier.reads

    def under(self, overrides: Sequence[Override], label: str, warns: bool = True) -> "SuppliedModel":
        """Returns the model with some inputs changed. Raises `InputError`, whose problems begin with `label`."""
        try:
            changed = SuppliedModel(self.scenario.changed(overrides, [self.supplier], warns), self.supplier)
            _ = changed.model  # the changes may have left none
        except InputError as error:
            raise InputError(labelled(label, problem) for problem in error.problems) from None
        return changed

    def _target_error(self) -> float | None:
        for table in self.tables:
            setting = self.scenario[table].find("target_error") if table.holds_settings else None
            if setting:
                return cast("float | None", setting["value"])
        return None


def base_model(scenario: Scenario) -> SuppliedModel:
    """Returns the workbook's own model, for an analysis that `uses_model`."""
    [supplier] = scenario.suppliers
    return SuppliedModel(scenario, supplier)


def labelled(label: str, problem: Problem) -> Problem:
    """Returns the problem with `label` before its message."""
    return replace(problem, message=f"{label}: {problem.message}")
