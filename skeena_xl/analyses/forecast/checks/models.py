"""The models that the rows of Forecast Models describe."""

import math
import re
from typing import Any

from skeena_xl.analyses.common.methods import grouped_rows
from skeena_xl.analyses.forecast.tables import DATA, FIT_ALONE, MEAN, OF_MEANS, OF_SUMS, SIGNED
from skeena_xl.assessment.forecast_models import ForecastModel, Part, Previous, Series, Term, logged
from skeena_xl.inputs.findings import refusal
from skeena_xl.inputs.kinds import FISH, Number
from skeena_xl.inputs.numbers import readings
from skeena_xl.inputs.records import Record, Records, read_as
from skeena_xl.problems import suggestion
from skeena_xl.workbook.names import fold, matching


class Models:
    """Builds the model that each group of rows describes."""

    def __init__(self, data: Records, parts: Records) -> None:
        self._data = data
        self.rows = {rows[0]["model"]: rows for rows in grouped_rows(parts, "model")}

    def build(self, name: str, within: tuple[str, ...] = ()) -> ForecastModel:
        rows = self.rows[name]
        for row in rows:
            if (fold(row["target"]), row["year"]) != (fold(rows[0]["target"]), rows[0]["year"]):
                raise refusal(row.cell("target"), f"the parts of {name} must forecast one series in one year.")
        parts = tuple(self._part(row, (*within, name)) for row in rows)
        rules = {row["sd_from"] for row in rows}.intersection(OF_SUMS)
        widest = "largest part" not in rules if rules else None
        return ForecastModel(self._series(rows[0], "target", rows[0]["target"]), parts, widest)

    def _part(self, row: Record, within: tuple[str, ...]) -> Part:
        is_mean = row["method"] == MEAN
        needed, unused = (
            (["years"], ["predictor", "lag", "covariates"]) if is_mean else (["predictor", "lag"], ["years"])
        )
        if row["sd_from"] in ((FIT_ALONE,) if is_mean else OF_MEANS):
            unused.append("sd_from")
        if row["method"] != "smolt":
            unused.append("oldest_age")
        elif (row["oldest_age"] or math.inf) < (row["lag"] or 0):
            raise refusal(row.cell("oldest_age"), f"{row.name}: the oldest age is below its own lag. Raise it.")
        for column in needed + unused:
            if (row[column] is None) == (column in needed):
                need = "needs this cell filled" if column in needed else "does not use this cell. Clear it"
                raise refusal(row.cell(column), f'{row.name}: the method "{row["method"]}" {need}.')
        response = self._series(row, "response", row["response"] or row["target"])
        scales: dict[str, Any] = {
            column: tuple(self._term(row, column, text) for text in _split(row[column]))
            for column in ("factors", "divisors")
        }
        if is_mean:
            return Part(MEAN, response, years=row["years"], sd_from_errors=row["sd_from"] != "years averaged", **scales)
        covariates = tuple(self._covariate(row, text) for text in _split(row["covariates"]))
        return Part(
            row["method"],
            response,
            self._predictor(row, within),
            row["lag"],
            covariates,
            **scales,
            oldest_age=row["oldest_age"],
            predictor_error=row["sd_from"] != FIT_ALONE,
        )

    def _predictor(self, row: Record, within: tuple[str, ...]) -> Series | ForecastModel:
        models = matching(row["predictor"], self.rows)
        if not models or matching(f":{row['predictor']}", self._data.others):
            return self._series(row, "predictor", row["predictor"])
        if models[0] in within:
            raise refusal(row.cell("predictor"), f"{models[0]} would be its own predictor. Name a series instead.")
        return self.build(models[0], within)

    def _covariate(self, row: Record, text: str) -> Series:
        inner = re.fullmatch(r"ln ?\((.*)\)", text, re.IGNORECASE)
        return (
            logged(self._series(row, "covariates", inner[1]))
            if inner
            else self._series(row, "covariates", text, SIGNED)
        )

    def _term(self, row: Record, column: str, text: str) -> Term:
        if inner := re.fullmatch(r"previous ?\((.*)\)", text, re.IGNORECASE):
            return Previous(self._series(row, column, inner[1]))
        return readings(text)[0] if len(readings(text)) == 1 else self._series(row, column, text)

    def _series(self, row: Record, column: str, name: str, kind: Number = FISH) -> Series:
        keys = matching(f":{name}", self._data.others)
        if not keys:
            hint = suggestion(name, [key[1:] for key in self._data.others])
            raise refusal(row.cell(column), f'"{name}" is not a column on {DATA.name}.{hint}')
        values = {year["year"]: read_as(kind, year, keys[0]) for year in self._data}
        return {year: value for year, value in values.items() if value is not None}


def _split(text: str | None) -> list[str]:
    return [piece.strip() for piece in (text or "").split(";") if piece.strip()]
