"""Brings a CSV file or a workbook into the input sheet that it fits. planning.py joins the steps."""

from skeena_xl.importing.planning import Plan, plan_import
from skeena_xl.importing.request import NeedsOption, Request

__all__ = ["NeedsOption", "Plan", "Request", "plan_import"]
