"""Units as people write them in headers and titles: (000s), x1000, en milliers, kg."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from skeena_xl.workbook.names import tidy

_BEGINS = r"(?<![^\W_])"
_ENDS = r"(?![^\W_])"
_GROUP = r"[ ,.']?000"
_TIMES = r"(?:[x*] ?)"
_POWER = r"(?:10 ?(?:\^|\*\*) ?|1e\+?0?)"
_LEAD = r"(?:(?:numbers?|nos?\.?|nombres?|units?) )?(?:(?:in|en|of)[ _.])?"
_OF_FISH = r"(?:[ _.](?:of |de )?(?:fish|poissons|pieces|salmon|adults))?"
_MULTIPLES = {  # the larger first, since one may begin with another
    1e6: rf"millions?|{_TIMES}?(?:1{_GROUP}{_GROUP}|{_POWER}6)(?:'?s)?|'?000{_GROUP}(?:'?s)?",
    1e5: rf"hundreds? (?:of )?thousands?|{_TIMES}?(?:100{_GROUP}|{_POWER}5)(?:'?s)?",
    1e4: rf"tens? (?:of )?thousands?|{_TIMES}?(?:10{_GROUP}|{_POWER}4)(?:'?s)?",
    1e3: rf"thousands?|thous?\.?|milliers?|{_TIMES}?(?:1{_GROUP}|{_POWER}3)(?:'?s)?|(?<!\d[ ,.'])'?000(?:'?s)?",
    1e2: rf"hundreds|centaines|{_TIMES}100|100'?s|'00s?",
}
_WEIGHTS = r"kgs?|kilo(?:gram(?:me)?)?s?|(?:metric )?ton(?:ne)?s?|lbs?|pounds|livres|biomass|weight"
_SHARES = r"per ?cent(?:age)?s?|pct|proportions?|pourcentages?"
# Too short to be taken for a unit, unless it is in brackets, ends a header or stands alone.
_SHORT = {"k": 1e3, "ths": 1e3, "m": 1e6, "mil": 1e6, "mill": 1e6, "mn": 1e6, "mio": 1e6, "t": None, "mt": None}
_WHOLE_FISH = r"(?:(?:whole|numbers? of|nos?\.? of|# of|nombre de) )?(?:fish|poissons|pieces|individuals)"
_ALONE = re.compile(rf"{_WHOLE_FISH}|n|nos?\.?|#|numbers?|nombres?|counts?|adults", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LAST_WORD = re.compile(r"(?<=\w)[ _.,]+(?:in )?([a-z]+)\.?$", re.IGNORECASE)
_PLACE = re.compile(r"(?:creek|river|lake|islands?|brook|slough|springs?|falls)\W*$", re.IGNORECASE)
_SUPERSCRIPT = re.compile("10([\u00b3\u2074\u2075\u2076])")
_BEFORE_A_FACTOR = re.compile(r"\b(?:units?|scale|factor|times|multipl\w+|(?:multipl|divid).* by)\W*$", re.IGNORECASE)
_ROUNDING = re.compile(r"(?:nearest|pr[eè]s d\w+|arrondis? aux?) \S+", re.IGNORECASE)


@dataclass(frozen=True)
class Unit:
    """A unit as it was written, and how many fish one of it is: None if it is no number of fish."""

    written: str
    fish: float | None


def _pattern(words: str) -> re.Pattern[str]:
    return re.compile(rf"{_BEGINS}{_LEAD}(?:{words}){_ENDS}(?![,.]\d){_OF_FISH}", re.IGNORECASE)


@lru_cache(maxsize=1)  # most sheets have no unit, and need not wait for these to be compiled
def _patterns() -> list[tuple[re.Pattern[str], float | None]]:
    others = [(_pattern(f"{_WEIGHTS}|{_SHARES}"), None), (re.compile("%"), None)]
    return [*others, *((_pattern(words), fish) for fish, words in _MULTIPLES.items())]


def _plain(text: str) -> str:
    with_powers = _SUPERSCRIPT.sub(r"10^\1", tidy(text))
    return unicodedata.normalize("NFKC", with_powers).translate({0xD7: "x", 0x2018: "'", 0x2019: "'"})


@lru_cache(maxsize=4096)
def split_unit(header: str) -> tuple[str, Unit | None]:
    """Returns a header without its unit, and the unit. A header that has none is returned as it is."""
    text = _plain(re.sub(r"(?<=[a-z])(?=Thousands|Millions|x ?10|000s|Kg|K$)", " ", header))
    if re.fullmatch(r"[\d., ]*", text):
        return header, None
    for pattern, fish in _patterns():
        if (found := pattern.search(text)) and not _is_part_of_a_name(found):
            return _without(text, found), Unit(found[0], fish)
    for found in [*_BRACKETED.finditer(text), *_LAST_WORD.finditer(text)]:
        word = re.sub(r"^in | fish$|\.$", "", found[1].strip().casefold())
        is_bracketed = found.re is _BRACKETED
        if word in _SHORT and (is_bracketed or word not in ("m", "t", "mill")):  # Spawners_M are males
            return _without(text, found), Unit(found[1], _SHORT[word])
        if is_bracketed and _ALONE.fullmatch(found[1].strip()):
            return _without(text, found), Unit(found[1], 1.0)
    return header, None


def _is_part_of_a_name(found: re.Match[str]) -> bool:
    """Whether the words are no unit, as in Million Dollar Creek, or Fry per 1000 eggs."""
    if re.search(r"(?:\bper|\bover|[/<>])[ _]?$", found.string[: found.start()], re.IGNORECASE):
        return True
    return bool(_PLACE.search(found.string)) and bool(re.match(r"[ _][A-Za-z]", found.string[found.end() :]))


def _without(text: str, found: re.Match[str]) -> str:
    rest = f"{text[: found.start()]} {text[found.end() :]}"
    rest = re.sub(r"[(\[][ ,]*[)\]]", "", rest)
    return re.sub(r"^(?:of|de) ", "", tidy(rest).strip(" _.,:;-/"))


def unit_alone(text: str) -> Unit | None:
    """Returns the unit, if the text is one and nothing more, as in a row of units."""
    rest, unit = split_unit(f"({text.strip('()[] ')})")
    if text.strip() == "1000":
        return None  # a count
    return unit if not rest or _ALONE.fullmatch(rest.strip("() ")) else None


def units_in_sentence(text: str) -> list[Unit]:
    """Returns each unit that a title or a footnote gives. Thousand Islands and "over 1,000 fish" give none."""
    if alone := unit_alone(text):
        return [alone] if alone.fish != 1 else []
    plain = _ROUNDING.sub("", _plain(text))
    units = [unit for found in _BRACKETED.finditer(plain) if (unit := unit_alone(found[1])) and unit.fish != 1]
    rest = _BRACKETED.sub(lambda found: "" if unit_alone(found[1]) else found[0], plain)
    for pattern, fish in _patterns():
        units += [Unit(found[0], fish) for found in pattern.finditer(rest) if _is_meant_as_a_unit(found, fish)]
        rest = pattern.sub("", rest)
    return units


def words_beside_units(text: str) -> list[str]:
    """Returns the words of a title or a footnote that are no part of a unit, in lower case."""
    rest = _BRACKETED.sub(lambda found: "" if unit_alone(found[1]) else found[0], _plain(text))
    for pattern, _ in _patterns():
        rest = pattern.sub(" ", rest)
    return re.findall(r"[^\W\d_]{2,}", rest.casefold())


def _is_meant_as_a_unit(found: re.Match[str], fish: float | None) -> bool:
    words = found[0].casefold()
    before = found.string[: found.start()].rstrip()
    if re.search(r"\b(?:in|en) ", words):
        return fish is not None or bool(re.search(_WEIGHTS, words))
    is_set_off = before.endswith(",") and not found.string[found.end() :].strip(" .")
    if fish and (_BEFORE_A_FACTOR.search(before) or (is_set_off and not before[-2:-1].isdigit())):
        return True
    if before[-1:].isdigit():
        return False  # 2 million
    if fish is None:
        return before.endswith((",", ":")) and bool(re.fullmatch(_WEIGHTS, words))
    return bool(re.search(r"^[x*']|^000|0'?s|\^|(?:thousand|million|millier)s|(?:thousand|million) fish", words))
