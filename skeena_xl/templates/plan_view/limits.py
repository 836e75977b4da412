"""What puts a plan beyond the view: each option, the figures that it withholds, and the words that say so."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Flag, auto
from typing import Any

from skeena_xl.analyses.common.harvest_rule import HARVEST_RULE
from skeena_xl.analyses.outlook.tables import OUTLOOK_SETTINGS
from skeena_xl.analyses.risk.tables.biology import BIOLOGY_SETTINGS, CHANGES, LAKE_BIOLOGY
from skeena_xl.analyses.risk.tables.plan import PLAN_SETTINGS, RIVER_WEEKS, TIMING_CURVES, YEARLY_RATES
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.declaration import Table
from skeena_xl.templates.formats import literal
from skeena_xl.templates.plan_view.lookups import Inputs, InputSheet, folded, is_among
from skeena_xl.templates.plan_view.workings import NOTHING, Single, Workings
from skeena_xl.workbook.names import fold

YES = ("yes", "y", "oui", "o", "true", "vrai", "on", "1")
NO = ("no", "n", "non", "false", "faux", "off", "0")


class Affects(Flag):
    """The parts of the view that may be withheld."""

    NONE = 0
    RATES = auto()
    TIMING = auto()
    EXPLOITATION = auto()
    UMSY = auto()
    LAKES = auto()  # even their names
    PLAN = RATES | EXPLOITATION


_SINGLE_PARTS = (Affects.RATES, Affects.TIMING, Affects.EXPLOITATION, Affects.UMSY, Affects.LAKES)


@dataclass(frozen=True)
class Option:
    """A sheet that is in use when it has rows, or a setting that is when it differs from the shipped."""

    table: Table
    setting: str | None
    withholds: Affects
    message: str
    switch: str | None = None  # for a sheet: the setting on Plan Settings that turns it off by saying no

    def is_used(self, scenario: Scenario) -> bool:
        """Whether it is in use in the workbook as it is built."""
        if self.table not in scenario.located:
            return False
        if self.setting:
            return bool(scenario[self.table][self.setting] != self._off)
        is_off = self.switch is not None and scenario[PLAN_SETTINGS][self.switch] is False
        return len(scenario[self.table]) > 0 and not is_off

    def formula(self, inputs: Inputs) -> str:
        """Returns a formula for whether it is in use."""
        source = inputs[self.table]
        if self.switch:
            is_off = is_among(folded(inputs[PLAN_SETTINGS].entry(self.switch)), NO)
            return f"AND({source.has_rows()},NOT({is_off}))"
        if not self.setting:
            return source.has_rows()
        return f"NOT({is_among(folded(source.entry(self.setting)), self._spellings_of_off())})"

    def _spellings_of_off(self) -> Sequence[str]:
        if self._off is False:
            return NO
        return ["0"] if self._off == 0 else [fold(self._off or "")]

    @property
    def _off(self) -> Any:
        return self.table.entries_by_name[fold(self.setting or "")].shipped["value"]


# fmt: off
_OF_THE_RATES = (
    Option(PLAN_SETTINGS, "past_pattern", Affects.PLAN, "past_pattern (Plan Settings) replaces these rates."),
    Option(PLAN_SETTINGS, "abundance_rule", Affects.EXPLOITATION,
           "abundance_rule (Plan Settings) keeps only the shape of these rates, and sets their level each year."),
    Option(HARVEST_RULE, None, Affects.EXPLOITATION,
           "Harvest Rule keeps only the shape of these rates, and sets their level each year.", "use_harvest_rule"),
    Option(YEARLY_RATES, None, Affects.EXPLOITATION, "Yearly Rates changes these rates from year to year."),
)
OUTLOOK_OPTIONS = (
    *_OF_THE_RATES,
    Option(OUTLOOK_SETTINGS, "base_plan", Affects.NONE,
           "base_plan (Outlook Settings) scales these rates to each stock's recent exploitation."),
)
RISK_OPTIONS = (
    *_OF_THE_RATES,
    Option(RIVER_WEEKS, None, Affects.EXPLOITATION, "In-river Rates is in use."),
    Option(TIMING_CURVES, None, Affects.TIMING | Affects.EXPLOITATION, "Timing Curves is in use."),
    Option(PLAN_SETTINGS, "en_route_mortality", Affects.EXPLOITATION, "en_route_mortality (Plan Settings) is not 0."),
    Option(BIOLOGY_SETTINGS, "curve", Affects.UMSY, "curve (Biology Settings) is not Ricker."),
    Option(LAKE_BIOLOGY, None, Affects.NONE, "Lakes that are on Lake Biology have no figures here."),
    Option(CHANGES, None, Affects.NONE, "Changes is in use, but Umsy stays at today's productivity."),
)
# fmt: on
_NEEDS_A_RUN = "Beyond this view, so run the model: "


def _words(option: Option) -> str:
    return _NEEDS_A_RUN + option.message if option.withholds else option.message


class Reach:
    """Gathers every reason to withhold a figure. `allows` may be asked before the last of them is known."""

    def __init__(self, workings: Workings, in_use: Sequence[Option]) -> None:
        self._workings = workings
        self._reasons: list[tuple[Affects, Single]] = []
        self._allows = {part: workings.reserve(f"May show {str(part.name).lower()}") for part in _SINGLE_PARTS}
        saved = "".join(f"{_words(option)} " for option in in_use)
        self.messages = workings.reserve("Messages", saved or NOTHING)

    def allows(self, part: Affects) -> Single:
        """Returns the cell that is TRUE while nothing withholds that part of the view."""
        return self._allows[part]

    def add(self, withholds: Affects, message: str) -> None:
        """Adds a reason. `message` is a formula, which gives no text while all is well."""
        self._reasons.append((withholds, self._workings.single("Reason", message)))

    def add_if(self, condition: str, withholds: Affects, words: str) -> None:
        """Adds a reason that holds while the formula `condition` is true."""
        self.add(withholds, f'IF({condition},{literal(words + " ")},"")')

    def need(self, source: InputSheet, withholds: Affects, optional: bool = False) -> None:
        """Adds the reason that a sheet or a header is missing. Call it after asking for the last of its columns."""
        self.add(withholds, f'IF({source.is_there},{source.lacks()},"")' if optional else source.lacks())

    def close(self) -> None:
        # Those that withhold a figure come first, since the line beside Harvest Rates holds only 255 characters.
        """Writes the formulas that depend on all the reasons, once the last has been added."""
        in_order = sorted(self._reasons, key=lambda reason: not reason[0])
        self._workings.fill(self.messages, "&".join(str(cell) for _, cell in in_order))
        for part, allowed in self._allows.items():
            against = "".join(f"&{cell}" for parts, cell in self._reasons if part in parts)
            self._workings.fill(allowed, f'LEN(""{against})=0')


def add_options(inputs: Inputs, reach: Reach, options: Sequence[Option]) -> None:
    """Adds each option as a reason, and the settings sheets on which they are looked up."""
    for option in options:
        reach.add_if(option.formula(inputs), option.withholds, _words(option))
    reach.need(inputs[PLAN_SETTINGS], Affects.PLAN, optional=True)
    if any(option.table is BIOLOGY_SETTINGS for option in options):
        reach.need(inputs[BIOLOGY_SETTINGS], Affects.UMSY, optional=True)
