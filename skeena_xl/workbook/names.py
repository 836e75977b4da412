"""Matching names as people type them: any case, any spacing."""

import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_INVISIBLE = dict.fromkeys(
    [*range(9), *range(14, 28), *map(ord, "\x7f\u200b\u200c\u200d\u2060\ufeff\u00ad\ufffe\uffff")]
)


@lru_cache(maxsize=4096)
def tidy(text: str) -> str:
    """Text as it looks: single plain spaces, and no invisible characters."""
    return " ".join(unicodedata.normalize("NFC", text).translate(_INVISIBLE).split())


@lru_cache(maxsize=4096)  # a sensitivity analysis asks for the same few names millions of times
def fold(text: str) -> str:
    """The form in which two names are compared."""
    plain = unicodedata.normalize("NFKC", tidy(text)).casefold()
    return plain.replace(" ", "").replace("_", "").replace("\u2019", "'")


def matching(name: str, candidates: Iterable[str]) -> list[str]:
    """Returns the candidates that are `name`, whatever their case and spacing."""
    return [candidate for candidate in candidates if fold(candidate) == fold(name)]


@lru_cache(maxsize=4096)
def loosely(text: str) -> str:
    """The form in which other people's headers are compared: Brood.Year, brood-year and BROOD_YEAR are one."""
    plain = unicodedata.normalize("NFD", fold(text))
    return "".join(letter for letter in plain if letter not in ".-/#'()" and not unicodedata.combining(letter))
