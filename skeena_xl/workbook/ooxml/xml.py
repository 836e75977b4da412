"""Namespaces, parsing and text escapes shared by the parts."""

import re
from collections.abc import Sequence
from typing import Any

from lxml import etree

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
RELATIONSHIP_ID = f"{{{RELATIONSHIPS}}}id"
DECLARATION = b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
NO_ENTITIES = {"resolve_entities": False, "no_network": True}

Element = Any

_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ATTRIBUTE_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}
)
_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")


def tag(name: str) -> str:
    """Returns an element's full name in the main namespace."""
    return f"{{{MAIN}}}{name}"


def parse(data: bytes) -> Element:
    """Returns a part's root element, without comments, and with no entity resolved."""
    return etree.fromstring(data, etree.XMLParser(remove_comments=True, remove_pis=True, **NO_ENTITIES))


def fragment(text: str) -> Element:
    """An element of the main namespace, from its XML."""
    return parse(f'<root xmlns="{MAIN}" xmlns:r="{RELATIONSHIPS}">{text}</root>'.encode())[0]


def serialise(root: Element) -> bytes:
    """Returns a part's bytes, from its root element."""
    return DECLARATION + bytes(etree.tostring(root, encoding="UTF-8", xml_declaration=False))


def insert_in_order(parent: Element, child: Element, order: Sequence[str]) -> Element:
    """Adds a child at its place in `order`, and returns it.

    Excel calls a file damaged unless children follow the schema's order.
    """
    later = order[order.index(etree.QName(child).localname) + 1 :]
    for index, sibling in enumerate(parent):
        if isinstance(sibling.tag, str) and etree.QName(sibling).localname in later:
            parent.insert(index, child)
            return child
    parent.append(child)
    return child


def ensure(parent: Element, name: str, order: Sequence[str]) -> Element:
    """Returns the child called `name`, which is added at its place in `order` if there is none."""
    child = parent.find(tag(name))
    return insert_in_order(parent, fragment(f"<{name}/>"), order) if child is None else child


def escape(text: str) -> str:
    """Cell text as XML; characters that XML forbids take Excel's _x0000_ form."""
    text = _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def quoted_attribute(text: str) -> str:
    """Returns an attribute's value as XML, in its quotation marks.

    `xml.sax.saxutils` does this too, but importing it loads the whole of `urllib`, `http` and `ssl`.
    """
    return f'"{text.translate(_ATTRIBUTE_ESCAPES)}"'


def unescape(text: str) -> str:
    """Returns a cell's text with Excel's _x0000_ forms decoded."""
    if "_x" not in text:
        return text
    decoded = _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text)
    return decoded.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
