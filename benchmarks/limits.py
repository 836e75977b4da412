"""What it costs to refuse a workbook that is past a limit: python benchmarks/limits.py"""

import tempfile
import zipfile
from pathlib import Path

from measuring import command, peak_megabytes, python, ratio, report, seconds

LAKES = "xl/worksheets/sheet3.xml"


def with_rows(source, path, chunks):
    """A copy of the workbook, with more rows at the foot of Lakes."""
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            before, end, after = old.read(name).partition(b"</sheetData>")
            with new.open(name, "w") as part:
                part.writelines([before, *(chunks if name == LAKES else []), end, after])
    return path


with tempfile.TemporaryDirectory() as folder:
    clean = Path(folder, "clean.xlsx")
    command("new", clean)
    lakes = (b'<row r="%d">%s</row>' % (row, b"<c><v>1</v></c>" * 6) for row in range(50, 200_000))
    refusals = {
        "a billion trials": (clean, "--set", "trials=1e9"),
        "200,000 lakes": (with_rows(clean, Path(folder, "lakes.xlsx"), lakes),),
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
