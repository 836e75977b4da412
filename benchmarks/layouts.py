"""How many made-up files go in with no option: python -m benchmarks.layouts [FILES]"""

import sys
import tempfile
from pathlib import Path

from tests.importing.made_up_files import TRUTH
from tests.importing.test_any_layout import TEMPLATES, broods_read

seeds = range(int(sys.argv[1]) if sys.argv[1:] else 300)
with tempfile.TemporaryDirectory() as folder:
    for template in TEMPLATES:
        read = [broods_read(Path(folder), seed, template) for seed in seeds]
        wrong = [seed for seed in seeds if read[seed] not in (None, TRUTH)]
        print(f"{template}: {read.count(TRUTH)} right, {read.count(None)} refused, {len(wrong)} wrong {wrong or ''}")
