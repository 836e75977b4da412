"""The kinds of value that an input cell can hold: how each is read, and how it is described."""

import contextlib
import datetime
import math
import re
from dataclasses import dataclass
from typing import Any

from skeena_xl.inputs.numbers import readings
from skeena_xl.model import weeks
from skeena_xl.problems import suggestion
from skeena_xl.workbook.cells import Date, Value
from skeena_xl.workbook.names import fold, matching, tidy


class Refusal(ValueError):
    """Why a value cannot be used, worded to follow "<input> is <value>, "."""


def shown(value: Any) -> str:
    """A value as a message quotes it."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return f"{value:.12g}"
    return f'"{tidy(value)[:80]}"' if isinstance(value, str) else str(value)


@dataclass(frozen=True)
class Number:
    low: float = 0.0
    high: float = 1e12
    above_low: bool = False  # `low` itself is refused
    whole: bool = False
    share: bool = False  # may be typed as a percentage
    number_format: str = "General"
    meaning: str = ""  # for a number that is easily taken for another

    def describe(self) -> str:
        return self._range() + self.meaning

    def _range(self) -> str:
        noun = "a whole number" if self.whole else "a number"
        if self.low <= -1e12:
            return noun
        if self.high >= 1e12:
            return f"{noun} above {self.low:,.12g}" if self.above_low else f"{noun}, {self.low:,.12g} or more"
        if self.above_low:
            return f"{noun} above {self.low:,.12g}, up to {self.high:,.12g}"
        return f"{noun} from {self.low:,.12g} to {self.high:,.12g}"

    def allows(self, number: float) -> bool:
        in_range = self.low <= number <= self.high and not (self.above_low and number == self.low)
        return in_range and not (self.whole and number % 1)

    def _past_rounding(self, number: float) -> float:
        """=1-0.7-0.3 comes to -5.55e-17, which is meant as 0."""
        inside = min(max(number, self.low), self.high)
        return inside if abs(number - inside) < 1e-12 else number

    def read(self, value: Value) -> float:
        if isinstance(value, Date):
            raise Refusal("a date. Format the cell as General and type the number again.")
        if isinstance(value, str) and (self.share or "%" not in value):
            candidates = readings(value)
        else:
            candidates = [float(value)] if isinstance(value, int | float) and not isinstance(value, bool) else []
        candidates = [self._past_rounding(number) for number in candidates]
        allowed = [number for number in candidates if self.allows(number)]
        if len(allowed) > 1:
            first, second = map(shown, allowed)
            raise Refusal(f"which could mean {first} or {second}. Type the one you mean, without the comma.")
        if allowed:
            return int(allowed[0]) if self.whole else allowed[0] + 0.0  # adding zero turns -0 into 0
        if self.share and candidates and "%" not in str(value) and self.allows(candidates[0] / 100):
            percent, fraction = shown(candidates[0]), shown(candidates[0] / 100)
            raise Refusal(f"but must be {self.describe()}. For {percent}%, type {fraction}.")
        raise Refusal(f"but must be {self.describe()}.")


@dataclass(frozen=True)
class Choice:
    options: tuple[str, ...]

    def describe(self) -> str:
        return "one of: " + ", ".join(self.options)

    def read(self, value: Value) -> str:
        found = matching(value if isinstance(value, str) else shown(value), self.options)
        if not found:
            raise Refusal(f"but must be {self.describe()}.{suggestion(str(value), self.options)}")
        return found[0]


@dataclass(frozen=True)
class YesNo:
    options = ("yes", "no")

    def describe(self) -> str:
        return "yes or no"

    def read(self, value: Value) -> bool:
        word = fold(value if isinstance(value, str) else shown(value))
        if word in ("yes", "y", "oui", "o", "true", "vrai", "on", "1", "1.0"):
            return True
        if word in ("no", "n", "non", "false", "faux", "off", "0", "0.0"):
            return False
        raise Refusal("but must be yes or no.")


@dataclass(frozen=True)
class Text:
    def describe(self) -> str:
        return "a name"

    def read(self, value: Value) -> str:
        if isinstance(value, Date):
            raise Refusal("a date. If it is a name, type an apostrophe before it.")
        return tidy(value) if isinstance(value, str) else shown(value)


@dataclass(frozen=True)
class Week:
    fractions: bool = False

    def describe(self) -> str:
        return "a statistical week (54, 61-64, 71-75, 81-84 or 91-94) or a date in one"

    def read(self, value: Value) -> float:
        if isinstance(value, str) and (day := _typed_date(tidy(value))):
            value = Date(day)
        if isinstance(value, Date):
            return self._from_date(value)
        if isinstance(value, str):
            pair = re.fullmatch(r"0?(\d) ?[-/\u2010-\u2015] ?(\d)", tidy(value))
            value = float(pair[1] + pair[2]) if pair else next(iter(readings(value)), None)
        known = isinstance(value, int | float) and math.isfinite(value) and value // 1 in weeks.STAT_WEEKS
        if not isinstance(value, int | float) or not known or (value % 1 and not self.fractions):
            raise Refusal(f"but must be {self.describe()}.")
        return value if value % 1 else int(value)

    def _from_date(self, date: Date) -> int:
        day, week = date.day, None
        with contextlib.suppress(ValueError):
            week = weeks.week_of(day)
        typed = [a * 10 + b for a, b in ((day.month, day.day), (day.day, day.month)) if b < 10]
        label = next((number for number in typed if number in weeks.STAT_WEEKS), week)
        if not date.shows_year and label != week:
            raise Refusal(
                f"a date that Excel may have made of a typed {str(label)[0]}-{str(label)[1]}. "
                f"Format the cell as General and type the week as a number, such as {label}."
            )
        if week is None:
            raise Refusal("a date outside weeks 54 to 94. Type the week as a number, such as 73.")
        return week


@dataclass(frozen=True)
class Day:
    number_format = "yyyy-mm-dd"

    def describe(self) -> str:
        return "a date, such as 2002-08-27"

    def read(self, value: Value) -> datetime.date:
        if isinstance(value, Date):
            return value.day
        if isinstance(value, float) and 10_000 < value < 80_000:  # a date in a cell that has lost its format
            return datetime.date(1899, 12, 30) + datetime.timedelta(days=int(value))
        if isinstance(value, str) and re.search(r"\d{4}", value) and (day := _typed_date(tidy(value))):
            return day
        raise Refusal(f"but must be {self.describe()}.")


@dataclass(frozen=True)
class Anything:
    """For a column that the user names, which may be an input or only a remark. Whatever uses it checks it."""

    def describe(self) -> str:
        return "a value"

    def read(self, value: Value) -> Any:
        if not isinstance(value, str):
            return float(value) if type(value) is int else value
        numbers = readings(value)
        return numbers[0] if len(numbers) == 1 else tidy(value)


def _typed_date(text: str) -> datetime.date | None:
    """Only forms that cannot mean two days: 2002-07-18, 18 Jul 2002, July 18."""
    text = text.replace(",", "").removesuffix(" 00:00:00").removesuffix("T00:00:00")
    for form in ("%Y-%m-%d", "%Y/%m/%d", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d-%b-%Y"):
        for dated in (text, f"{text} 2001"):
            with contextlib.suppress(ValueError):
                return datetime.datetime.strptime(dated, form).date()
    return None


Kind = Number | Choice | YesNo | Text | Week | Day | Anything

RATE = Number(0, 1, share=True, number_format="0.000")
FISH = Number(number_format="#,##0")
SOME_FISH = Number(above_low=True, number_format="#,##0")
POSITIVE = Number(above_low=True)
