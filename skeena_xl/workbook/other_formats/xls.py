"""Surveys an Excel 97-2003 workbook, which is a stream of records as Microsoft's [MS-XLS] sets them out."""

import itertools
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

from pyopenvba.cfb import CFB
from pyopenvba.exceptions import PyOpenVBAError

from skeena_xl.problems import InputError
from skeena_xl.workbook.cells import Area, CellError, shows_year
from skeena_xl.workbook.other_formats.survey import Survey, password_protected
from skeena_xl.workbook.raised import Position, joined

_BEGIN = 0x0809
_END = 0x000A
_CONTINUE = 0x003C
_PASSWORD = 0x002F
_SHEET = 0x0085
_FONT = 0x0031
_FORMAT = 0x041E
_STYLE = 0x00E0
_SHARED_TEXTS = 0x00FC
_SHARED_TEXT_CELL = 0x00FD
_FORMULA = 0x0006
_BOOLEAN_OR_ERROR = 0x0205
_SEVERAL_NUMBERS = 0x00BD
_MERGES = 0x00E5
_NUMBER_CELLS = (0x0203, 0x027E, _FORMULA)
_CELLS = (*_NUMBER_CELLS, _SEVERAL_NUMBERS, _SHARED_TEXT_CELL, _BOOLEAN_OR_ERROR, 0x0204, 0x00D6)

_EXCEL_97 = b"\x00\x06"  # the version in the first record
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_POSITIONS: dict[int, Position] = {1: "raised", 2: "lowered"}
_BUILT_IN_YEARLESS = 16  # d-mmm
_SKIPPED_FONT = 4  # no font has this number


@dataclass
class _Shared:
    """What the sheets share."""

    sheets: list[tuple[str, int]] = field(default_factory=list)  # each name, and where its records start
    fonts: list[Position] = field(default_factory=list)
    formats: dict[int, str] = field(default_factory=dict)
    styles: list[int] = field(default_factory=list)  # the number of each one's format
    marked: dict[int, str] = field(default_factory=dict)  # shared text with a raised part, by its number

    def is_yearless(self, style: int) -> bool:
        """Whether a style would show a date without its year."""
        number = self.styles[style] if style < len(self.styles) else 0
        code = self.formats.get(number, "").lower()
        return not shows_year(code) and ("d" in code or "mmm" in code) if code else number == _BUILT_IN_YEARLESS


def survey(data: bytes, label: str) -> list[Survey]:
    """Returns a survey of each sheet, in order."""
    stream = _workbook_stream(data, label)
    shared = _shared(stream, label)
    if len({start for _, start in shared.sheets}) < len(shared.sheets):
        raise ValueError("two sheets start at one place")
    return [_sheet(stream, start, shared, f"[{label}]{name}") for name, start in shared.sheets]


def _workbook_stream(data: bytes, label: str) -> bytes:
    try:
        container = CFB.from_bytes(data)
        names = {name.casefold() for name in container.list_streams_at()}
        stream = container.get_stream_at((), "Workbook") if "workbook" in names else b""
    except PyOpenVBAError as error:
        raise ValueError("the container is broken") from error
    if "encryptedpackage" in names:
        raise password_protected(label)
    if stream[4:6] != _EXCEL_97:
        raise InputError(
            f"{label} is older than Excel 97, or is no workbook. Open it, and save it as an Excel Workbook (.xlsx)."
        )
    return bytes(stream)


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """Yields the type and body of each record of one part, passing over the charts within it."""
    depth = 0
    while True:
        kind, size = struct.unpack_from("<HH", stream, start)
        start += 4 + size
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[start - size : start]


def _shared(stream: bytes, label: str) -> _Shared:
    shared = _Shared()
    texts: list[bytes] = []
    continued = None
    for kind, body in _records(stream, 0):
        continued = continued if kind == _CONTINUE else kind
        if kind == _PASSWORD:
            raise password_protected(label)
        if continued == _SHARED_TEXTS:
            texts.append(body)
        elif kind == _SHEET:
            shared.sheets.append((_Pieces([body[7:]]).text(body[6]), int.from_bytes(body[:4], "little")))
        elif kind == _FONT:
            shared.fonts.append(_POSITIONS.get(body[8], "level"))
        elif kind == _FORMAT:
            number, length = struct.unpack_from("<HH", body)
            shared.formats[number] = _Pieces([body[4:]]).text(length)
        elif kind == _STYLE:
            shared.styles.append(struct.unpack_from("<H", body, 2)[0])
    shared.fonts.insert(_SKIPPED_FONT, "level")
    if texts and set(shared.fonts) != {"level"}:
        shared.marked = dict(_marked_texts(_Pieces(texts), shared.fonts))
    return shared


