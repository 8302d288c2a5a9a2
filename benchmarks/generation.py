"""How many grammars and exercises are generated, and how fast: python -m benchmarks.generation

The models are all the grammars of the lectures and the bank. It fails if a target is missed.
"""

import sys
import time
from importlib.resources import files
from itertools import islice
from pathlib import Path
from statistics import median
from typing import Any

from grader.engine.analysis import Analysis
from grader.generation.canonical import fingerprint
from grader.generation.exercises import Model
from grader.generation.search import grammars_like
from grader.notation.errors import InputError
from grader.notation.files.documents import Document
from grader.notation.grammars.grammars import read_grammar

COUNT = 200
STUDENTS = 10
LEAST_STATES = 5  # smaller models have fewer than COUNT relatives
TARGET_SECONDS = 5.0  # of CPU, for COUNT grammars
TARGET_STUDENT_SECONDS = 2.0

LECTURES = Path(__file__).parent.parent / "tests" / "grader" / "lectures.yaml"


def read(text: str) -> Any:
    return Document(text).data


def measure_grammars(named: dict[str, Any]) -> bool:
    grammars = {name: read_grammar(entry["grammar"]) for name, entry in named.items() if "grammar" in entry}
    is_met, times = True, []
    for name in {fingerprint(grammar): name for name, grammar in grammars.items()}.values():
        model, start = Analysis(grammars[name]), time.process_time()
        found = len(list(islice(grammars_like(model, "1"), COUNT)))
        times.append(time.process_time() - start)
        states = model.state_count("lr0")
        is_met &= times[-1] <= TARGET_SECONDS and (found == COUNT or states < LEAST_STATES)
        print(f"{name:<28}{states:>3} states {found:>4} grammars {times[-1]:6.2f} s")
    print(f"{len(times)} models: median {median(times):.2f} s, slowest {max(times):.2f} s\n")
    return is_met


def measure_exercises(bank: dict[str, Any]) -> bool:
    times = []
    for name, definition in bank.items():
        taken: set[str] = set()
        start = time.process_time()
        try:
            for student in range(STUDENTS):
                taken.add(Model(definition).variant(f"{name} {student}", taken).fingerprint)
        except InputError as error:
            print(f"{name:<28}after {len(taken)}: {error}")
            continue
        times.append((time.process_time() - start) / STUDENTS)
        print(f"{name:<28}{times[-1]:6.3f} s for each student")
    print(f"{len(times)} exercises: median {median(times):.3f} s, slowest {max(times):.3f} s")
    return max(times) <= TARGET_STUDENT_SECONDS


def main() -> int:
    paths = sorted(files("grader").joinpath("bank").iterdir(), key=lambda path: path.name)
    bank = {path.name: read(path.read_text("utf-8")) for path in paths if path.name.endswith(".yaml")}
    results = measure_grammars(read(LECTURES.read_text("utf-8")) | bank), measure_exercises(bank)
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
