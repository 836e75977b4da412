"""The projection in calendar years: next year's return, and the chance of each status."""

from dataclasses import replace

from skeena_xl.analyses.outlook.sheets.status import STOCK
from skeena_xl.analyses.risk.sheets.trials import trajectories_table
from skeena_xl.assessment.outlook.future import Future
from skeena_xl.assessment.status import STATUSES
from skeena_xl.results.tables import SHARE, YEAR, Column, ResultTable, from_rows

CHANCE_KEYS = tuple(f"p_{status.lower().replace(' ', '_')}" for status in STATUSES)


def trajectories(future: Future) -> ResultTable:
    """As the risk model's, in which the PRP is here the lower benchmark."""
    table = trajectories_table(future.simulation)
    years = next(column.values for column in table.columns if column.key == "year")
    calendar = Column("calendar_year", "Calendar year", YEAR, years + future.first_year)
    return replace(table, about=f"{table.about} PRP is the lower benchmark.", columns=[*table.columns, calendar])


def chances_table(future: Future) -> ResultTable:
    rows = [
        {"stock": name, "year": future.first_year + at, **dict(zip(CHANCE_KEYS, chances, strict=True))}
        for name, prospect in future.prospects.items()
        for at, chances in enumerate(prospect.chances)
    ]
    layout = ((key, f"P({status})", SHARE) for key, status in zip(CHANCE_KEYS, STATUSES, strict=True))
    about = "The share of trials in each status, by the same rule as for the counts."
    columns = from_rows(rows, STOCK, ("year", "Year", YEAR), *layout)
    return ResultTable("Status Chances", "the chance of each status in the years ahead", about, columns, 2)