class _Pieces:
    """Reads on through a record and those that continue it."""

    def __init__(self, pieces: list[bytes]) -> None:
        self._waiting = pieces[:0:-1]
        self._piece = pieces[0]
        self._at = 0

    @property
    def is_finished(self) -> bool:
        """Whether everything has been read."""
        return not self._waiting and self._at >= len(self._piece)

    def take(self, size: int) -> bytes:
        """Returns the next bytes."""
        taken = b""
        while len(taken) < size:
            if self._at >= len(self._piece):
                self._piece = self._waiting.pop()
                self._at = 0
            part = self._piece[self._at : self._at + size - len(taken)]
            self._at += len(part)
            taken += part
        return taken

    def number(self, size: int) -> int:
        """Returns the next whole number, of so many bytes."""
        return int.from_bytes(self.take(size), "little")

    def text(self, length: int, flags: int | None = None) -> str:
        """Returns the next characters. Each piece that they run on into says afresh how wide they are."""
        text = ""
        while len(text) < length:
            width = 1 + ((self.number(1) if flags is None else flags) & 1)
            part = self.take(min((length - len(text)) * width, len(self._piece) - self._at))
            text += "".join(map(chr, struct.unpack(f"<{len(part) // 2}H", part) if width == 2 else part))
            flags = None
        return text


def _marked_texts(pieces: _Pieces, fonts: list[Position]) -> Iterator[tuple[int, str]]:
    """Yields the number and text of each shared text that has a raised or lowered run."""
    pieces.take(8)  # two counts
    for index in itertools.count():
        if pieces.is_finished:
            return
        length = pieces.number(2)
        flags = pieces.number(1)
        run_count = pieces.number(2) if flags & 8 else 0
        phonetic_size = pieces.number(4) if flags & 4 else 0
        text = pieces.text(length, flags)
        changes = list(struct.iter_unpack("<HH", pieces.take(4 * run_count)))
        pieces.take(phonetic_size)
        positions: list[Position] = ["level", *(fonts[font] if font < len(fonts) else "level" for _, font in changes)]
        if set(positions) != {"level"}:
            edges = itertools.pairwise([0, *(start for start, _ in changes), length])
            runs = (
                text[start:end].encode("utf-16", "surrogatepass").decode("utf-16", "replace") for start, end in edges
            )
            yield index, joined(zip(runs, positions, strict=True))


def _sheet(stream: bytes, start: int, shared: _Shared, label: str) -> Survey:
    sheet = Survey(label)
    yearless = set(filter(shared.is_yearless, range(len(shared.styles))))
    for kind, body in _records(stream, start):
        if kind == _MERGES:
            for top, bottom, left, right in struct.iter_unpack("<4H", body[2:]):
                sheet.merges.append(Area(top + 1, left + 1, bottom + 1, right + 1))
        elif kind in _CELLS:
            above, beside, style = struct.unpack_from("<3H", body)
            cell = (above + 1, beside + 1)
            styles = (
                [each for each, _ in struct.iter_unpack("<HI", body[4:-2])] if kind == _SEVERAL_NUMBERS else [style]
            )
            sheet.count(len(styles), above + 1, beside + len(styles))
            sheet.yearless.update((cell[0], column) for column, each in enumerate(styles, cell[1]) if each in yearless)
            if exact := _exact_value(kind, body, shared):
                sheet.exact[cell] = exact
    return sheet


def _exact_value(kind: int, body: bytes, shared: _Shared) -> str | CellError | None:
    """Returns a cell's value if calamine would give another: an error, or text with a raised part."""
    if kind == _SHARED_TEXT_CELL:
        return shared.marked.get(int.from_bytes(body[6:10], "little"))
    if kind == _BOOLEAN_OR_ERROR and body[7]:
        return CellError(_ERRORS.get(body[6], "#VALUE!"))
    if kind == _FORMULA and body[12:14] == b"\xff\xff" and body[6] == 2:  # not a number, but an error
        return CellError(_ERRORS.get(body[8], "#VALUE!"))
    return None
