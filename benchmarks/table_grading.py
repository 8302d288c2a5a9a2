"""Grading LR tables with slips, as a worker does: python -m benchmarks.table_grading

The exercise stays in memory, and its reference is read from JSON each time. No two answers are the same: each has
its own numbering of the states, and its own slips. Findings, witnesses and other conventions are all included.
"""

import json
import sys
import time
from random import Random
from statistics import mean, median, quantiles
from typing import Any

from grader.exercise import exercise_from
from grader.framework.findings import Outcome
from grader.grading import compute_references, grade_parts, solve
from grader.notation.tables.grids import split_csv, write_csv

PART = "table"
NINE_STATES = "S -> ( L ) | x\nL -> S | L , S"
THIRTY_STATES = """
S -> id = E | while E do S | begin L end | print E | skip
L -> L ; S | S
E -> E + T | E - T | T
T -> T * F | F
F -> ( E ) | id
"""
ANSWERS = 300


class Workload:
    """An exercise with one table, and answers to it. `definition` is the content of its file."""

    def __init__(self, grammar: str, method: str = "slr1") -> None:
        part = {"id": PART, "kind": "lr-table", "method": method}
        self.definition: dict[str, Any] = {"title": "A table", "grammar": grammar, "parts": [part]}
        self._exercise = exercise_from(self.definition)
        references = compute_references(self._exercise)
        self._stored = json.dumps(references)
        solution = solve(self._exercise, references)[PART]
        self._header, *self._rows = (record for _, record in split_csv(solution))
        self.states = len(self._rows)

    def answer(self, slips: int, seed: int) -> str:
        """The states after the first are renumbered. A slip leaves an entry out, changes it, or adds one."""
        random, grammar = Random(seed), self._exercise.analyses[0].grammar
        number = [0, *random.sample(range(1, self.states), self.states - 1)]
        rows = [[_renumbered(cell, number) for cell in row] for row in self._rows]
        cells = [(row, column) for row in rows for column in range(1, len(row))]
        filled = [(row, column) for row, column in cells if row[column]]
        actions = [(row, column) for row, column in cells if self._header[column] not in grammar.rules_of]
        blank = [(row, column) for row, column in actions if not row[column]]
        for row, column in random.sample(filled + random.sample(blank, len(filled) // 3), slips):
            right = row[column]
            if right.startswith(("r", "acc")) or not right:
                entries = [f"r{rule.number}" for rule in grammar.rules]
            else:
                entries = [f"{'s' * right.startswith('s')}{state}" for state in range(1, self.states)]
            is_left_out = right and random.random() < 1 / 3
            row[column] = "" if is_left_out else random.choice([each for each in entries if each != right])
        return write_csv([self._header, *sorted(rows, key=lambda row: int(row[0]))])

    def grade(self, answer: str) -> Outcome:
        outcomes, _ = grade_parts(self._exercise, json.loads(self._stored), {PART: answer})
        return outcomes[PART]


def three_slips(count: int = ANSWERS) -> tuple[Workload, list[str]]:
    """The 30-state table, and answers with three slips each."""
    workload = Workload(THIRTY_STATES)
    return workload, [workload.answer(3, seed) for seed in range(count)]


def _renumbered(cell: str, number: list[int]) -> str:
    state = cell.removeprefix("s")
    return cell.removesuffix(state) + str(number[int(state)]) if state.isdecimal() else cell


def measure(workload: Workload, slips: int) -> float:
    times, witnesses = [], 0
    for answer in [workload.answer(slips, seed) for seed in range(ANSWERS + 1)]:
        start = time.process_time()
        outcome = workload.grade(answer)
        times.append(1000 * (time.process_time() - start))
        assert outcome.total - outcome.agreed <= slips
        assert bool(outcome.findings) == bool(slips)
        witnesses += bool(outcome.remarks)
    first, *times = times
    figures = (first, median(times), mean(times), quantiles(times, n=20)[-1])
    print(
        f"{workload.states:6}{slips:6}",
        *(f"{ms:7.2f}" for ms in figures),
        f"{witnesses / (ANSWERS + 1):14.0%}",
    )
    return mean(times)


def main() -> int:
    print("States Slips   First  Median    Mean    95th  With a string   (CPU milliseconds)")
    for grammar, slips in ((NINE_STATES, 0), (NINE_STATES, 1), (THIRTY_STATES, 0)):
        measure(Workload(grammar), slips)
    measure(Workload(THIRTY_STATES), 3)
    return 0


if __name__ == "__main__":
    sys.exit(main())
