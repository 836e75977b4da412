"""Short tables for a notebook."""

from collections.abc import Iterable, Sequence
from html import escape


def html(title: str, paragraphs: Iterable[str], headers: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Returns a title, some paragraphs and a table, as HTML."""
    text = "".join(f"<p>{escape(paragraph)}</p>" for paragraph in paragraphs)
    body = "".join(_row("td", row) for row in rows)
    return f"<p><b>{escape(title)}</b></p>{text}<table>{_row('th', headers)}{body}</table>"


def _row(tag: str, values: Sequence[object]) -> str:
    cells = "".join(f"<{tag}>{escape(str(value))}</{tag}>" for value in values)
    return f"<tr>{cells}</tr>"
