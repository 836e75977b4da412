"""Finds the units in titles, footnotes and tab names, and what each is said of."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from skeena_xl.inputs.units import Unit, units_in_sentence, words_beside_units

_CLAUSE_END = re.compile(r";|\. |(?<=[a-z)]), |(?<=\)) and ")
_WATER = re.compile(r"\b[A-Z]\w+ (?:River|Creek|Lake|Inlet|Bay|Sound)\b")
_DENIAL = re.compile(r"\b(?:not|no longer|never|except|rather than|instead|pas|sauf)\b|n't", re.IGNORECASE)
# Any other word may be what the unit is said of, so a word that is missing here costs a question, not a wrong figure.
_OF_ANY_TABLE = re.compile(
    r"all|the|are|is|of|in|and|by|for|to|as|get|given|shown|expressed|reported|note|table|data|annual|brood|year"
    r"|figure|value|number|count|total|estimate|unit|scale|factor|times|multiply|multiplier|whole|fish|adult"
    r"|salmon|sockeye|coho|chinook|chum|pink|steelhead|tous|toutes|les|sont|valeur|nombre|poisson|saumon"
)


@dataclass(frozen=True)
class Statement:
    """A unit in a caption, and the words that say what is in that unit: none, if it is the whole table."""

    unit: Unit
    subject: frozenset[str]
    is_denied: bool


def statements_in(caption: str, names: Collection[str]) -> Iterator[Statement]:
    """Yields each unit that a caption gives. `names` are the words in the names of the table's stocks."""
    for clause in _CLAUSE_END.split(caption):
        for unit in units_in_sentence(clause):
            subject = _subject(clause, names)
            if not subject and "all" not in words_beside_units(clause):  # as in "Smolts, in thousands"
                subject = _subject(caption, names)
            yield Statement(unit, subject, bool(_DENIAL.search(clause)))


def _subject(text: str, names: Collection[str]) -> frozenset[str]:
    words = [word for word in words_beside_units(_WATER.sub("", text)) if word not in names]
    return frozenset(word for word in words if not any(map(_OF_ANY_TABLE.fullmatch, (word, word.removesuffix("s")))))
