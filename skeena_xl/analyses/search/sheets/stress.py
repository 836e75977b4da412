"""The Stress Tests sheet."""

from typing import Any

from skeena_xl.analyses.search.sheets import words
from skeena_xl.analyses.search.sheets.plans import GAIN, aim_column
from skeena_xl.decision.search.searching import SearchAnswer
from skeena_xl.decision.search.stress import PlanAndYardstick
from skeena_xl.model.measures import FSC_CATCH
from skeena_xl.results.tables import COUNT, SHARE, TEXT, ResultTable, from_rows


def stress_table(answer: SearchAnswer) -> ResultTable:
    problem = answer.shown.base.problem
    _, aim, form = aim_column(problem)
    columns = from_rows(
        list(map(_row, [answer.best, *answer.stress_tests])) if answer.best else [],
        *(("test", "Test", TEXT), ("gain", "Gain over the yardstick", GAIN)),
        *(("aim", f"{aim}: plan", form), ("yardstick_aim", f"{aim}: yardstick", form)),
        *(("yardstick_scale", "Yardstick: the base plan times", SHARE), ("fsc_catch", "FSC catch", COUNT)),
        *((f"limit_{each.number}", f"Level of limit {each.number}", SHARE) for each in problem.limits),
        *(("meets_limits", "Meets every limit", TEXT), ("broken", "Limits broken", TEXT)),
    )
    about = "Each test scales the yardstick again. Where the plan breaks a limit, the yardstick may break it as far."
    return ResultTable("Stress Tests", "how far the best plan holds", about, columns, key_figures=("gain",))


def _row(test: PlanAndYardstick) -> dict[str, Any]:
    plan = test.plan.base
    return {
        "test": test.name,
        "gain": test.gain,
        "aim": plan.aim,
        "yardstick_aim": test.yardstick.base.aim,
        "yardstick_scale": test.chosen.scale,
        "fsc_catch": plan.yields[FSC_CATCH],
        **{f"limit_{limit.number}": plan.level(limit) for limit in plan.problem.limits},
        "meets_limits": words.status(test.plan),
        "broken": "; ".join(words.against_limit(*each) for each in test.plan.broken()),
    }
