"""Short tables for a notebook."""

from collections.abc import Iterable, Sequence
from html import escape


def html(title: str, paragraphs: Iterable[str], headers: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def row(tag: str, values: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(value))}</{tag}>" for value in values) + "</tr>"

    text = "".join(f"<p>{escape(each)}</p>" for each in paragraphs)
    body = "".join(row("td", each) for each in rows)
    return f"<p><b>{escape(title)}</b></p>{text}<table>{row('th', headers)}{body}</table>"
