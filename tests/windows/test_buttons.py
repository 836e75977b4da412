"""Check and Run on Windows Python, over real COM, against the stand-in in another process."""

import pickle
import shutil
import sys

from tests.helpers import RESULT_SHEETS, TEMPLATE, values
from tests.windows.programs import run, skeena_xl


def test_check_and_run_fill_the_real_workbook_as_a_headless_run_does(tmp_path, request):
    path = shutil.copyfile(TEMPLATE, tmp_path / "Plan été.xlsx")
    report = tmp_path / "report.pickle"
    actions = ["check", "run", "shorten", "run", "spoil", "check"]
    ended = run([sys.executable, "-m", "tests.windows.com_server", path, report, *actions], cwd=request.config.rootpath)
    assert ended.status == 0, ended.err
    check, first, shorter, spoilt = pickle.loads(report.read_bytes())
    for each, words, most_calls in [(check, "are sound", 250), (first, "Done", 1000), (shorter, "Done", 3000)]:
        assert (each["status"], each["output"], each["violations"]) == (0, "", [])
        assert words in each["message"] and "note" not in each["message"]
        assert each["calls"] <= most_calls and each["settings"] == (True, True, -4105, True)
    assert "Harvest Rates!" in spoilt["message"] and "an error" in spoilt["message"]
    assert skeena_xl("run", path).status == 0
    assert {at: value for at, value in first["cells"].items() if at[0] in RESULT_SHEETS} == values(path, RESULT_SHEETS)
    assert len(shorter["charts"]) == 36 and len(shorter["charts"] - first["charts"]) > 24  # every fan is redrawn
