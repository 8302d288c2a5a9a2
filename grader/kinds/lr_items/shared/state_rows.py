"""The form of the kinds whose answer is an automaton: a row for each state."""

from collections.abc import Collection, Mapping
from itertools import count

from grader.framework.widgets import Steps
from grader.kinds.lr_items.shared.base import ItemKind
from grader.notation.answers.transitions import StateRow, read_state_rows
from grader.notation.errors import Place

MAX_STATES = 300


class StateRows(ItemKind):
    def rows(self, answer: str, form: Steps) -> list[StateRow]:
        return read_state_rows(answer, form.headings, self.analysis, self.alphabet, self.item_reader)

    def place_name(self, place: Place) -> str:
        return f"Row {place.row}, {place.column}" if place.column else f"Row {place.row}"

    def labels(self, states: int, label_of: Mapping[int, str], used: Collection[str]) -> dict[int, str]:
        """The student's states come first, in their order. The others get numbers that are still free."""
        taken = [int(label) for label in used if label.isdecimal()]
        free = count(max(taken, default=self.analysis.convention.first_state - 1) + 1)
        return {**label_of, **{state: str(next(free)) for state in range(states) if state not in label_of}}
