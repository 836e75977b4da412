"""The layout with a row for each year, and a column for each stock or stream, or for each of its quantities."""

import re
from collections.abc import Sequence
from dataclasses import replace

from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.findings import Cell, Findings, refusal
from skeena_xl.inputs.numbers import is_number
from skeena_xl.inputs.reading import pivoting, vocabulary
from skeena_xl.inputs.reading.columns import TypedColumn, is_among, is_blank, is_remark, listed_headers
from skeena_xl.inputs.reading.rows import is_total
from skeena_xl.inputs.units import split_unit
from skeena_xl.workbook.names import fold

_WATER = re.compile(
    r"(?<![a-z])(creek|cr|ck|river|lake|lk|brook|slough|channel|stream|inlet|fork|rivi[eè]re|ruisseau|lac)(?![a-z])"
    r"|\w r\.?$",
    re.IGNORECASE,
)
# Words for what is counted, or for a part of a count. No stock is named by these alone.
_MEASURE = re.compile(
    r"spawn|spwn|escap|catch|harvest|recru|return|exploit|count|estimat|abundan|surviv|smolt|hatcher|mortal|landing"
    r"|g[ée]nit|capture|prise|montaison|adult|female|femelle|terminal|commercial|index|observ|expand|enhanc|effective"
    r"|discharge|survey|visit|depth|rain|precip"
    r"|(?<![a-z])(?:esc|spn|recs?|runs?|ages?|rates?|er|hr|males?|jacks?|jills?|wild|natural|fry|eggs?|fish|sport|fsc"
    r"|marine|ocean|weir|fence|peak|live|dead|redds?|mean|median|min|max|sd|se|cv|lower|upper|low|high|number|value"
    r"|year|yr|week|day|date|temp\w*|sst|flow|pdo|effort|cpue|harv|yield|parents?|offspring|progeny|brood\w*|stock"
    r"|raw|adj\w*|old|new|final|prelim\w*|revised|true|model\w*|forecast|actual|pred\w*|goal|target|small|large"
    r"|sockeye|coho|chinook|chum|pink|steelhead|use|id)(?![a-z])",
    re.IGNORECASE,
)
_SAYS_SPAWNERS = re.compile(r"spa?wn|spn|(?<![a-z])esc|g[ée]niteur|count", re.IGNORECASE)
_SAYS_OTHER = re.compile(r"\b(catch|harvest|landing|recruit|run size|total run|returns?\b|smolt|fry)", re.IGNORECASE)
_SEPARATOR = re.compile(r"[ _.:,()-]+")
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])")

_Parts = dict[TypedColumn, tuple[str, str]]  # each column's stock, and the header of its quantity


def recognised(headers: Sequence[str], anchored: bool) -> int:
    """Returns how many of the headers speak for this layout: one for a year beside several names, or none."""
    if not anchored or not any(
        is_among(header, ("Year", *vocabulary.YEAR, *vocabulary.BROOD_YEAR)) for header in headers
    ):
        return 0
    openings = {_SEPARATOR.split(split_unit(header)[0])[end] for header in headers for end in (0, -1)}
    has_names = sum(_is_name(split_unit(header)[0]) for header in headers) > 1
    has_quantities = sum(bool(_SAYS_SPAWNERS.search(header)) for header in headers) > 1 and any(map(_is_name, openings))
    return int(has_names or has_quantities)


def reshape(columns: list[TypedColumn], table: Table, findings: Findings) -> list[TypedColumn] | None:
    """Returns a row for each stock and year; None if the table is in another layout."""
    name_field = table.keys[-2]
    years = [column for column in columns if table.keys[-1].answers_to(column.name)]
    if len(years) != 1 or any(name_field.answers_to(column.name) and not _is_counts(column) for column in columns):
        return None
    counts = [column for column in columns if _is_counts(column) and not _is_label(column, table)]
    if any(_quantity(column.name, table) for column in counts if not is_total(column.name)):
        return None
    parts = _by_quantity(counts, table) or _by_name(counts, table)
    if len({fold(name) for name, _ in parts.values()}) < 2:
        return None

    anchors: dict[tuple[str, int], Cell] = {}
    names = []
    cells = []
    indexes = pivoting.data_rows(columns, years, findings)
    for column, (name, quantity) in parts.items():
        for index in indexes:
            if is_blank(column.values[index]):
                continue
            if (name, index) not in anchors:
                anchors[name, index] = column.cell(index)
                names.append(replace(column.cell(index), value=name))
            cells.append(((name, index), quantity, column.cell(index)))

    first = next(iter(parts))
    header = replace(first.header, value=f"{first.typed} to {list(parts)[-1].typed}")
    _say_how_read(parts, name_field, findings)
    values = pivoting.spread(cells, anchors, replace(header, value=""))
    headed = [replace(column, header=replace(header, value=column.name)) for column in values]
    old_rows = [index for _, index in anchors]
    kept = [column.picked(old_rows) for column in columns if column not in parts and column.has_data()]
    return [*kept, pivoting.gathered(header, name_field.label, names), *headed]


