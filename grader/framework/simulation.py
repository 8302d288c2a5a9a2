"""A simulated student, for the demo and the benchmarks, and the slips that one makes in a form."""

from random import Random
from typing import NamedTuple

from grader.framework.widgets import Choice, Rows, Widget


class SimulatedStudent(NamedTuple):
    beliefs: frozenset[str]  # keys of `Kind.beliefs`
    carelessness: float  # the chance of a slip in a part, and of another after it
    chance: Random
    numbering_seed: str = ""  # orders the states, so that attempts agree on it

    def slips(self) -> bool:
        return self.chance.random() < self.carelessness


def with_a_wrong_verdict(widget: Widget, solution: str, student: SimulatedStudent) -> str:
    """The solution, in which a yes and a no may have changed places."""
    if not isinstance(widget, Choice):
        return solution
    rows = widget.to_rows(solution) or []
    if student.chance.random() < student.carelessness * 0.7:
        row = student.chance.choice(rows)
        row[:] = "no" if row[0] == "yes" else "yes", ""
    return widget.to_text(rows)


def with_slips(rows: Rows, student: SimulatedStudent, *, has_states: bool) -> Rows:
    """Changes the rows of a grid in place."""
    chance = student.chance
    if chance.random() < student.carelessness / 5:  # gave up halfway
        for row in rows[len(rows) // 2 :]:
            row[1:] = [""] * len(row[1:])
    while student.slips():
        if not (filled := [(row, at) for row in rows for at in range(1, len(row)) if row[at]]):
            continue
        (row, at), luck = chance.choice(filled), chance.random()
        if has_states and luck < 0.15 and row is not rows[0]:
            rows.remove(row)
        elif has_states and luck < 0.6 and row[at].removeprefix("s").isdecimal():
            row[at] = "s" * row[at].startswith("s") + chance.choice(rows)[0]
        elif not has_states and luck < 0.3 and at > 1:
            row[at - 1], row[at] = row[at], row[at - 1]
        else:
            row[at] = ""
    return rows
