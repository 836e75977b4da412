"""Installing and removing the add-in, and what doctor finds."""

import sys
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from skeena_xl.addin import building, defender, generated_vba, installing
from skeena_xl.addin.building import build, current_settings


@pytest.fixture
def windows(monkeypatch, tmp_path):
    """A user's profile, and a virtual environment that has xlwings' DLLs."""
    monkeypatch.setattr(installing, "system", lambda: "win32")
    monkeypatch.setattr(defender, "machine_values", lambda key: {})
    monkeypatch.setenv("APPDATA", str(tmp_path / "Données"))
    monkeypatch.setattr(sys, "executable", str(tmp_path / "Scripts" / "python.exe"))
    monkeypatch.setattr(sys, "base_prefix", str(tmp_path))
    for bits in (32, 64):
        (tmp_path / f"xlwings{bits}-{version('xlwings')}.dll").touch()
    return tmp_path / "Données" / "Microsoft" / "Excel" / "XLSTART" / "skeena.xlam"


def test_install_doctor_remove(command, windows):
    assert "addin install" in command("doctor").out
    assert command("addin", "install").status == command("addin", "install").status == 0
    assert list(windows.parent.iterdir()) == [windows]
    assert command("doctor").status == 0
    assert command("addin", "remove").status == 0 and not windows.exists()
    assert "was not installed" in command("addin", "remove").out


@pytest.mark.parametrize(
    "change", [{"version": "0.0.1"}, {"interpreter": "D:\\old\\python.exe"}, {"templates": "gone"}]
)
def test_doctor_finds_a_stale_addin(command, windows, change):
    windows.parent.mkdir(parents=True)
    build(windows, replace(current_settings(), **change))
    ended = command("doctor")
    assert ended.status == 1 and ended.out.count("FAULT") == 1 and "skeena-xl addin install" in ended.out


def test_doctor_finds_a_missing_dll_and_a_damaged_addin(command, windows, tmp_path):
    command("addin", "install")
    next(tmp_path.glob("xlwings64*")).unlink()
    windows.write_bytes(b"PK")
    out = command("doctor").out
    assert "damaged" in out and "--force-reinstall xlwings==" in out


def test_doctor_finds_an_addin_whose_vba_is_of_another_build(command, windows, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(building, "_WRITTEN_MODULES", ("SkeenaRibbon",))
        command("addin", "install")
    ended = command("doctor")
    assert ended.out.count("FAULT") == 1 and "built for other versions" in ended.out


def test_a_portable_python_is_never_sent_to_pip(command, windows, tmp_path):
    (tmp_path / "Scripts").mkdir()
    (tmp_path / "Scripts" / "python312._pth").touch()
    next(tmp_path.glob("xlwings64*")).unlink()
    remedies = [line for line in command("doctor").out.splitlines() if line.startswith(" ")]
    assert "Start menu" in remedies[0] and "double-click Install" in remedies[1]
    assert not any(word in "".join(remedies) for word in ("pip", "virtual environment"))


@pytest.mark.parametrize(
    ("python", "words"),
    [("Łódź/python.exe", ""), ("Scripts/pythøn.exe", "name python.exe"), (f"{'x' * 235}/python.exe", "shorter path")],
    ids=["any folder", "renamed", "deep"],
)
def test_doctor_names_a_path_from_which_functions_cannot_work(command, windows, monkeypatch, tmp_path, python, words):
    monkeypatch.setattr(sys, "executable", str(tmp_path / python))
    command("addin", "install")
    ended = command("doctor")
    assert ended.status == ended.out.count("FAULT") == bool(words) and words in ended.out


CHILDREN, WIN32, PREVALENCE, _ = (rule.identifier for rule in defender.RULES)
LOCAL = defender.SET_LOCALLY
GROUP = defender.SET_BY_GROUP_POLICY
INTUNE = defender.SET_BY_INTUNE


@pytest.mark.parametrize(
    ("registry", "faults", "words"),
    [
        ({GROUP: {CHILDREN: "1"}}, 1, "forbids Excel to start programs"),
        ({LOCAL: {CHILDREN: 1}}, 1, "run --live"),
        ({INTUNE: {"asrrules": f"{PREVALENCE}=2|{CHILDREN.upper()}=1|{WIN32}=1"}}, 2, "Win32 API calls"),
        ({INTUNE: {"asrrules": f"{{{CHILDREN}}}=6"}}, 1, "choose Unblock"),
        ({INTUNE: {"asrrules": f"{CHILDREN}=1"}, GROUP: {CHILDREN: "0"}}, 1, "child processes"),
        ({INTUNE: {"asrrules": f"{PREVALENCE}=1"}}, 0, "may stop little-known programs"),
        ({INTUNE: {"asrrules": f"{CHILDREN}=2|{WIN32}=5|nonsense"}, LOCAL: {CHILDREN: 1}}, 0, ""),
    ],
)
def test_doctor_reads_defenders_rules_wherever_they_are_set(command, windows, monkeypatch, registry, faults, words):
    command("addin", "install")
    monkeypatch.setattr(defender, "machine_values", lambda key: registry.get(key, {}))
    out = command("doctor").out
    assert out.count("FAULT") == faults and words in out and ("Defender" in out) == bool(words)


@pytest.mark.parametrize(("verb", "left"), [("install", ["skeena.xlam"]), ("remove", [])])
def test_a_lock_file_left_by_a_crash_is_cleared(command, windows, verb, left):
    command("addin", "install")
    windows.with_name("~$skeena.xlam").touch()
    assert command("addin", verb).status == 0
    assert [path.name for path in windows.parent.iterdir()] == left


def test_an_addin_that_excel_holds_is_left_whole(command, windows, monkeypatch):
    def in_use(path, target):
        raise PermissionError(13, "Access is denied", str(path), None, str(target))

    command("addin", "install")
    before = windows.read_bytes()
    monkeypatch.setattr(Path, "replace", in_use)
    ended = command("addin", "install")
    assert ended.status == 2 and "Close every Excel window" in ended.err and " -o" not in ended.err
    assert windows.read_bytes() == before and list(windows.parent.iterdir()) == [windows]


def test_install_on_a_mac(command, monkeypatch, tmp_path):
    monkeypatch.setattr(installing, "system", lambda: "darwin")
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    command("addin", "install")
    assert sorted(path.name for path in tmp_path.rglob("skeena.*")) == ["skeena.applescript", "skeena.xlam"]
    assert command("doctor").status == 0
    command("addin", "remove")
    assert not list(tmp_path.rglob("skeena.*"))


def test_without_excel_install_refuses_and_build_works(command, monkeypatch, tmp_path):
    monkeypatch.setattr(installing, "system", lambda: "linux")
    monkeypatch.delenv("APPDATA", raising=False)
    assert command("addin", "install").status == 2
    assert command("addin", "build", tmp_path / "skeena.xlam").status == command("doctor").status == 0


@given(st.text(max_size=90))
def test_any_path_survives_as_vba(path):
    settings = generated_vba.Settings("1", path, path)
    assert generated_vba.read_settings(generated_vba.settings_module(settings)) == settings
