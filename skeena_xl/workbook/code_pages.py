"""Chooses among the one-byte encodings, which a file never names, by which gives the likeliest words."""

import re

WINDOWS = "Windows-1252"
CODECS = {WINDOWS: "cp1252", "Mac Roman": "mac_roman", "DOS code page 850": "cp850"}  # Excel saves CSV in each
_SMALL = "a-zàâäáãåæçéèêëíîïñóôöøœúùûüß"
_CAPITALS = "ÀÂÄÁÅÆÇÉÈÊËÍÎÏÑÓÔÖØŒÚÙÛÜ"
_SIGNS = "\u2018\u201c\u201d\u2014\u00d7«»°±µ¹²³½¼¾…†‡§©®·•€£"  # usual, but not within a word
_JOINERS = "\u00a0\u2019\u2013"  # usual anywhere
_LETTER = f"[{_SMALL}A-Z{_CAPITALS}]"
_ODD = re.compile(
    rf"[^\x00-\x7f{_SMALL}{_CAPITALS}{_SIGNS}{_JOINERS}]"
    rf"|(?<={_LETTER})[{_SIGNS}](?={_LETTER})"
    rf"|(?<=[{_SMALL}])[{_CAPITALS}]"
    rf"|(?<={_LETTER})[{_CAPITALS}](?=[{_SMALL}])"
    rf"|(?<=[{_SMALL}])\u2013(?=[{_SMALL}])"
    rf"|(?<= )(?!À)[{_CAPITALS}](?= )"
    r"|[^\x00-\x7f]{4}"
)


def decoded(data: bytes) -> tuple[str, str, bool]:
    """Returns the text, the name of its encoding, and whether that is in doubt."""
    unusual = b"\n".join({line for line in data.splitlines() if not line.isascii()})
    oddities = {name: len(_ODD.findall(unusual.decode(codec, "replace"))) for name, codec in CODECS.items()}
    best = min(oddities, key=oddities.__getitem__)
    is_from_old_mac = b"\r" in data and b"\n" not in data
    if is_from_old_mac and oddities["Mac Roman"] == oddities[best]:
        best = "Mac Roman"
    return data.decode(CODECS[best], "replace"), best, best != WINDOWS or oddities[best] > 0
