"""Numbers as people type them: 33 000, 0,55, 10%."""

import re
import unicodedata

from skeena_xl.workbook.cells import CellError

PRESENT_WORDS = frozenset({"a/p", "ap", "present", "adults present"})
N_O_WORDS = frozenset({"n/o", "n.o.", "none observed", "none seen", "n/p", "np", "n.p.", "not present"})
SURVEY_WORDS = PRESENT_WORDS | N_O_WORDS | {"n/i", "ni", "not inspected", "not observed", "unk", "unknown", "dns"}
MISSING_WORDS = SURVEY_WORDS | {"n/a", "#n/a", "na", "n.a.", "nan", "null", "nd", "n/d", "n/r", "-", "--", ".", "?"}
MISSING_NUMBERS = frozenset({-989898, -999999, -99999, -9999, -999, -99})

_DASHES = dict.fromkeys(map(ord, "\u2212\u2013\u2014"), "-")
_PLAIN = re.compile(r"(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}([ ,.'\u2019])\d{3}(?:\1\d{3})*(?:(?!\1)[.,](\d+))?", re.ASCII)


def is_missing_code(value: object) -> bool:
    """Whether a cell holds one of the codes that salmon databases use for "no count"."""
    if isinstance(value, str):
        if value.isdigit():  # as nearly every cell of a CSV file is
            return False
        text = value.translate(_DASHES).strip().casefold()
        return text in MISSING_WORDS or (text.startswith("-") and not MISSING_NUMBERS.isdisjoint(readings(text)))
    return isinstance(value, int | float) and value in MISSING_NUMBERS


def is_gap(value: object) -> bool:
    """Whether a cell of a data series stands for no count. R and Excel both write #N/A for one."""
    return is_missing_code(value) or (isinstance(value, CellError) and value.code == "#N/A")


def is_survey_code(value: object, among: frozenset[str] = SURVEY_WORDS) -> bool:
    """Whether a gap says something of the survey, which is worth keeping."""
    return isinstance(value, str) and value.strip().casefold() in among


def is_n_o(value: object) -> bool:
    """Whether a cell holds N/O or N/P (not present), the codes that may be a count.

    Some surveys mean "not observed" by N/O, and others "none observed".
    """
    return is_survey_code(value, N_O_WORDS)


def is_number(value: object) -> bool:
    """Whether a cell holds a number, or text that could mean one."""
    return type(value) in (int, float) or (isinstance(value, str) and bool(readings(value)))


def readings(text: str) -> list[float]:
    """Returns every number that the text could mean: none, one, or two for the likes of 1,500."""
    if text.isascii() and text.replace(".", "", 1).isdigit():  # as nearly every cell of a CSV file is
        return [float(text)]
    if any(unicodedata.category(character) == "No" for character in text):
        return []  # a footnote mark or a fraction, which normalising would turn into more digits
    text = unicodedata.normalize("NFKC", text).translate(_DASHES).strip().strip("$").strip().lower()
    exponent = ""
    if text.endswith("%") and "e" not in text:
        exponent = "e-2"
        text = text.removesuffix("%").strip()
    sign = ""
    if text.startswith(("+", "-")):
        sign = text[0]
        text = text[1:]
    return [float(f"{sign}{digits}{exponent}") for digits in _unsigned_readings(text)]


def _unsigned_readings(text: str) -> list[str]:
    """Reads a comma as the decimal mark, and then any mark as one that groups thousands."""
    found = []
    with_point = text.replace(",", ".")
    if _PLAIN.fullmatch(with_point):
        found.append(with_point)
    grouped = _GROUPED.fullmatch(text)
    if grouped and not _PLAIN.fullmatch(text):  # in English and French alike, 1.500 is one and a half
        separator, decimals = grouped.groups()
        whole = text[: grouped.start(2) - 1] if decimals else text
        found.append(f"{whole.replace(separator, '')}.{decimals or 0}")
    return found
