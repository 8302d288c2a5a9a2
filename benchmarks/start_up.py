"""`parsegrade analyze` on a classroom grammar, beside `python -c pass`: python -m benchmarks.start_up

Both are whole processes, with their bytecode compiled, as it is after an installation.
"""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.timing import median_milliseconds, verdict

GRAMMAR = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n"
TARGET = 5
REPEATS = 40


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        (grammar := Path(folder, "expressions.txt")).write_text(GRAMMAR, encoding="utf-8")
        environment = os.environ | {"PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}
        run = partial(subprocess.run, env=environment, stdout=subprocess.DEVNULL, check=True)
        works = {
            "python -c pass": partial(run, [sys.executable, "-c", "pass"]),
            "parsegrade analyze": partial(
                run, [Path(sys.executable).with_name("parsegrade"), "analyze", grammar]
            ),
        }
        times = median_milliseconds(works, REPEATS)
    for name, milliseconds in times.items():
        print(f"{name:<20}{milliseconds:6.1f} ms")
    ratio = times["parsegrade analyze"] / times["python -c pass"]
    print(f"{ratio:.1f} times as long; target at most {TARGET}: {verdict(ratio <= TARGET)}")
    return int(ratio > TARGET)


if __name__ == "__main__":
    sys.exit(main())
