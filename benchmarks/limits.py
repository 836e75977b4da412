"""What a workbook costs at a limit, and what it costs to refuse one past it: python benchmarks/limits.py"""

import tempfile
import zipfile
from pathlib import Path

from measuring import command, peak_megabytes, python, ratio, report, seconds

LAKES = "xl/worksheets/sheet3.xml"
FUNCTIONS = "xl/worksheets/sheet7.xml"  # no run reads it
# Reads a sheet as an input, and writes its hidden copy over the last one: the workbook's share of a run.
READ_AND_COPY = """
import resource, sys, time
from pathlib import Path
from skeena_xl.engine.freshness import copy_of
from skeena_xl.workbook.cells import Area
from skeena_xl.workbook.disk import DiskWorkbook
from skeena_xl.workbook.placement import place
path, start = Path(sys.argv[1]), time.process_time()
book = DiskWorkbook.open(path)
last = max(book.read("Lakes").rows)
book.write(place(book, [copy_of(book, [("Lakes", Area(50, column, last, column)) for column in range(1, 21)])]))
book.save(path)
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(time.process_time() - start, peak / 1e6)
"""


def rows_of(count, columns):
    """Numbers, written as Excel writes them."""
    row = '<row r="{0}">' + "".join(f'<c r="{chr(65 + at)}{{0}}"><v>{{0}}.{at}</v></c>' for at in range(columns))
    return (f"{row}</row>".format(number).encode() for number in range(50, 50 + count))


def second_run(path):
    python("-c", READ_AND_COPY, path)
    return [float(figure) for figure in python("-c", READ_AND_COPY, path).stdout.split()]


def with_own_sheet(source, path, name):
    """A million cells of the user's own. The sheet of results is renamed to make way."""
    large = with_rows(source, path.with_suffix(".zip"), rows_of(50_000, 20), FUNCTIONS, foot=False)
    with zipfile.ZipFile(large) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for part in old.namelist():
            text = old.read(part)
            if part == "xl/workbook.xml":
                text = text.replace(b"Summary", b"Earlier").replace(b"Functions", name.encode())
            new.writestr(part, text)
    return path


def with_rows(source, path, chunks, sheet=LAKES, foot=True):
    """A copy of the workbook, with more rows at the foot of a sheet, or in place of its own."""
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for name in old.namelist():
            before, end, after = old.read(name).partition(b"</sheetData>")
            if name == sheet and not foot:
                before = b"".join(before.partition(b"<sheetData>")[:2])
            with new.open(name, "w") as part:
                part.writelines([before, *(chunks if name == sheet else []), end, after])
    return path


with tempfile.TemporaryDirectory() as folder:
    clean = Path(folder, "clean.xlsx")
    command("new", clean)
    refusals = {
        "a billion trials": (clean, "--set", "trials=1e9"),
        "200,000 lakes": (with_rows(clean, Path(folder, "lakes.xlsx"), rows_of(200_000, 6)),),
        "2.1 million cells": (with_rows(clean, Path(folder, "cells.xlsx"), rows_of(84_000, 25)),),
        "1 GB unpacked": (with_rows(clean, Path(folder, "large.xlsx"), [b" " * 10**6] * 1000),),
    }
    for what, arguments in refusals.items():
        report(f"refusing {what}, peak MB", peak_megabytes("run", *arguments, status=2), 300)
        taken = seconds(lambda given=arguments: python("-m", "skeena_xl", "run", *given, check=False))
        report(f"refusing {what}, time / the 2 s allowed", taken / 2, 1)
    stray = with_rows(clean, Path(folder, "stray.xlsx"), [b'<row r="1048576"><c r="C1048576" s="1"/></row>'])
    report(
        "check with a stray last cell / without",
        ratio(lambda: command("check", stray), lambda: command("check", clean), 20),  # short, so noisy
        1.1,
    )
    own, other = (with_own_sheet(clean, Path(folder, f"{name}.xlsx"), name) for name in ("Summary", "Mine"))
    out = "-o", Path(folder, "out.xlsx")
    report(
        "run with a million cells called Summary / called Mine",
        ratio(lambda: command("run", own, *out), lambda: command("run", other, *out), 3),
        1.2,
    )
    tenth, whole = (
        second_run(with_rows(clean, Path(folder, "full.xlsx"), rows_of(rows, 20))) for rows in (9_990, 99_900)
    )
    report("reading and copying 2 million cells / 200,000, time", whole[0] / tenth[0], 12)
    report("reading and copying 2 million cells / 200,000, peak memory", whole[1] / tenth[1], 10)
    report("reading and copying 2 million cells, peak MB", whole[1], 1000)
