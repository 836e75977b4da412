"""How much room text takes in Calibri, erring on the large side: Excel clips what does not fit its row."""

import unicodedata

_NARROW, _WIDE = frozenset(" .,:;!|'()[]-ijlftrI"), frozenset("mwMW%@&")
_INDENT = 3  # a cell's padding, and the indent of text set left


def width(text: str, size: int = 11) -> float:
    """In the unit of column widths, which is a digit at 11 points."""
    return sum(map(_character, text)) * size / 11


def _character(character: str) -> float:
    if character.isascii():
        return 0.6 if character in _NARROW else 1.85 if character in _WIDE else 1.3 if character.isupper() else 1.08
    return 2.3 if unicodedata.east_asian_width(character) in "WF" else 1.3


def height(text: str, column_width: float, size: int = 11) -> float:
    """In points, once it is wrapped."""
    room, lines = column_width - _INDENT, 0
    for paragraph in text.split("\n"):
        used, lines = 0.0, lines + 1
        for word in paragraph.split(" "):
            needed = width(word, size)
            if used and used + needed > room:
                used, lines = 0, lines + 1
            more, used = divmod(used + needed, room)
            used, lines = used + width(" ", size), lines + int(more)
    return round(lines * size * 1.36)
