import shutil

import pytest

from skeena_xl import shipped
from tests.analyses.outlook import rivers


@pytest.fixture
def imported(tmp_path, command):
    """An outlook workbook with these rows, or this file, in place of the example."""

    def make(data, *flags):
        book = shutil.copyfile(shipped.template_path("outlook"), tmp_path / "outlook.xlsx")
        source = rivers.write(tmp_path / "counts.csv", data) if isinstance(data, list) else data
        ended = command("import", source, book, *flags)
        assert ended.status == 0, ended.err
        return book

    return make
