"""How grading grows at ten times the usual size of a table or trace: python -m benchmarks.growth [KIND...]

The job's size is that of the answer's text. A table has a column for each symbol, and each row of a trace repeats the
stack and the input, so ten times the rows are more than ten times the text. Memory is the peak that grading allocates.
"""

import gc
import json
import re
import sys
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

from benchmarks.table_grading import THIRTY_STATES
from benchmarks.timing import median_milliseconds, verdict
from grader.exercise import Exercise, exercise_from
from grader.grading import compute_references, grade_parts, solve

Definition = tuple[str, dict[str, Any]]  # a grammar, and a part's options
Lines = list[str]

SLACK = 1.5  # for noise, and for a processor's caches
REPEATS = 7

_STAND_INS = {"id": "(", "a": "b", "T": "E", "X": "T", "E": "T", "•": "• id"}
_SUMS = "E -> E + T | T\nT -> ( E ) | id"
_TOP_DOWN_SUMS = "E -> T X\nX -> + T X | ε\nT -> ( E ) | id"


def copies(grammar: str, count: int) -> str:
    """Each has its own nonterminals, and a keyword in front."""
    heads = [line.split()[0] for line in grammar.strip().splitlines()]
    lines = [f"Start -> key{copy} {heads[0]}{copy}" for copy in range(count)]
    for copy in range(count):
        for line in grammar.strip().splitlines():
            lines.append(" ".join(f"{word}{copy}" if word in heads else word for word in line.split()))
    return "\n".join(lines)


def sums(terms: int) -> str:
    return " + ".join("( id )" if term % 3 == 1 else "id" for term in range(terms))


PARTS: dict[str, Callable[[int], Definition]] = {
    "lr-table": lambda scale: (copies(THIRTY_STATES, scale), {"method": "slr1"}),
    "lr-automaton": lambda scale: (copies(_SUMS, scale), {"method": "lr0"}),
    "ll-table": lambda scale: (copies(_TOP_DOWN_SUMS, 2 * scale), {}),
    "lr-trace": lambda scale: (_SUMS, {"method": "slr1", "input": sums(4 * scale)}),
    "ll-trace": lambda scale: (_TOP_DOWN_SUMS, {"input": sums(4 * scale)}),
    "descent-calls": lambda scale: (_TOP_DOWN_SUMS, {"input": sums(4 * scale)}),
    "shift-reduce-trace": lambda scale: ("S -> a S | b", {"input": "a " * (4 * scale - 1) + "b"}),
}


def lines_of(solution: str) -> Lines:
    """A quoted field with line breaks, such as a state's items, stays whole."""
    return re.findall(r'(?:"[^"]*"|[^"\n])+\n?', solution)


def with_slips(lines: Lines) -> Lines:
    """In three lines, the last number changes, or else the last symbol that has a stand-in."""
    slipped = list(lines)
    for position in (len(lines) * quarter // 4 for quarter in (1, 2, 3)):
        line = lines[position]
        numbers = list(re.finditer(r'(?<=[sr, "])[0-9]+', line))
        *_, last = numbers or (word for word in re.finditer("[A-Za-z]+|•", line) if word[0] in _STAND_INS)
        wrong = "12"[last[0] == "1"] if numbers else _STAND_INS[last[0]]
        slipped[position] = line[: last.start()] + wrong + line[last.end() :]
    return slipped


DAMAGE: dict[str, Callable[[Lines], Lines]] = {
    "right": lambda lines: lines,
    "slips": with_slips,
    "a line left out": lambda lines: lines[: len(lines) // 2] + lines[len(lines) // 2 + 1 :],
    "half left out": lambda lines: lines[: len(lines) // 2 + 1],
}


def peak_kilobytes(work: Callable[[], object]) -> float:
    gc.collect()  # it also empties the free lists, which would hide small allocations
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1024


def grade(exercise: Exercise, stored: str, answer: str) -> None:
    _, errors = grade_parts(exercise, json.loads(stored), {"part": answer})
    assert not errors, errors


def measure(kind: str) -> bool:
    solved = {}
    for size, scale in (("usual", 1), ("large", 10)):
        grammar, options = PARTS[kind](scale)
        exercise = exercise_from({"grammar": grammar, "parts": [{"id": "part", "kind": kind, **options}]})
        references = compute_references(exercise)
        solved[size] = exercise, json.dumps(references), solve(exercise, references)["part"]
    usual, large = (solution for *_, solution in solved.values())
    job = len(large) / len(usual)
    print(f"{kind}: {len(lines_of(usual))} and {len(lines_of(large))} lines, {job:.0f} times the text")
    is_met = True
    for name, damage in DAMAGE.items():
        works = {
            size: partial(grade, exercise, stored, "".join(damage(lines_of(solution))))
            for size, (exercise, stored, solution) in solved.items()
        }
        times = median_milliseconds(works, REPEATS)
        memory = {size: peak_kilobytes(work) for size, work in works.items()}
        slower, larger = times["large"] / times["usual"], memory["large"] / memory["usual"]
        keeps_pace = max(slower, larger) <= SLACK * max(job, 10)
        is_met &= keeps_pace
        print(
            f"  {name:<16}{times['usual']:7.1f} to {times['large']:6.1f} ms ({slower:3.0f} times)"
            f"{memory['usual']:7.0f} to {memory['large']:5.0f} kB ({larger:3.0f} times)  {verdict(keeps_pace)}",
            flush=True,
        )
    return is_met


if __name__ == "__main__":
    results = [measure(kind) for kind in sys.argv[1:] or PARTS]
    sys.exit(not all(results))
