"""The ages that are assumed for a stock with none of its own."""

import re

from skeena_xl.model.fitted import FITTED_AGES

SOCKEYE = "sockeye"
PINK = "pink"

# Round figures for the usual share of a run at each age. Sockeye vary too much among rivers to have any.
_SHARES = {
    PINK: {2: 1.0},
    "chum": {3: 0.25, 4: 0.6, 5: 0.15},
    "coho": {3: 0.75, 4: 0.25},
    "Chinook": {3: 0.2, 4: 0.4, 5: 0.3, 6: 0.1},
}
SPECIES = (SOCKEYE, *_SHARES)
_NAMES = {
    SOCKEYE: "sockeye|nerka|red|rouge|se[lr]|sk|sox?",
    PINK: "pinks?|gorbuscha|humpback|humpy|rose|pk[eo]?",
    "chum": "chums?|keta|kéta|dog|cm",
    "coho": "coho|kisutch|silver|co",
    "Chinook": "chinook|tshawytscha|king|quinnat|c[kn]",
}


def species_in(text: str) -> str | None:
    """Returns the one species that a name or a code such as "Lake sockeye" or "PKO" stands for."""
    words = re.findall(r"[^\W_]+", text.casefold())
    named = [species for species, names in _NAMES.items() if any(re.fullmatch(names, word) for word in words)]
    return named[0] if len(named) == 1 else None


def ages_of(species: str) -> tuple[float, ...] | None:
    """Returns a species' usual share at each of FITTED_AGES, or None for sockeye."""
    shares = _SHARES.get(species)
    return tuple(shares.get(age, 0.0) for age in FITTED_AGES) if shares else None
