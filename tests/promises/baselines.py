"""Every result table, and the Briefing, as text.

After a change that is meant to move a number or a word: python -m tests.promises.baselines
"""

import sys
from pathlib import Path

import pandas as pd

from tests.promises.runs import RUNS, results_of

FOLDER = Path(__file__).with_name("baseline")


def as_text(run):
    """Six digits, so that the last bits in which processors differ seldom show."""
    results = results_of(run)
    tables = {**results.tables, **_briefing_tables(results.briefing)}
    return "\n".join(f"# {name}\n{_as_csv(frame)}" for name, frame in tables.items())


def _briefing_tables(briefing):
    """Its words, and the numbers behind each of its charts."""
    links = [f"{sheet}: {subject}" for sheet, subject in briefing.links]
    lines = [briefing.question, *briefing.sentences, *briefing.warnings, briefing.data_age, *links]
    tables = {"briefing": pd.DataFrame({"line": lines})}
    for chart in briefing.charts:
        columns = {chart.x_title: list(chart.x)} | {series.name: list(series.values) for series in chart.series}
        tables[f"briefing chart: {chart.title} ({chart.y_title})"] = pd.DataFrame(columns)
    return tables


def _as_csv(frame):
    return frame.map(_shown).to_csv(index=False, lineterminator="\n")


def _shown(value):
    if isinstance(value, float):
        return "" if value != value else f"{value + 0.0:.6g}"
    return value


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name in sys.argv[1:] or RUNS:
        (FOLDER / f"{name}.txt").write_text(as_text(name), "utf-8", newline="\n")
