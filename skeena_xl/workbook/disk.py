"""A workbook on disk. Saving replaces only the parts that hold results."""

import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from lxml import etree

from skeena_xl.problems import InputError
from skeena_xl.workbook.cells import Area, Grid
from skeena_xl.workbook.files import replacing
from skeena_xl.workbook.interface import Placement
from skeena_xl.workbook.ooxml.index import Index
from skeena_xl.workbook.ooxml.package import Package
from skeena_xl.workbook.ooxml.reader import Reader
from skeena_xl.workbook.ooxml.styles import Styles
from skeena_xl.workbook.ooxml.worksheet import refill


class DiskWorkbook:
    def __init__(self, data: bytes, label: str) -> None:
        self.label = label
        self._grids: dict[tuple[str, Area | None], Grid] = {}
        with self._reading():
            self._package = Package(data)
            self._index = Index(self._package, self._package.linked("", "officeDocument") or "")
            self._reader = Reader(self._package, self._index)
            self._index.sheet_names()

    @classmethod
    def open(cls, path: Path) -> "DiskWorkbook":
        try:
            return cls(path.read_bytes(), path.name)
        except OSError as error:
            raise InputError(f"{path} could not be opened: {error.strerror}. Check the name.") from error

    def sheet_names(self) -> list[str]:
        return self._index.sheet_names()

    def read(self, sheet: str) -> Grid:
        return self.read_results(sheet)

    def read_results(self, sheet: str, skip: Area | None = None) -> Grid:
        if (sheet, skip) not in self._grids:
            with self._reading():
                self._grids[sheet, skip] = self._reader.grid(sheet, skip)[0]
        return self._grids[sheet, skip]

    def local_names(self, sheet: str) -> dict[str, str]:
        return self._index.local_names(sheet)

    def write(self, placements: Sequence[Placement]) -> None:
        """Takes effect at `save`."""
        self._grids.clear()
        with self._reading():
            styles = Styles(self._package.edit(self._package.linked(self._index.part, "styles") or ""))
            for placement in placements:
                sheet = placement.sheet
                is_new = sheet not in self.sheet_names()
                part = self._index.add_sheet(sheet, placement.page.hidden) if is_new else None
                refill(self._package, part or self._index.sheet_part(sheet), placement, styles, is_new)
                self._index.define(sheet, placement.names)
            self._index.recalculate_on_load()

    def save(self, path: Path) -> None:
        with replacing(path) as file, self._reading():
            self._package.save(file)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (zipfile.BadZipFile, zlib.error, EOFError, etree.XMLSyntaxError, LookupError) as error:
            raise InputError(
                f"{self.label} is damaged. Try Excel's File > Open > Open and Repair, or get another copy."
            ) from error
