"""How much room text takes in Calibri, erring on the large side: Excel clips what does not fit its row."""

import unicodedata

_NARROW = frozenset(" .,:;!|'()[]-ijlftrI")
_WIDE = frozenset("mwMW%@&")
_INDENT = 3  # a cell's padding, and the indent of text set left


def width(text: str, size: int = 11) -> float:
    """Returns the width of the text in the unit of column widths, which is a digit at 11 points."""
    return sum(map(_character_width, text)) * size / 11


def _character_width(character: str) -> float:
    if not character.isascii():
        return 2.3 if unicodedata.east_asian_width(character) in "WF" else 1.3
    if character in _NARROW:
        return 0.6
    if character in _WIDE:
        return 1.85
    return 1.3 if character.isupper() else 1.08


def height(text: str, column_width: float, size: int = 11) -> float:
    """Returns the height of the text in points, once it is wrapped."""
    room = column_width - _INDENT
    lines = sum(_line_count(paragraph, room, size) for paragraph in text.split("\n"))
    return round(lines * size * 1.36)


def _line_count(paragraph: str, room: float, size: int) -> int:
    lines = 1
    used = 0.0
    for word in paragraph.split(" "):
        needed = width(word, size)
        if used and used + needed > room:
            lines += 1
            used = 0
        filled_lines, used = divmod(used + needed, room)  # a word longer than a line is broken
        lines += int(filled_lines)
        used += width(" ", size)
    return lines
