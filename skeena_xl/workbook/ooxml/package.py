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
_LINKS_TYPE = "application/vnd.openxmlformats-package.relationships+xml"
_LARGEST_KEPT = 4_000_000  # bytes; a larger part is unpacked afresh each time, to save memory


class Package:
    """The parts of a workbook's zip file. Those that are never changed are copied byte for byte."""

    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._originals = {part_name(info).casefold(): info for info in self._zip.infolist()}
        self._parsed: dict[str, Element] = {}
        self._changed: dict[str, Callable[[], Iterable[bytes]]] = {}
        self._created: dict[str, bytes] = {}
        self._unpacked: dict[str, bytes] = {}
        self._removed: set[str] = set()

    def names(self) -> list[str]:
        """The name of every part that would be saved."""
        every = dict.fromkeys([*map(part_name, self._originals.values()), *self._changed])
        return [name for name in every if self.has(name) and not name.endswith("/")]

    def has(self, part: str) -> bool:
        """Whether a part exists, and has not been removed."""
        part = self._spelt(part)
        return part in self._changed or (part.casefold() in self._originals and part not in self._removed)

    def size(self, part: str) -> int:
        """The bytes to which a part of the original file unpacks."""
        return self._originals[part.casefold()].file_size

    def open(self, part: str) -> IO[bytes]:
        """The part as it was when the file was opened, or when the part was created or patched."""
        if part in self._created:
            return io.BytesIO(self._created[part])
        return self._zip.open(self._originals[part.casefold()])

    def read(self, part: str) -> bytes:
        """All the bytes that `open` gives. They are kept, since a run reads each result sheet three times."""
        if part in self._created:
            return self._created[part]
        if part in self._unpacked:
            return self._unpacked[part]
        with self.open(part) as stream:
            content = stream.read()
        if len(content) <= _LARGEST_KEPT:
            self._unpacked[part] = content
        return content

    def xml(self, part: str) -> Element:
        """The part's root element, for reading. Use `edit` to change it."""
        part = self._spelt(part)
        if part not in self._parsed:
            self._parsed[part] = parse(self.read(part))
        return self._parsed[part]

    def edit(self, part: str) -> Element:
        """The part's XML, which will be saved as it then stands."""
        root = self.xml(part)
        self._changed[self._spelt(part)] = lambda: [serialise(root)]
        return root

    def put(self, part: str, chunks: Callable[[], Iterable[bytes]]) -> None:
        """Replaces a part with the bytes that `chunks` gives when the file is saved."""
        self._changed[self._spelt(part)] = chunks

    def patch(self, part: str, change: Callable[[bytes], bytes]) -> None:
        """Changes a part's bytes, after any `edit` so far and before any to come."""
        part = self._spelt(part)
        content = change(b"".join(self._changed[part]()) if part in self._changed else self.read(part))
        self._parsed.pop(part, None)
        self._created[part] = content
        self.put(part, lambda: [content])

    def create(self, pattern: str, content_type: str, content: bytes, bare_first: bool = False) -> str:
        """Adds a part under the first free name, such as xl/charts/chart{}.xml; `bare_first` tries no number first."""
        names = map(pattern.format, itertools.chain([""] if bare_first else [], itertools.count(1)))
        part = self._spelt(next(name for name in names if not self.has(name)))
        self._undeclare(part)
        self._declare("Override", PartName=f"/{part}", ContentType=content_type)
        self._created[part] = content
        self.put(part, lambda: [content])
        return part

    def remove(self, part: str) -> None:
        """Removes a part with its own list of links."""
        for name in map(self._spelt, (part, _links_part(part))):
            self._removed.add(name)
            self._changed.pop(name, None)
            self._parsed.pop(name, None)
            self._undeclare(name)

    def links(self, part: str, kind: str = "") -> dict[str, str]:
        """The parts that `part` links to, by id; only links of one kind if it is given."""
        ending = f"/{kind}" if kind else ""
        return {
            identifier: self._resolve(part, link.get("Target"))
            for identifier, link in self._internal_links(part)
            if link.get("Type", "").endswith(ending)
        }

    def target(self, part: str, identifier: str) -> str:
        """The part that one of the links of `part` leads to."""
        link = dict(self._internal_links(part))[identifier]
        return self._resolve(part, link.get("Target"))

    def linked(self, part: str, kind: str) -> str | None:
        """The first part of a kind that `part` links to, if there is one."""
        return next(filter(self.has, self.links(part, kind).values()), None)

    def link(self, part: str, target: str, kind: str) -> str:
        """Adds a link from `part` to `target`, and returns its id."""
        name = self._spelt(_links_part(part))
        if not self.has(name):
            self._parsed[name] = etree.Element(f"{{{_LINKS}}}Relationships", nsmap={None: _LINKS})
        if not any(entry.get("Extension", "").lower() == "rels" for entry in self.xml(_TYPES)):
            self._declare("Default", Extension="rels", ContentType=_LINKS_TYPE)
        links = self.edit(name)
        used = {link.get("Id") for link in links}
        identifier = next(f"rId{number}" for number in itertools.count(1) if f"rId{number}" not in used)
        relative = posixpath.relpath(f"/{target}", f"/{posixpath.dirname(part)}")
        attributes = {"Id": identifier, "Type": f"{RELATIONSHIPS}/{kind}", "Target": relative}
        etree.SubElement(links, f"{{{_LINKS}}}Relationship", attributes)
        return identifier

    def unlink(self, part: str, identifier: str) -> None:
        """Removes one link of `part`, but not the part that it leads to."""
        links = self.edit(_links_part(part))
        for link in [link for link in links if link.get("Id") == identifier]:
            links.remove(link)

    def save(self, file: IO[bytes]) -> None:
        """Writes the zip file, with every change."""
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=2) as archive:
            for name in self.names():
                with archive.open(name, "w") as member:
                    if name in self._changed:
                        member.writelines(self._changed[name]())
                    else:
                        with self.open(name) as original:
                            shutil.copyfileobj(original, member)

    def _internal_links(self, part: str) -> list[tuple[str, Element]]:
        name = _links_part(part)
        if not self.has(name):
            return []
        return [(link.get("Id"), link) for link in self.xml(name) if link.get("TargetMode") != "External"]

    def _declare(self, kind: str, **attributes: str) -> None:
        types = self.edit(_TYPES)
        entry = etree.SubElement(types, types.tag.replace("Types", kind), attributes)
        if kind == "Default":
            types.insert(0, entry)

    def _undeclare(self, part: str) -> None:
        types = self.edit(_TYPES)
        wanted = f"/{part}".casefold()
        for override in [entry for entry in types if entry.get("PartName", "").casefold() == wanted]:
            types.remove(override)

    def _spelt(self, part: str) -> str:
        """A part's name as the zip file spells it, since case does not matter in one."""
        original = self._originals.get(part.casefold())
        return part_name(original) if original else part

    def _resolve(self, part: str, target: str) -> str:
        path = posixpath.join("/", posixpath.dirname(part), target.replace("\\", "/"))
        name = posixpath.normpath(path).lstrip("/")
        return self._spelt(name if self.has(name) else unquote(name))


def part_name(member: zipfile.ZipInfo) -> str:
    """A member's name as a part. Some zip programs on Windows write backslashes, which Excel accepts."""
    return member.filename.replace("\\", "/").lstrip("/")


def with_plain_names(data: bytes) -> bytes:
    """Returns the file with each member named as its part is, which a stricter reader needs."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if all(part_name(member) == member.filename for member in archive.infolist()):
            return data
    file = io.BytesIO()
    Package(data).save(file)
    return file.getvalue()


def _links_part(part: str) -> str:
    return posixpath.join(posixpath.dirname(part), "_rels", f"{posixpath.basename(part)}.rels")
