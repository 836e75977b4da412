"""The models that the rows of Forecast Models describe."""

import math
import re

from skeena_xl.analyses.common.methods import grouped_rows
from skeena_xl.analyses.forecast.checks.ages import check_ages_make_target, check_only_row, names_by_age
from skeena_xl.analyses.forecast.tables import (
    AGE_BY_AGE,
    ANY_SIGN,
    DATA,
    FIT_ALONE,
    LARGEST_PART,
    RUNNING_MEAN,
    SD_OF_MEANS,
    SD_OF_SUMS,
    YEARS_AVERAGED,
)
from skeena_xl.assessment.forecast_ages import AgeByAgeModel
from skeena_xl.assessment.forecast_models import ForecastModel, Part, Previous, Series, Term, logged
from skeena_xl.inputs.findings import refusal
from skeena_xl.inputs.kinds import FISH, Number
from skeena_xl.inputs.numbers import readings
from skeena_xl.inputs.records import Record, Records, read_as
from skeena_xl.inputs.user_columns import column_name, user_column
from skeena_xl.problems import suggestion
from skeena_xl.workbook.names import fold, matching


class Models:
    """Builds the model that each group of rows describes."""

    def __init__(self, data: Records, parts: Records) -> None:
        self._data = data
        self.rows = {rows[0]["model"]: rows for rows in grouped_rows(parts, "model")}

    def build(self, name: str, within: tuple[str, ...] = ()) -> ForecastModel:
        """Returns the model of that name. `within` names the models whose predictor it is, to catch a circle."""
        rows = self.rows[name]
        for row in rows:
            if (fold(row["target"]), row["year"]) != (fold(rows[0]["target"]), rows[0]["year"]):
                raise refusal(
                    row.cell("target"), f"the parts of {name} must forecast one series in one year.", "parts-disagree"
                )
        if any(row["method"] == AGE_BY_AGE for row in rows):
            check_only_row(rows)
            return self._age_by_age(rows[0])
        parts = tuple(self._part(row, (*within, name)) for row in rows)
        rules = {row["sd_from"] for row in rows}.intersection(SD_OF_SUMS)
        widest = LARGEST_PART not in rules if rules else None
        return ForecastModel(self._series(rows[0], "target", rows[0]["target"]), parts, widest)

    def _age_by_age(self, row: Record) -> AgeByAgeModel:
        _check_cells_suit_method(row)
        names = names_by_age(row, _split(row["response"]))
        model = AgeByAgeModel(
            self._series(row, "target", row["target"]),
            ages={label: self._series(row, "response", name) for label, name in names.items()},
            spawners=self._series(row, "predictor", row["predictor"]) if row["predictor"] else None,
        )
        check_ages_make_target(row, model)
        return model

    def _part(self, row: Record, within: tuple[str, ...]) -> Part:
        _check_cells_suit_method(row)
        response = self._series(row, "response", row["response"] or row["target"])
        factors = tuple(self._term(row, "factors", text) for text in _split(row["factors"]))
        divisors = tuple(self._term(row, "divisors", text) for text in _split(row["divisors"]))
        if row["method"] == RUNNING_MEAN:
            return Part(
                RUNNING_MEAN,
                response,
                years=row["years"],
                sd_from_errors=row["sd_from"] != YEARS_AVERAGED,
                factors=factors,
                divisors=divisors,
            )
        covariates = tuple(self._covariate(row, text) for text in _split(row["covariates"]))
        return Part(
            row["method"],
            response,
            self._predictor(row, within),
            row["lag"],
            covariates,
            factors=factors,
            divisors=divisors,
            oldest_age=row["oldest_age"],
            predictor_error=row["sd_from"] != FIT_ALONE,
        )

    def _predictor(self, row: Record, within: tuple[str, ...]) -> Series | ForecastModel:
        models = matching(row["predictor"], self.rows)
        if not models or matching(user_column(row["predictor"]), self._data.others):
            return self._series(row, "predictor", row["predictor"])
        if models[0] in within:
            raise refusal(
                row.cell("predictor"),
                f"{models[0]} would be its own predictor. Name a series instead.",
                "own-predictor",
            )
        return self.build(models[0], within)

    def _covariate(self, row: Record, text: str) -> Series:
        inner = re.fullmatch(r"ln ?\((.*)\)", text, re.IGNORECASE)
        if inner:
            return logged(self._series(row, "covariates", inner[1]))
        return self._series(row, "covariates", text, ANY_SIGN)

    def _term(self, row: Record, column: str, text: str) -> Term:
        inner = re.fullmatch(r"previous ?\((.*)\)", text, re.IGNORECASE)
        if inner:
            return Previous(self._series(row, column, inner[1]))
        numbers = readings(text)
        return numbers[0] if len(numbers) == 1 else self._series(row, column, text)

    def _series(self, row: Record, column: str, name: str, kind: Number = FISH) -> Series:
        keys = matching(user_column(name), self._data.others)
        if not keys:
            hint = suggestion(name, [column_name(key) for key in self._data.others])
            raise refusal(row.cell(column), f'"{name}" is not a column on {DATA.name}.{hint}', "unknown-series")
        values = {year["year"]: read_as(kind, year, keys[0]) for year in self._data}
        return {year: value for year, value in values.items() if value is not None}


def _check_cells_suit_method(row: Record) -> None:
    """Refuses a blank that the row's method needs, and a cell that it would ignore."""
    if row["method"] == RUNNING_MEAN:
        needed = ["years"]
        unused = ["predictor", "lag", "covariates"]
        if row["sd_from"] == FIT_ALONE:
            unused.append("sd_from")
    elif row["method"] == AGE_BY_AGE:
        needed = []
        unused = ["lag", "covariates", "years", "factors", "divisors", "sd_from"]
    else:
        needed = ["predictor", "lag"]
        unused = ["years"]
        if row["sd_from"] in SD_OF_MEANS:
            unused.append("sd_from")
    if row["method"] != "smolt":
        unused.append("oldest_age")
    elif (row["oldest_age"] or math.inf) < (row["lag"] or 0):
        raise refusal(
            row.cell("oldest_age"), f"{row.name}: the oldest age is below its own lag. Raise it.", "oldest-below-lag"
        )

    subject = f'{row.name}: the method "{row["method"]}"'
    for column in needed:
        if row[column] is None:
            raise refusal(row.cell(column), f"{subject} needs this cell filled.", "cell-needed")
    for column in unused:
        if row[column] is not None:
            raise refusal(row.cell(column), f"{subject} does not use this cell. Clear it.", "cell-unused")


def _split(text: str | None) -> list[str]:
    return [piece.strip() for piece in (text or "").split(";") if piece.strip()]
