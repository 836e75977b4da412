"""Reads a workbook's bytes, or says what else the file is."""

import io
import zipfile
from pathlib import Path

from skeena_xl.problems import InputError
from skeena_xl.workbook.file_names import check_name
from skeena_xl.workbook.ooxml.package import part_name

MEGABYTE = 1_000_000
MOST_UNPACKED = 500 * MEGABYTE  # the largest run that is allowed writes about 300 MB
_MOST_PARTS = 20_000
COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")  # how an .xls file starts, and an encrypted workbook
_SAVE_AS = "Open it in Excel and save it as an Excel Workbook (.xlsx)."


def damaged(label: str) -> InputError:
    """Returns the error for a workbook whose contents make no sense."""
    return InputError(f"{label} is damaged. Try Excel's File > Open > Open and Repair, or get another copy.")


def read_workbook(path: Path) -> bytes:
    """Returns a workbook's bytes. Raises `InputError` for a file that is missing, too large or of another kind."""
    return _read(path, other_formats=False)


def read_spreadsheet(path: Path) -> bytes:
    """Does what `read_workbook` does, but also takes an .xls or .ods file."""
    return _read(path, other_formats=True)


def is_other_format(path: Path) -> bool:
    """Whether a file that starts as a workbook does is an .xls or .ods file, whatever it is called."""
    try:
        with path.open("rb") as file:
            if file.read(8) == COMPOUND_FILE:
                return True
            with zipfile.ZipFile(file) as archive:
                return not {"content.xml", "encrypted-package"}.isdisjoint(archive.namelist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        return False  # and reading it as a workbook says what is wrong


def _read(path: Path, other_formats: bool) -> bytes:
    check_name(path)
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name the workbooks in it, as in {path / '*.xlsx'}.")
        _check_size(path.name, path.stat().st_size)
        with path.open("rb") as file:
            start = file.read(8)
            if start.startswith(b"PK"):
                _check_zip(path.name, file, other_formats)
            elif not (other_formats and start == COMPOUND_FILE):
                raise _not_a_zip(path.name, start + file.read(50 * MEGABYTE))
            file.seek(0)
            return file.read()
    except FileNotFoundError as error:
        raise InputError(f"There is no file {path}. Check the name, or make one with skeena-xl new.") from error
    except OSError as error:
        raise InputError(f"{path} could not be read: {error.strerror}. Close it and try again.") from error


def _check_size(label: str, size: int) -> None:
    if size > MOST_UNPACKED:
        raise InputError(
            f"{label} unpacks to at least {size / MEGABYTE:,.0f} MB, past the limit of "
            f"{MOST_UNPACKED // MEGABYTE} MB. Move its large sheets to another workbook."
        )


def _not_a_zip(label: str, data: bytes) -> InputError:
    if data.startswith(COMPOUND_FILE):
        if any(name.encode("utf-16-le") in data for name in ("EncryptedPackage", "EncryptionInfo")):
            return InputError(
                f"{label} is password-protected, or encrypted by a sensitivity label. Save a copy without the "
                "password (File > Info > Protect Workbook), or run it from the ribbon."
            )
        return InputError(f"{label} is in the old Excel 97-2003 format (.xls). {_SAVE_AS}")
    if not data:
        return InputError(f"{label} is empty: it was damaged, or has not finished downloading. Get another copy.")
    if label.startswith("~$"):
        return InputError(f"{label} is Excel's lock file, not a workbook. Run {label[2:]} instead.")
    return InputError(f"{label} is not an Excel workbook: it is damaged, or is text such as CSV. Get another copy.")


def _check_zip(label: str, file: io.BufferedReader, other_formats: bool) -> None:
    try:
        with zipfile.ZipFile(file) as archive:
            members = archive.infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError) as error:
        raise damaged(label) from error
    _check_size(label, sum(member.file_size for member in members))
    names = set(map(part_name, members))
    if len(members) > _MOST_PARTS:
        raise InputError(f"{label} has {len(members):,} parts, past the limit of {_MOST_PARTS:,}. Remove some sheets.")
    if any(member.flag_bits & 1 for member in members):
        raise InputError(f"{label} is a password-protected zip file. Unpack it and run the workbook inside.")
    if "xl/workbook.bin" in names:
        raise InputError(f"{label} is a binary workbook (.xlsb). {_SAVE_AS}")
    if "content.xml" in names and not other_formats:
        raise InputError(f"{label} is an OpenDocument spreadsheet (.ods). {_SAVE_AS}")
