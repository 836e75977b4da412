"""Raised and lowered text. Its format is turned into Unicode's own characters, so that 480¹ is never 4801."""

import re
from collections.abc import Iterable
from typing import Literal

Position = Literal["raised", "lowered", "level"]

_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LETTERS = "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
_PLAIN_LETTERS = "abcdefghijklmnoprstuvwxyz"  # Unicode has no raised q
_RAISED = str.maketrans(f"0123456789()+-{_PLAIN_LETTERS}{_PLAIN_LETTERS.upper()}", f"{_DIGITS}⁽⁾⁺⁻{_LETTERS * 2}")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")

_SIGN = f"[{_DIGITS}{_LETTERS}⁽⁾]"
_MARK = rf"\[?{_SIGN}+(?:[,/ ]+{_SIGN}+)*"
_HAS_SIGN = re.compile(_SIGN)
_LEADING = re.compile(rf"{_MARK}[\]/]? ?")
_TRAILING = re.compile(rf" ?{_MARK}[\]/*]?(?=\s*$|\s*[(%]|\s*\n)")
_WITHIN = re.compile(rf"(?<=[^\W\d])[{_DIGITS}]+(?= )")
_POWER = re.compile(r"(?<![\d.,])(?<!\d )10$")
_LENGTH = re.compile(r"(?<![^\W\d_])(?:[kcm]?m|ft|mi)$", re.IGNORECASE)
_SPELLING = re.compile("[ʷʸʰᶻ]+")  # letters of many First Nations names
_LONGEST_MARKED = 300  # characters; longer text is prose


class Marked(str):
    """Text that has a raised or lowered part."""

    flat: str  # as Excel's formulas see it


def joined(runs: Iterable[tuple[str, Position]]) -> str:
    """Returns a cell's text from its runs. Lowered digits are kept apart only after a digit, as in the age 4₂."""
    text = flat = ""
    for run, position in runs:
        flat += run
        if position == "raised":
            text += run.translate(_RAISED)
        elif position == "lowered" and text[-1:].isdigit():
            text += run.translate(_LOWERED)
        else:
            text += run
    if text == flat:
        return text
    marked = Marked(text)
    marked.flat = flat
    return marked


def starts_with_mark(text: str) -> bool:
    """Whether text begins as a footnote does, with a raised mark."""
    return bool(_LEADING.match(text))


def without_marks(text: str) -> str:
    """Returns text without its footnote marks. A power, as in km² or 10³, is no mark."""
    if text.isascii() or len(text) > _LONGEST_MARKED or not _HAS_SIGN.search(text):
        return text
    leading = _LEADING.match(text)
    rest = text[leading.end() :] if leading else text
    plain = _WITHIN.sub(_unless_meant, _TRAILING.sub(_unless_meant, rest))
    return plain if plain.strip() else text


def _unless_meant(mark: re.Match[str]) -> str:
    """Returns raised text that belongs to what it follows, and nothing for a footnote mark."""
    before = mark.string[: mark.start()]
    is_power = mark[0][0] in _DIGITS and _POWER.search(before)
    is_unit = mark[0] in ("²", "³") and _LENGTH.search(before)
    is_spelling = _SPELLING.fullmatch(mark[0]) and not before[-1:].isdigit()
    return mark[0] if is_power or is_unit or is_spelling else ""
