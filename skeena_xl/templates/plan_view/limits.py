"""What puts a plan beyond the view: each option, the figures that it withholds, and the words that say so."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Flag, auto
from typing import Any

from skeena_xl.analyses.outlook.tables import OUTLOOK_SETTINGS
from skeena_xl.analyses.risk.tables.biology import BIOLOGY_SETTINGS, CHANGES, LAKE_BIOLOGY
from skeena_xl.analyses.risk.tables.plan import PLAN_SETTINGS, RIVER_WEEKS, TIMING_CURVES, YEARLY_RATES
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.declaration import Table
from skeena_xl.templates.plan_view.lookups import Inputs, InputSheet, folded, is_among
from skeena_xl.templates.plan_view.workings import NOTHING, Single, Workings, text
from skeena_xl.workbook.names import fold

YES = ("yes", "y", "oui", "o", "true", "vrai", "on", "1")
NO = ("no", "n", "non", "false", "faux", "off", "0")


class Affects(Flag):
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

    def is_used(self, scenario: Scenario) -> bool:
        if self.table not in scenario.located:
            return False
        return scenario[self.table][self.setting] != self._off if self.setting else len(scenario[self.table]) > 0

    def formula(self, source: InputSheet) -> str:
        if not self.setting:
            return source.has_rows()
        words = NO if self._off is False else ["0"] if self._off == 0 else [fold(self._off or "")]
        return f"NOT({is_among(folded(source.entry(self.setting)), words)})"

    @property
    def _off(self) -> Any:
        return self.table.entries_by_name[fold(self.setting or "")].shipped["value"]


# fmt: off
_OF_THE_RATES = (
    Option(PLAN_SETTINGS, "past_pattern", Affects.PLAN, "past_pattern (Plan Settings) replaces these rates."),
    Option(PLAN_SETTINGS, "abundance_rule", Affects.EXPLOITATION,
           "abundance_rule (Plan Settings) keeps only the shape of these rates, and sets their level each year."),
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
    return f"{_NEEDS_A_RUN if option.withholds else ''}{option.message} "


def messages_of(options: Sequence[Option]) -> str:
    return "".join(map(_words, options))


class Reach:
    """Gathers every reason to withhold a figure. `allows` may be asked before the last of them is known."""

    def __init__(self, workings: Workings, in_use: Sequence[Option]) -> None:
        self._workings = workings
        self._reasons: list[tuple[Affects, Single]] = []
        self._allows = {part: workings.reserve(f"May show {str(part.name).lower()}") for part in _SINGLE_PARTS}
        self._messages = workings.reserve("Messages", messages_of(in_use) or NOTHING)

    def allows(self, part: Affects) -> Single:
        return self._allows[part]

    def messages(self) -> Single:
        return self._messages

    def add(self, withholds: Affects, message: str) -> None:
        """`message` is a formula, which gives no text while all is well."""
        self._reasons.append((withholds, self._workings.single("Reason", message)))

    def add_if(self, condition: str, withholds: Affects, words: str) -> None:
        self.add(withholds, f'IF({condition},{text(words + " ")},"")')

    def need(self, source: InputSheet, withholds: Affects, optional: bool = False) -> None:
        """After the last of its columns has been asked for."""
        self.add(withholds, f'IF({source.is_there},{source.lacks()},"")' if optional else source.lacks())

    def close(self) -> None:
        # Those that withhold a figure come first, since the line beside Harvest Rates holds only 255 characters.
        in_order = sorted(self._reasons, key=lambda reason: not reason[0])
        self._workings.fill(self._messages, "&".join(str(cell) for _, cell in in_order))
        for part, allowed in self._allows.items():
            against = "".join(f"&{cell}" for parts, cell in self._reasons if part in parts)
            self._workings.fill(allowed, f'LEN(""{against})=0')


def add_options(inputs: Inputs, reach: Reach, options: Sequence[Option]) -> None:
    for option in options:
        reach.add_if(option.formula(inputs[option.table]), option.withholds, _words(option).strip())
    reach.need(inputs[PLAN_SETTINGS], Affects.PLAN, optional=True)
    if any(option.table is BIOLOGY_SETTINGS for option in options):
        reach.need(inputs[BIOLOGY_SETTINGS], Affects.UMSY, optional=True)
