"""The sheets that the templates write for people to read, and that hold no input."""

START = "Start"

# Their formulas show a plan as it is typed. `templates.plan_view` writes them, and no run reads them.
PLAN_VIEW = "Plan View"
WORKINGS = "Skeena Plan Workings"
PLAN_VIEW_ABOUT = "Each lake's exploitation against its Umsy, as you type. Its charts are beside Harvest Rates."