def refuse_other_counts(columns: Sequence[TypedColumn], captions: Sequence[Cell], table: Table) -> None:
    """Refuses names alone beneath a title that says they hold something other than spawners."""
    titles = [cell for cell in captions if not table.about.startswith(str(cell.value))]
    says_other = next((cell for cell in titles if _SAYS_OTHER.search(str(cell.value))), None)
    if says_other is None or any(_SAYS_SPAWNERS.search(str(cell.value)) for cell in titles):
        return
    if not any(_name_and_quantity(column.name, table) for column in columns):
        message = (
            "this says that the columns may not be spawners, which is how a column for each stock is read. "
            'If they are, put "Spawners" in this cell. If not, add a column of spawners for each, and say in each '
            'header what it holds, as in "Alder spawners" and "Alder catch".'
        )
        raise refusal(says_other, message, "across-not-spawners")


def _is_counts(column: TypedColumn) -> bool:
    filled = column.filled()
    return 2 * sum(map(is_number, filled)) > len(filled)


def _is_label(column: TypedColumn, table: Table) -> bool:
    is_key = any(key.answers_to(column.name) for key in table.keys)
    return is_key or not column.name or column.is_ignored or is_remark(column.name)


def _quantity(text: str, table: Table) -> Field | None:
    named = next((field for field in table.columns if field.answers_to(text)), None)
    return named or (table.family(text) if table.family else None)


def _is_name(text: str) -> bool:
    """Whether a header could be the name of a stock or a stream, and not of something that is measured."""
    if _WATER.search(text):
        return True
    words = _CAMEL_CASE.sub(" ", text)
    is_a_word = bool(re.search(r"[^\W\d_]{3}", text))
    return is_a_word and not (_MEASURE.search(words) or vocabulary.age_in(text) or is_total(text) or is_remark(text))


def _by_quantity(counts: Sequence[TypedColumn], table: Table) -> _Parts:
    """Reads headers such as Alder spawners and Catch_Birch. Every stock must have its spawners."""
    parts = {column: found for column in counts if (found := _name_and_quantity(column.name, table))}
    names = {name for name, _ in parts.values()}
    with_spawners = {name for name, quantity in parts.values() if table.columns[0].answers_to(quantity)}
    others = [column for column in counts if column not in parts and _is_name(column.name)]
    return parts if names == with_spawners and not others else {}


def _name_and_quantity(header: str, table: Table) -> tuple[str, str] | None:
    splits = [(header[: gap.start()], header[gap.end() :]) for gap in _SEPARATOR.finditer(header)]
    for name, quantity in [*splits, *((right, left) for left, right in reversed(splits))]:
        is_spelt_out = len(quantity) > 1  # the R of Alder R is a river
        if is_spelt_out and _quantity(quantity, table) and _is_name(name):
            return name.strip(" ()"), quantity.strip(" ()")
    return None


def _by_name(counts: Sequence[TypedColumn], table: Table) -> _Parts:
    """Reads headers that are names alone, as spawners. One that names a measure shows that they are not names."""
    stocks = [column for column in counts if not is_total(column.name)]
    if len(table.needs_one_of) > 1 or not stocks:
        return {}
    if any(_name_and_quantity(column.name, table) for column in stocks):
        return {}
    names = [column for column in stocks if _is_name(column.name)]
    are_waters = 2 * sum(bool(_WATER.search(column.name)) for column in stocks) > len(stocks)
    if len(names) < len(stocks) and not are_waters:
        return {}
    return {column: (column.name, table.columns[0].label) for column in names}


def _say_how_read(parts: _Parts, name_field: Field, findings: Findings) -> None:
    first, (name, _) = next(iter(parts.items()))
    noun = name_field.label.lower()
    if name == first.name:
        message = (
            f"each of these columns is read as the spawners of one {noun}: {listed_headers(parts)}. "
            f'If they hold something else, say so in each header, as in "{name} catch".'
        )
    else:
        message = f"these headers are read as each naming a {noun}, and what is counted: {listed_headers(parts)}."
    findings.warn(first.header, message, "stocks-across")
