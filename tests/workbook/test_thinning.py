"""The short cuts that spare a run the XML parser give what the parser would."""

import pytest

from skeena_xl.workbook.cells import Area
from skeena_xl.workbook.ooxml.thinning import without_numbers
from skeena_xl.workbook.ooxml.xml import fragment, quoted_attribute

RESULTS = Area(1, 1, 9, 3)
NUMBER = b'<c r="C6" s="2"><v>-1.5e-07</v></c>'


def test_a_part_filled_row_of_numbers_is_read_and_not_left_to_parse():
    thinned = without_numbers(b'<row r="6"><c r="A6" s="1"/>' + NUMBER + b"</row>", RESULTS)
    assert thinned.number_rows == {6: [("A", "1", ""), ("C", "2", "-1.5e-07")]}
    assert thinned.xml == b"" and not thinned.full_rows


@pytest.mark.parametrize(
    "cell",
    [
        b'<c r="A6" t="s"><v>0</v></c>',
        b'<c r="A6" t="b"><v>1</v></c>',
        b'<c r="A6" t="inlineStr"><is><t>mine</t></is></c>',
        b'<c r="A6"><f>1+1</f><v>2</v></c>',
        b'<c s="1" r="A6"><v>2</v></c>',
        b"<c><v>2</v></c>",
    ],
)
def test_a_row_with_any_other_cell_is_left_to_the_parser(cell):
    row = b'<row r="6">' + cell + NUMBER + b"</row>"
    thinned = without_numbers(row, RESULTS)
    assert thinned.xml == row and not thinned.number_rows


def test_an_attribute_survives_being_quoted():
    text = "a \"lake\" & 'its' <fish>\n\t\r"
    assert fragment(f"<c name={quoted_attribute(text)}/>").get("name") == text
