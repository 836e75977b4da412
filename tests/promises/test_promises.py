"""What has been released stays, and no number moves unseen."""

import csv
import math
from pathlib import Path

import pytest

from tests.promises.baselines import FOLDER, as_text
from tests.promises.interfaces import listing, result_columns
from tests.promises.runs import RUNS, results_of

# Never regenerate these files. A later release adds one of its own, with what is new in it.
LISTS = Path(__file__).parent.glob("released-*.txt")
RELEASED = {line for path in LISTS for line in path.read_text("utf-8").splitlines()}


def test_every_released_command_input_and_function_is_still_there():
    assert sorted({line for line in RELEASED if not line.startswith("result ")} - set(listing())) == []


@pytest.mark.parametrize("run", RUNS)
def test_released_columns_keep_their_places_and_numbers_match_the_baseline(run):
    promised = {line for line in RELEASED if line.startswith(f"result {run}:")}
    assert sorted(promised - set(result_columns(run, results_of(run)))) == []
    then, now = (
        [*csv.reader(text.splitlines())] for text in ((FOLDER / f"{run}.txt").read_text("utf-8"), as_text(run))
    )
    changed = [(old, new) for old, new in zip(then, now, strict=False) if old != new and not _close(old, new)]
    assert (changed[:3], len(now)) == ([], len(then)), "if that is meant, run python -m tests.promises.baselines"


def _close(old, new):
    """To the rounding of the sixth digit."""
    try:
        pairs = [(float(one), float(other)) for one, other in zip(old, new, strict=True) if one != other]
    except ValueError:
        return False
    return all(math.isclose(one, other, rel_tol=2e-5, abs_tol=1e-9) for one, other in pairs)
