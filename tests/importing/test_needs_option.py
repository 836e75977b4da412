"""An import raises `NeedsOption` just when its refusal names an option, so that the ribbon can say where to type it."""

import re

import pytest

from skeena_xl import InputError
from skeena_xl.importing import NeedsOption, Request, plan_import
from skeena_xl.workbook.disk import DiskWorkbook

HEADERS = "Stock,Brood year,Spawners,Recruits\n"
SOUND = HEADERS + "Creek,1990,10,20\n"
REFUSED = {
    "stray words": (SOUND, "Main", True),
    "half a pair": (SOUND, "--map Esc", True),
    "unknown sheet": (SOUND, "--sheet Nowhere", True),
    "unknown column": (SOUND, "--where Label=Main", True),
    "unknown name": (SOUND, "--map River=Creek", True),
    "fits nothing": ("Colour,Size\nred,3\n", "", True),
    "listed twice": (SOUND + "Creek,1990,11,21\n", "", True),
    "rival columns": ("Stock,Brood year,Esc,Spawners,Recruits\nCreek,1990,9,10,20\n", "", True),
    "unknown value": (SOUND, "--where Stock=River", False),
    "not a number": (HEADERS + "Creek,1990,many,20\n", "", True),
    "dashes in the data": (HEADERS + "Creek,--,10,20\n", "", False),
}


@pytest.mark.parametrize(("data", "options", "names_option"), REFUSED.values(), ids=REFUSED)
def test_a_refusal_is_a_needs_option_just_when_it_names_one(bare, tmp_path, data, options, names_option):
    path = tmp_path / "data.csv"
    path.write_text(data)
    with pytest.raises(InputError) as caught:
        plan_import(DiskWorkbook.open(bare), Request.typed(path, options))
    assert bool(re.search(r"--(map|where|sheet|decimal)", str(caught.value))) == names_option
    assert isinstance(caught.value, NeedsOption) == names_option
