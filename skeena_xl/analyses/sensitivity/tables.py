"""The input sheets of a sensitivity analysis."""

from skeena_xl.inputs.declaration import Field, Heading, Table, setting, settings_table
from skeena_xl.inputs.kinds import Anything, Choice, Number, Text

MULTIPLIERS = "multipliers"
SWEEP_SETTINGS = ("sweep", "sweep_against")  # the settings that each name an input to sweep

SENSITIVITY_SETTINGS = settings_table(
    "Sensitivity Settings",
    "Which result to study, and how closely. All runs share the same random draws.",
    Heading("What to study"),
    setting("result", "Result to study", Text(), "lakes_above_prp",
            "A column of decision_table.csv, such as catch or value; or, with a lake, any column of summary.csv."),
    setting("result_lake", "Lake to study", Text(), None, "Blank for all lakes together."),
    setting("sweep", "Input to sweep", Text(), None, "The name of an input to sweep. Blank: the tornado's widest."),
    setting("sweep_against", "Second input to sweep", Text(), None,
            "A second input, for the two-way sweep. Blank: the next widest."),
    Heading("How closely"),
    setting("sweep_steps", "Steps in a sweep", Number(2, 21, whole=True), 7, "Values from low to high."),
    setting("global_samples", "Samples for the global indices",
            Choice(("0", "16", "32", "64", "128", "256", "512", "1024")), "128",
            "Sobol's base sample; 0 leaves the global indices out. Runs = this x (inputs + 2)."),
    setting("sensitivity_trials", "Trials in each run", Number(1, 10_000, whole=True, number_format="#,##0"), 200,
            "Trials in each run."),
)  # fmt: skip
UNCERTAIN_INPUTS = Table(
    "Uncertain Inputs",
    "The inputs to vary, each over the range that you think plausible. The shipped ranges are examples.",
    (Field("name", "Name", Text(), "What the charts call it."),),
    (
        Field("input", "Input", Text(), "From the list, or by its key; or several with ; between, to move together."),
        Field("low", "Low", Anything(), "A number, or one choice of a setting."),
        Field("high", "High", Anything(), "A number, or the other choice."),
        Field("form", "Low and high are", Choice(("values", MULTIPLIERS)),
              "Multipliers scale each row's own value, as for every lake's Rmax.", "values"),
    ),
    most_rows=40,
    may_have_totals=False,
    names_inputs=True,
)  # fmt: skip
