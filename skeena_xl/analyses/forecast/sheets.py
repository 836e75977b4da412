"""The result sheets of the forecasts."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from skeena_xl.analyses.common.cautions import CAUTION, cautioned
from skeena_xl.analyses.common.methods import answers, noting
from skeena_xl.analyses.forecast.checks.cautions import interval_doubts, note_left_out, part_doubts, same_year_doubts
from skeena_xl.analyses.forecast.checks.models import Models
from skeena_xl.analyses.forecast.tables import DATA, MODELS
from skeena_xl.assessment import forecast, forecast_doubts, retrospective
from skeena_xl.assessment.forecast import PROBABILITIES, Forecast
from skeena_xl.assessment.forecast_models import ForecastModel
from skeena_xl.assessment.retrospective import Hindsight
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.records import Record
from skeena_xl.results import plots
from skeena_xl.results.rows import Sheets
from skeena_xl.results.tables import (
    ANY_SIZE,
    COUNT,
    PERCENT,
    SHARE,
    SIGNED_PERCENT,
    TEXT,
    TWO_PLACES,
    YEAR,
    ChartSheet,
    ResultTable,
    from_rows,
)
from skeena_xl.workbook.chart import Chart
from skeena_xl.workbook.names import fold

_MODEL, _TARGET, _YEAR = ("model", "Model", TEXT), ("forecast_of", "Forecast of", TEXT), ("year", "Year", YEAR)
_TABLE = (
    _MODEL, ("prob_lower", "Chance of less", PERCENT), ("prob_higher", "Chance of more", PERCENT),
    ("forecast", "Forecast", ANY_SIZE), ("z_score", "z-score", TWO_PLACES), _TARGET, _YEAR, CAUTION,
)  # fmt: skip
_FITS = (
    _MODEL, ("part", "Part", TEXT), ("median", "Median", ANY_SIZE), ("sd", "SD (log or logit)", SHARE),
    ("df", "Degrees of freedom", COUNT), ("points", "Points", COUNT), ("intercept", "Intercept", SHARE),
    ("slope", "Slope", SHARE), ("p_value", "P of slope", SHARE), ("residual_sd", "Residual SD", SHARE),
    ("r_squared", "R squared", TWO_PLACES), ("adjusted_r_squared", "Adjusted R squared", TWO_PLACES),
    ("covariates", "Covariate slopes", TEXT), CAUTION,
)  # fmt: skip
_PAST = (
    _MODEL, _YEAR, ("observed", "Observed", ANY_SIZE), ("median", "Median forecast", ANY_SIZE),
    ("lower_80", "10th percentile", ANY_SIZE), ("upper_80", "90th percentile", ANY_SIZE),
)  # fmt: skip
_RANKING = (
    _TARGET, _MODEL, ("rank", "Rank", COUNT), ("years", "Years tested", COUNT), ("log_error", "RMS log error", SHARE),
    ("percent_error", "Mean absolute error", PERCENT), ("bias", "Bias", SIGNED_PERCENT),
    ("coverage_50", "Within the 50% interval", PERCENT), ("coverage_80", "Within the 80% interval", PERCENT),
    CAUTION,
)  # fmt: skip


@dataclass
class Made:
    name: str
    rows: list[Record]
    model: ForecastModel
    forecast: Forecast
    past: dict[int, Hindsight] = field(default_factory=dict)
    caution: str = ""

    @property
    def year(self) -> int:
        return int(self.rows[0]["year"])

    @property
    def target(self) -> str:
        return str(self.rows[0]["target"])


def forecast_sheets(scenario: Scenario, findings: Findings) -> Sheets:
    models = Models(scenario[DATA], scenario[MODELS])

    def make(name: str) -> Made:
        rows, model = models.rows[name], models.build(name)
        for row, part in zip(rows, model.parts, strict=True):
            note_left_out(row, model, part, findings)
        made = Made(name, rows, model, model.forecast(rows[0]["year"]))
        with noting(findings, rows[0].cell("model"), f"{name} has no retrospective test"):
            made.past = retrospective.retrospective(model, made.year)
        doubts = [doubt for part in model.parts for doubt in part_doubts(model, part, made.year)]
        doubts += interval_doubts(model, made.year) + same_year_doubts(model, made.year)
        if made.past:
            doubts += forecast_doubts.coverage_doubts(retrospective.score(made.past.values()))
            doubts += forecast_doubts.unscored_doubts(
                value for year, value in model.observed.items() if min(made.past) < year < made.year
            )
        made.caution = cautioned(findings, rows[0].cell("model"), name, doubts)
        return made

    done = answers([(rows[0].cell("model"), name, name) for name, rows in models.rows.items()], make, findings)

    def table(rows_of: Any, layout: Any) -> Any:
        return from_rows(
            [{"model": each.name, "caution": each.caution, **row} for each in done for row in rows_of(each)], *layout
        )

    return [
        ResultTable("Forecasts", "probability tables",
                    "A z-score is in SDs from the mean of the series' earlier years.",
                    table(_probabilities, _TABLE), 2, key_figures=("forecast",)),
        ResultTable("Forecast Fits", "the parts of each model", "Regressions are on the log or logit scale.",
                    table(_fits, _FITS), 2),
        ResultTable("Model Ranking", "by past performance",
                    "Models of one series, on the years that all could forecast. Honest intervals hold about "
                    "50% and 80%.",
                    from_rows(list(_ranking(done, findings)), *_RANKING), 2, key_figures=("rank", "log_error")),
        ResultTable("Retrospective", "each past year, from earlier data only", "Each year's model is fitted afresh.",
                    table(_past, _PAST), 2),
        ChartSheet("Forecast Charts", "past and next", "The last point of each forecast is the coming year's.",
                   list(map(_chart, done))),
    ]  # fmt: skip


def _probabilities(made: Made) -> Iterator[dict[str, Any]]:
    values = made.forecast.quantiles()
    scores = forecast.z_scores(values, [value for year, value in made.model.observed.items() if year < made.year])
    for chance, value, score in zip(PROBABILITIES, values, scores, strict=True):
        chances = {"prob_lower": chance, "prob_higher": round(1 - chance, 2)}
        yield {**chances, "forecast": value, "z_score": score, "forecast_of": made.target, "year": made.year}


def _fits(made: Made) -> Iterator[dict[str, Any]]:
    for row, part in zip(made.rows, made.model.part_forecasts(made.year), strict=True):
        found = {"part": row["part"], "median": part.median, "sd": part.sd, "df": part.degrees_of_freedom}
        if line := part.line:
            found |= {key: getattr(line, key) for key in ("points", "residual_sd", "r_squared", "adjusted_r_squared")}
            found |= {"intercept": line.coefficients[0], "slope": line.coefficients[1], "p_value": line.p_values[1]}
            slopes = zip(line.coefficients[2:], line.p_values[2:], strict=True)
            found["covariates"] = "; ".join(f"{slope:.4g} (P = {p:.3f})" for slope, p in slopes)
        yield found


def _interval(year: int, each: Forecast) -> dict[str, Any]:
    lower, upper = each.quantiles([0.1, 0.9])
    return {"year": year, "median": each.median, "lower_80": lower, "upper_80": upper}


def _past(made: Made) -> list[dict[str, Any]]:
    return [{"observed": each.observed, **_interval(year, each.forecast)} for year, each in made.past.items()]


def _ranking(done: list[Made], findings: Findings) -> Iterator[dict[str, Any]]:
    for target in dict.fromkeys(fold(each.target) for each in done if each.past):
        rivals = [each for each in done if each.past and fold(each.target) == target]
        with noting(findings, rivals[0].rows[0].cell("target"), f"{rivals[0].target} has no ranking"):
            scores = retrospective.ranked({each.name: each.past for each in rivals})
            cautions = {each.name: each.caution for each in rivals}
            for rank, (name, score) in enumerate(scores.items(), 1):
                yield {
                    "forecast_of": rivals[0].target,
                    "model": name,
                    "rank": rank,
                    **score._asdict(),
                    "caution": cautions[name],
                }


def _chart(made: Made) -> Chart:
    rows = [*_past(made), _interval(made.year, made.forecast)]
    lines: Any = [
        ("Median forecast", plots.column_by_year(rows, "median"), "joined"),
        ("Observed", made.model.observed, "points"),
    ]
    chart = plots.by_year(made.name, made.target, lines, y_format="0.00" if made.forecast.median < 10 else COUNT)
    return plots.with_band(
        chart, "80% interval", *(plots.column_by_year(rows, key) for key in ("lower_80", "upper_80"))
    )
