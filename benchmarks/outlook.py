"""The outlook's whole run against the main workbook's: python benchmarks/outlook.py [DATA.csv [IMPORT OPTIONS]]

Without a file, it makes up 18 stocks of 60 years.
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

from measuring import command, peak_megabytes, ratio, report

sys.path.append(str(Path(__file__).parent.parent))
from tests.analyses.outlook import rivers

with tempfile.TemporaryDirectory() as name:
    folder = Path(name)

    def outlook_of(stocks, *given):
        made = rivers.rows_of([each for each, _, _ in rivers.river(0, stocks, years=60, first_year=1960)])
        data, *options = given or [rivers.write(folder / "counts.csv", made)]
        command("new", folder / f"{stocks}.xlsx", "--template", "outlook")
        command("import", data, folder / f"{stocks}.xlsx", *options)
        return "run", folder / f"{stocks}.xlsx", "-o", folder / "out.xlsx"

    command("new", folder / "main.xlsx")
    main, run = partial(command, "run", folder / "main.xlsx", "-o", folder / "out.xlsx"), outlook_of(18, *sys.argv[1:])
    without = partial(command, *run, "--set", "hindcast_origins=none")
    report("18 stocks / the main workbook", ratio(without, main, 2), 6)
    report("The same, with its track record", ratio(partial(command, *run), main, 2), 8)
    report("Peak memory for 200 stocks, with hindcasts (MB)", peak_megabytes(*outlook_of(200)), 2000)
