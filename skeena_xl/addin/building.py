"""Builds skeena.xlam from text sources and the blank add-in that the installed xlwings ships."""

import importlib.util
import io
import re
import sys
import tempfile
import zipfile
from pathlib import Path
from xml.sax.saxutils import quoteattr

from pyopenvba import ExcelFile

from skeena_xl import shipped
from skeena_xl.addin import generated_vba
from skeena_xl.addin.generated_vba import Settings
from skeena_xl.problems import InputError
from skeena_xl.version import __version__
from skeena_xl.workbook.files import replacing

_SOURCES = Path(__file__).parent
# All that worksheet functions need. The rest, which reads settings from workbooks, is left behind.
_BORROWED = ("XLPyLoadDLL", "XLPy", "KillPy", "ParentFolder")


def current_settings() -> Settings:
    # Not resolved: in a virtual environment, the link is the interpreter that has the packages.
    return Settings(__version__, str(Path(sys.executable).absolute()), str(shipped.folder().absolute()))


def build(path: Path, settings: Settings | None = None) -> None:
    if path.suffix.lower() != ".xlam":
        raise InputError(f"{path.name} must end in .xlam, or Excel will not load it.")
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder, "skeena.xlam")
        scratch.write_bytes(_with_our_ribbon(_xlwings_folder() / "quickstart_addin_ribbon.xlam"))
        with ExcelFile(scratch) as addin:
            _replace_code(addin, settings or current_settings())
            addin.save()
        with replacing(path) as file:
            file.write(scratch.read_bytes())


def read_modules(path: Path) -> dict[str, str]:
    with ExcelFile(path) as addin:
        return {name: addin.get_module(name).replace("\r\n", "\n") for name in addin.module_names()}


def _xlwings_folder() -> Path:
    found = importlib.util.find_spec("xlwings")
    if found is None or found.origin is None:
        raise InputError("xlwings is not installed. Install skeena-xl again with pip.")
    return Path(found.origin).parent


def _replace_code(addin: ExcelFile, settings: Settings) -> None:
    def source(name: str) -> str:
        return (_SOURCES / "vba" / name).read_text("ascii")

    def with_crlf(text: str) -> str:
        return text.replace("\r\n", "\n").replace("\n", "\r\n")

    project = addin.vba_project()
    addin.set_module("xlwings", with_crlf(_borrowed_code(addin.get_module("xlwings").replace("\r\n", "\n"))))
    addin.set_module("ThisWorkbook", with_crlf(addin.get_module("ThisWorkbook") + source("ThisWorkbook.cls")))
    for name in ("RibbonMyAddin", "Dictionary"):
        project.delete_module(name)
    modules = {
        "SkeenaRibbon": source("SkeenaRibbon.bas"),
        "SkeenaPython": source("SkeenaPython.bas"),
        generated_vba.SETTINGS_MODULE: generated_vba.settings_module(settings),
        "SkeenaFunctions": generated_vba.functions_module(),
        "SkeenaHelp": generated_vba.help_module(),
    }
    for name, text in modules.items():
        project.add_module(name, with_crlf(text))


def _borrowed_code(module: str) -> str:
    """xlwings' licence and DLL declarations, and the few procedures that load the DLL."""
    head = module.partition("Public Function RunPython(")[0]
    patterns = (rf"^(?:Private )?(Sub|Function) {name}\(.*?^End \1\n" for name in _BORROWED)
    procedures = [re.search(pattern, module, re.MULTILINE | re.DOTALL) for pattern in patterns]
    if head == module or None in procedures:
        raise InputError("This version of xlwings has VBA that skeena-xl does not know. Install skeena-xl again.")
    name_line, _, declarations = head.partition("\n")
    return "\n".join([name_line, "Option Private Module", declarations, *(found[0] for found in procedures if found)])


def _with_our_ribbon(blank: Path) -> bytes:
    buttons = "".join(
        f'<button id="skeenaNew{number}" label={quoteattr(label)} tag="{name}" onAction="SkeenaRibbon.RibbonNew"/>'
        for number, (name, label) in enumerate(shipped.TEMPLATES.items())
    )
    ribbon = (_SOURCES / "ribbon.xml").read_text("utf-8").replace("<!-- templates -->", buttons)
    buffer = io.BytesIO()
    with zipfile.ZipFile(blank) as source, zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            content = ribbon.encode() if name == "customUI/customUI.xml" else source.read(name)
            if name == "docProps/core.xml":  # Excel's list of add-ins shows the title
                content = re.sub(rb"(<dc:creator>|<cp:lastModifiedBy>)[^<]*", rb"\1skeena-xl", content)
                content = re.sub(rb"<dc:title ?/>", b"<dc:title>Skeena</dc:title>", content)
            target.writestr(name, content)
    return buffer.getvalue()
