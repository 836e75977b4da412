"""Checks what the add-in depends on, and says how to mend each fault."""

import importlib
import importlib.metadata
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from skeena_xl.addin import generated_vba, installing
from skeena_xl.addin.building import current_settings, read_modules
from skeena_xl.problems import InputError

_REINSTALL = "Close Excel, then type: skeena-xl addin install"
_LIBRARIES = ("numpy", "pandas", "scipy", "lxml.etree", "xlsxwriter", "formualizer", "xlwings")
_BLOCK_CHILD_PROCESSES = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"  # Defender's rule for Office programs
_RULES_KEY = r"SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"


@dataclass(frozen=True)
class Finding:
    sound: bool
    what: str
    remedy: str = ""

    def __str__(self) -> str:
        return f"ok     {self.what}" if self.sound else f"FAULT  {self.what}\n       {self.remedy}"


def examine() -> list[Finding]:
    findings = list(_python())
    try:
        path = installing.addin_path()
    except InputError:
        return [*findings, Finding(True, "No Excel on this system: the add-in and its DLL are not needed")]
    findings += _addin(path)
    if installing.system() == "darwin":
        script, wanted = installing.script_path(), installing.mac_script(current_settings().interpreter)
        current = script.is_file() and script.read_text("ascii", "replace") == wanted
        findings.append(Finding(current, f"Script that starts this Python: {script}", _REINSTALL))
    else:
        findings += _windows()
    return findings


def _python() -> Iterator[Finding]:
    yield Finding(True, f"Python {sys.version.split()[0]}: {sys.executable}")
    for name in _LIBRARIES:
        package = name.partition(".")[0]
        try:
            importlib.import_module(name)
            yield Finding(True, f"{package} {importlib.metadata.version(package)}")
        except Exception as error:  # a blocked or broken DLL can raise anything
            yield Finding(False, f"{package} does not load: {error}", _pip(package))


def _pip(package: str) -> str:
    return f'Type: "{sys.executable}" -m pip install --force-reinstall {package}'


def _addin(path: Path) -> Iterator[Finding]:
    if not path.is_file():
        yield Finding(False, f"The add-in is not installed: there is no {path}", _REINSTALL)
        return
    try:
        modules = read_modules(path)
        recorded = generated_vba.read_settings(modules[generated_vba.SETTINGS_MODULE])
    except Exception:  # whatever is wrong with the file, the remedy is the same
        yield Finding(False, f"The add-in is damaged: {path}", _REINSTALL)
        return
    current = current_settings()
    same = recorded.version == current.version and modules.get("SkeenaFunctions") == generated_vba.functions_module()
    yield Finding(same, f"Add-in version {recorded.version}, for skeena-xl {current.version}: {path}", _REINSTALL)
    yield Finding(
        Path(recorded.interpreter) == Path(current.interpreter),
        f"The add-in starts {recorded.interpreter}",
        f"That is not this Python. {_REINSTALL}",
    )
    yield Finding(Path(recorded.templates, "skeena.xlsx").is_file(), f"Templates: {recorded.templates}", _REINSTALL)
    built_for = re.findall(r'XLWINGS_VERSION As String = "(.*?)"', modules.get("xlwings", ""))
    installed = importlib.metadata.version("xlwings")
    yield Finding(built_for == [installed], f"The add-in was built for xlwings {''.join(built_for)}", _REINSTALL)


def _windows() -> Iterator[Finding]:
    version, folder = importlib.metadata.version("xlwings"), Path(sys.executable).parent
    for bits in (64, 32):  # it is Excel's bitness that counts, not Python's
        name = f"xlwings{bits}-{version}.dll"
        yield Finding(
            (folder / name).is_file() or (folder.parent / name).is_file(),
            f"xlwings DLL beside Python, for {bits}-bit Excel: {name}",
            f"Install in a virtual environment, as the README does, not with --user. {_pip(f'xlwings=={version}')}",
        )
    if "WindowsApps" in sys.base_prefix:
        remedy = "It hides what it writes from Excel. Install Python from python.org, and skeena-xl with that."
        yield Finding(False, "This Python comes from the Microsoft Store", remedy)
    if _defender_blocks_excel():
        remedy = "Use skeena-xl run --live, or ask IT to exempt this Python (docs/it.md)."
        yield Finding(False, "Microsoft Defender forbids Excel to start programs", remedy)


def _defender_blocks_excel() -> bool:
    if sys.platform == "win32":
        import winreg

        try:
            with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, _RULES_KEY) as key:
                return str(winreg.QueryValueEx(key, _BLOCK_CHILD_PROCESSES)[0]) == "1"
        except OSError:
            pass
    return False
