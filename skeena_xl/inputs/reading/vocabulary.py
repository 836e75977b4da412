"""What salmon data files call the things that several inputs share. Case, spaces and punctuation do not matter."""

import re

from skeena_xl.workbook.names import fold, loosely, tidy

STOCK = (
    *("Stock", "Stock name", "Stk", "Stk name", "CU", "CU name", "cu_name_pse", "Conservation unit", "Population"),
    *("Pop", "production_stock_name", "Lake", "Lake name"),
)
STOCK_ID = ("Stock ID", "cuid", "CU ID", "Pop ID", "Stk ID", "River", "System", "Location")
YEAR = ("Yr", "Analysis yr", "Analysis year", "Run year", "Return year", "Spawn year", "Calendar year", "Année")
BROOD_YEAR = ("Brood year", "Byr", "BY", "Brood yr", "Brood", "Année de ponte")
SPAWNERS = (
    *("Spawners", "Spawner", "Spn", "Sp", "Spwn", "Spawn", "S", "Esc", "Escapement", "Total spawners", "Géniteurs"),
    *("Total escapement", "Spawner abundance", "estimated_count", "total_broodyr_spawners", "total_broodyr_EFS"),
    *("EFS", "MAX_ESTIMATE", "NATURAL_ADULT_SPAWNERS", "NATURAL_SPAWNERS_TOTAL", "TOTAL_RETURN_TO_RIVER"),
)
OBSERVED_SPAWNERS = ("observed_count", "stream_observed_count")  # in the streams surveyed, not the whole stock
RECRUITS = ("Recruit", "Rec", "Recs", "R", "Return", "Returns", "Total recruits", "Recruitment", "Recrues")
AMOUNTS = ("Count", "Abundance", "Number", "N", "Value", "Fish", "Run", "Recruits", *RECRUITS)  # in a row for each age
USE = ("Use flag", "Used", "Use data", "Include", "Included", "Keep", "Utiliser")
AGE = ("Age", "Age class", "Total age", "Âge")
DAY_OF_YEAR = ("DOY", "Day of year", "Julian day", "Julian", "Julian date", "Jday", "yday")
DATE = ("Date", "Day", "Survey date", "Count date")

_GAP = r"[ ._-]?"
_FISH = r"(?:rec(?:ruits?|rues|s)?|returns?|r)"
_BEFORE_AGE = rf"(?:{_FISH}|x|(?:adults|fish)(?={_GAP}(?:at|of|age)))?{_GAP}(?:at|of)?{_GAP}(?:age[sd]?|âge|a)?{_GAP}"
_YEARS_OLD = rf"(?:{_GAP}(?:(?:years?|yrs?|ans)(?:{_GAP}olds?)?|yo))?"
_AFTER_AGE = rf"{_YEARS_OLD}(?:{_GAP}(?:{_FISH}|fish|adults))?"
_AGE = re.compile(rf"{_BEFORE_AGE}(\d)(?:([.,_]|sub|)(\d))?{_AFTER_AGE}", re.IGNORECASE)
_YEAR = r"((?:18|19|20|21)\d\d)"
_STANDING = r"(?:est(?:imated?)?|prelim(?:inary)?|prov(?:isional)?|final|draft|[*\u2020\u2021?().,\[\]-])*"
_YEAR_HEADER = re.compile(rf"{_STANDING}(?:x|y|yr|year|by)?{_YEAR}{_STANDING}")
_YEAR_WITHIN = re.compile(rf"(?<!\d){_YEAR}(?!\d)")
_SAYS_RECRUITS = re.compile(r"recru|(?<![a-z])recs?(?![b-z])|^r[ ._-]?(?:age)?[ ._-]?\d|brood.?returns?", re.IGNORECASE)
_FEMALES = re.compile(r"efs$|^efs|female|femelle")


def age_in(header: str) -> tuple[int, str] | None:
    """Returns the total age that a header names, and how we write it: Age 4, r4, Age_4_Recruits; 1.2 or R1.2; age42.

    A European age counts winters in fresh water and at sea, so 1.2 is four years old. Gilbert and Rich's 4_2 is
    the same fish: four years old, and gone to sea in its second year.
    """
    match = _AGE.fullmatch(tidy(re.sub(r"[():]", " ", header)))
    if match is None:
        return None
    first = int(match[1])
    if match[3] is None:
        return (first, str(first)) if first else None
    second = int(match[3])
    is_european = match[2] in (".", ",")
    if is_european:
        return first + second + 1, f"{first}.{match[3]}"
    if tidy(header).isdigit() or not 0 < second <= first:
        return None
    return first, f"{second - 1}.{first - second}"


def says_recruits(header: str) -> bool:
    """Whether a header says that its fish are the recruits of a brood, as Rec_Age4, r4 and Recruits by age do."""
    return bool(_SAYS_RECRUITS.search(tidy(header)))


def counts_females(header: str) -> bool:
    """Whether a column of spawners is headed as females alone, as EFS is."""
    return bool(_FEMALES.search(loosely(header)))


def mentions_year(header: str) -> bool:
    """Whether a header has a year within it, and is not just a number."""
    return bool(_YEAR_WITHIN.search(header)) and not re.fullmatch(r"[\d., ]+", header)


def year_in(header: str) -> int | None:
    """Returns the year that a header stands for, if it stands for one.

    R puts an X before a header that is a number, and people mark the latest, as in 2019* or Prelim 2019.
    """
    match = _YEAR_HEADER.fullmatch(fold(header))
    return int(match[1]) if match and not header.startswith(("-", ".", ",")) else None
