"""The zip file and the links among its parts."""

import io
import itertools
import posixpath
import shutil
import zipfile
from collections.abc import Callable, Iterable
from typing import IO
from urllib.parse import unquote

from lxml import etree

from skeena_xl.workbook.ooxml.xml import RELATIONSHIPS, Element, parse, serialise

_TYPES = "[Content_Types].xml"
_LINKS = "http://schemas.openxmlformats.org/package/2006/relationships"


class Package:
    """Parts that are never changed are copied byte for byte."""

    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._originals = {info.filename.casefold(): info for info in self._zip.infolist()}
        self._parsed: dict[str, Element] = {}
        self._changed: dict[str, Callable[[], Iterable[bytes]]] = {}
        self._created: dict[str, bytes] = {}
        self._removed: set[str] = set()

    def has(self, part: str) -> bool:
        return part in self._changed or (part.casefold() in self._originals and part not in self._removed)

    def size(self, part: str) -> int:
        return self._originals[part.casefold()].file_size

    def open(self, part: str) -> IO[bytes]:
        """The part as it was when the file was opened, or when the part was created."""
        if part in self._created:
            return io.BytesIO(self._created[part])
        return self._zip.open(self._originals[part.casefold()])

    def read(self, part: str) -> bytes:
        with self.open(part) as stream:
            return stream.read()

    def xml(self, part: str) -> Element:
        if part not in self._parsed:
            self._parsed[part] = parse(self.read(part))
        return self._parsed[part]

    def edit(self, part: str) -> Element:
        """The part's XML, which will be saved as it then stands."""
        root = self.xml(part)
        self._changed[part] = lambda: [serialise(root)]
        return root

    def put(self, part: str, chunks: Callable[[], Iterable[bytes]]) -> None:
        self._changed[part] = chunks

    def create(self, pattern: str, content_type: str, content: bytes) -> str:
        """Adds a part under the first free name, such as xl/charts/chart{}.xml."""
        part = next(name for name in map(pattern.format, itertools.count(1)) if not self.has(name))
        types = self.edit(_TYPES)
        override = types.tag.replace("Types", "Override")
        etree.SubElement(types, override, PartName=f"/{part}", ContentType=content_type)
        self._created[part] = content
        self.put(part, lambda: [content])
        return part

    def remove(self, part: str) -> None:
        """Removes a part with its own list of links."""
        for name in (part, _links_part(part)):
            self._removed.add(name)
            self._changed.pop(name, None)
            self._parsed.pop(name, None)
        types = self.edit(_TYPES)
        for override in [entry for entry in types if entry.get("PartName") == f"/{part}"]:
            types.remove(override)

    def links(self, part: str, kind: str = "") -> dict[str, str]:
        """The parts that `part` links to, by id; only links of one kind if it is given."""
        if not self.has(_links_part(part)):
            return {}
        return {
            link.get("Id"): self._resolve(part, link.get("Target"))
            for link in self.xml(_links_part(part))
            if link.get("TargetMode") != "External" and link.get("Type", "").endswith(f"/{kind}" * bool(kind))
        }

    def linked(self, part: str, kind: str) -> str | None:
        return next(iter(self.links(part, kind).values()), None)

    def link(self, part: str, target: str, kind: str) -> str:
        name = _links_part(part)
        if not self.has(name):
            self._parsed[name] = etree.Element(f"{{{_LINKS}}}Relationships", nsmap={None: _LINKS})
        links = self.edit(name)
        used = {link.get("Id") for link in links}
        identifier = next(f"rId{number}" for number in itertools.count(1) if f"rId{number}" not in used)
        relative = posixpath.relpath(f"/{target}", f"/{posixpath.dirname(part)}")
        attributes = {"Id": identifier, "Type": f"{RELATIONSHIPS}/{kind}", "Target": relative}
        etree.SubElement(links, f"{{{_LINKS}}}Relationship", attributes)
        return identifier

    def unlink(self, part: str, identifier: str) -> None:
        links = self.edit(_links_part(part))
        for link in [link for link in links if link.get("Id") == identifier]:
            links.remove(link)

    def save(self, file: IO[bytes]) -> None:
        names = dict.fromkeys([*(info.filename for info in self._originals.values()), *self._changed])
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=2) as archive:
            for name in filter(self.has, names):
                with archive.open(name, "w") as member:
                    if name in self._changed:
                        member.writelines(self._changed[name]())
                    else:
                        with self.open(name) as original:
                            shutil.copyfileobj(original, member)

    def _resolve(self, part: str, target: str) -> str:
        name = posixpath.normpath(posixpath.join("/", posixpath.dirname(part), unquote(target))).lstrip("/")
        original = self._originals.get(name.casefold())
        return original.filename if original else name


def _links_part(part: str) -> str:
    return posixpath.join(posixpath.dirname(part), "_rels", f"{posixpath.basename(part)}.rels")
