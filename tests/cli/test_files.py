"""The command's dealings with names, wildcards, pipes and folders of CSV files."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from skeena_xl import export
from skeena_xl.workbook import file_names
from tests.helpers import QUICK_FLAGS, TEMPLATE, results_of


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def tables(command, workbook, tmp_path):
    """The folder of an earlier run, which lacks one table."""
    command("run", workbook, *QUICK_FLAGS, "--csv", tmp_path / "tables")
    (tmp_path / "tables" / "production.csv").unlink()
    return tmp_path / "tables"


def refuse(monkeypatch, is_refused, fault=None):
    """Windows will not move a file that is open, nor move another onto it."""
    move = Path.replace

    def refusing(source, target):
        if is_refused(source.name, target.name):
            raise fault or PermissionError(13, "Access is denied")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", refusing)


@pytest.mark.parametrize("locked", ["summary.csv", "production.csv", "run_info.csv", "plan.xlsx"])
def test_one_locked_file_leaves_every_file_as_it_was(command, workbook, tables, monkeypatch, locked):
    before = contents(tables), workbook.read_bytes()
    refuse(monkeypatch, lambda *names: locked in names)
    ended = command("run", workbook, *QUICK_FLAGS, "--set", "seed=2", "--csv", tables)
    assert ended.status == 2 and f"{locked} could not be written" in ended.err
    assert ("--csv another folder" in ended.err) == locked.endswith(".csv")
    assert (contents(tables), workbook.read_bytes()) == before


def test_cancelling_among_the_csv_files_puts_the_old_ones_back(command, workbook, tables, monkeypatch):
    before = contents(tables)
    refuse(monkeypatch, lambda source, target: target == "trials.csv" and source.endswith(".new"), KeyboardInterrupt())
    assert command("run", workbook, *QUICK_FLAGS, "--set", "seed=2", "--csv", tables).status == 130
    assert contents(tables) == before


def test_old_and_new_files_are_never_there_together(tables, monkeypatch):
    old, results, seen = contents(tables), results_of(seed=2), []

    def look(*names):
        files = [tables / name for name in ("summary.csv", "trials.csv", "run_info.csv")]
        seen.append({path.read_bytes() == old[path.name] for path in files if path.exists()})

    refuse(monkeypatch, look)
    export.write_csv(results, tables)
    assert {True} in seen and {False} in seen and {True, False} not in seen
    assert set(contents(tables)) == {f"{name}.csv" for name in results.tables}


def test_a_folder_that_cannot_be_put_back_is_called_incomplete(command, workbook, tables, monkeypatch):
    refuse(monkeypatch, lambda source, target: target == "trials.csv")
    ended = command("run", workbook, *QUICK_FLAGS, "--csv", tables)
    assert ended.status == 2 and "is incomplete" in ended.err


def test_a_live_run_whose_csv_fails_does_not_claim_the_workbook_is_unchanged(command, workbook, monkeypatch):
    monkeypatch.setattr("skeena_xl.cli.running._run_live", lambda path, csv, *_: export.write_csv(results_of(), csv))
    ended = command("run", "--live", "--csv", workbook)
    assert ended.status == 2 and "the results are in the workbook, but not in CSV files" in ended.err


def test_tables_that_an_earlier_run_left_are_named_and_kept(command, workbook, tmp_path):
    (tmp_path / "frontier.csv").write_text("plan")
    assert command("run", workbook, *QUICK_FLAGS, "--csv", tmp_path).err == "", "no run has written here yet"
    ended = command("run", workbook, *QUICK_FLAGS, "--csv", tmp_path)
    assert ended.status == 0 and "also holds frontier.csv, which this run did not write" in ended.err
    assert (tmp_path / "frontier.csv").read_text() == "plan"


@pytest.fixture
def plans(tmp_path):
    folder = tmp_path / "plans [2024]"
    folder.mkdir()
    for name in ("a.xlsx", "b.xlsx"):
        shutil.copyfile(TEMPLATE, folder / name)
    (folder / "~$a.xlsx").touch()
    return folder


@pytest.mark.parametrize("pattern", ["plans [2024]/*.xlsx", "plans [2024]/?.xlsx", "plans*/**.xlsx"])
def test_check_expands_wildcards(command, plans, tmp_path, monkeypatch, pattern):
    monkeypatch.chdir(tmp_path)
    for path in (pattern, tmp_path / pattern):
        ended = command("check", path)
        assert (ended.status, ended.out.count("the inputs are sound")) == (0, 2)


def test_verify_goes_on_past_a_bad_file_and_ends_with_the_worst_status(command, plans):
    command("run", plans / "b.xlsx", *QUICK_FLAGS)
    ended = command("verify", plans / "*.xlsx")
    assert (
        ended.status == 1 and "a.xlsx has no results" in ended.out and "b.xlsx: the stored results follow" in ended.out
    )
    (plans / "a.xlsx").write_bytes(b"PK?")
    ended = command("verify", plans / "*.xlsx")
    assert ended.status == 2 and "a.xlsx is damaged" in ended.err and "results follow" in ended.out


def test_diff_and_save_plan_need_the_right_number_of_matches(command, plans):
    assert command("diff", plans / "*.xlsx").status == command("diff", plans / "a*", plans / "a.xlsx").status == 0
    assert "takes 2 workbooks, not 3" in command("diff", plans / "*.xlsx", plans / "a.xlsx").err
    assert "takes 2 workbooks, not 1" in command("diff", plans / "a.xlsx").err
    assert "takes one workbook, not 2" in command("save-plan", plans / "*.xlsx", "best", plans / "c.xlsx").err
    assert "Frontier" in command("save-plan", plans / "a*", "best", plans / "c.xlsx").err


READING = ["run NAME", "check NAME", "verify NAME", "diff plan.xlsx NAME", "save-plan NAME best out.xlsx"]
WRITING = ["new NAME", "run plan.xlsx -o NAME", "run plan.xlsx --csv NAME", "save-plan plan.xlsx best NAME"]


@pytest.mark.parametrize("call", READING)
def test_a_wildcard_that_matches_nothing_is_named(command, workbook, monkeypatch, call):
    monkeypatch.chdir(workbook.parent)
    ended = command(*call.replace("NAME", "z*.xlsx").split())
    assert ended.status == 2 and "No file matches z*.xlsx" in ended.err


@pytest.mark.parametrize("call", READING + WRITING)
@pytest.mark.parametrize(
    ("name", "words"),
    [("a|b.xlsx", "'|'"), ("run-12:30.xlsx", "':'"), ('a"/b.xlsx', "backslash"), ("x" * 300 + ".xlsx", "too long")],
    ids=["bar", "colon", "quote", "long"],
)
def test_a_name_that_windows_forbids_is_explained(command, workbook, monkeypatch, call, name, words):
    monkeypatch.chdir(workbook.parent)
    monkeypatch.setattr(file_names, "on_windows", lambda: True)
    ended = command(*call.replace("NAME", name).split())
    assert ended.status == 2 and words in ended.err and "Close it" not in ended.err
    assert contents(workbook.parent) == {"plan.xlsx": TEMPLATE.read_bytes()}


@pytest.mark.parametrize(("name", "words"), [("aux.xlsx", "for a device"), ("*.xlsx", "'*'")])
def test_nothing_is_written_to_a_device_or_a_wildcard(command, tmp_path, monkeypatch, name, words):
    monkeypatch.setattr(file_names, "on_windows", lambda: True)
    assert words in command("new", tmp_path / name).err


@pytest.mark.parametrize(
    "name", ["C:\\Łódź\\console.xlsx", "C:a.xlsx", "\\\\?\\C:\\a.xlsx", "\\\\host\\share\\..\\a.xlsx"]
)
def test_sound_windows_names_pass(monkeypatch, name):
    monkeypatch.setattr(file_names, "on_windows", lambda: True)
    assert file_names.check_name(Path(name)) is None


AS_ON_WINDOWS = """
import errno, io, sys
from skeena_xl.cli import main

class Pipe(io.FileIO):
    def write(self, data):
        try:
            return super().write(data)
        except BrokenPipeError:
            raise OSError(errno.EINVAL, "Invalid argument") from None

sys.stdout = io.TextIOWrapper(io.BufferedWriter(Pipe(1, "w", closefd=False)))
sys.exit(main(sys.argv[1:]))
"""


@pytest.mark.parametrize("start", [("-m", "skeena_xl"), ("-c", AS_ON_WINDOWS)], ids=["here", "as on Windows"])
@pytest.mark.parametrize("arguments", [("check", TEMPLATE), ("--help",)], ids=["check", "help"])
def test_a_closed_pipe_ends_quietly(start, arguments):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing) as pipe:
        ended = subprocess.run([sys.executable, "-E", *start, *arguments], stdout=pipe, stderr=subprocess.PIPE)
    assert (ended.returncode, ended.stderr) == (141, b"")


def test_an_invalid_argument_from_elsewhere_is_not_taken_for_a_closed_pipe(command, monkeypatch):
    def failing(options):
        raise OSError(22, "Invalid argument")

    monkeypatch.setattr("skeena_xl.cli.running.check", failing)
    with pytest.raises(OSError, match="Invalid argument"):
        command("check", TEMPLATE)
