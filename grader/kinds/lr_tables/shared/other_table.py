"""A table that a student may have been after in place of the right one."""

from collections import Counter
from collections.abc import Mapping
from functools import cached_property

from grader.engine.matching import Row
from grader.kinds.lr_tables.shared.alignment import by_labels, closest
from grader.kinds.lr_tables.shared.answer import AnswerTable
from grader.kinds.lr_tables.shared.comparison import Comparison, Loss

Contents = Counter[tuple[str, tuple[str, ...]]]  # how often each column has each content


class Rival:
    """`counterpart` is its state for each of the reference's that it has."""

    def __init__(self, spellings: list[list[Row]], counterpart: Mapping[int, int]) -> None:
        self.spellings, self.counterpart = spellings, counterpart

    def fewest_losses(self, given: Contents) -> int:
        """A bound that needs no matching."""
        return min(
            max(given.total(), expected.total())
            - sum([min(given[key], expected[key]) for key in given.keys() & expected])
            for expected in self._contents
        )

    @cached_property
    def _contents(self) -> list[Contents]:
        return [contents(rows) for rows in self.spellings]

    def compare(self, answer: AnswerTable, label_of: Mapping[int, str]) -> Comparison:
        """`label_of` is by its own states, and breaks ties."""
        best = closest([answer], self.spellings)
        labelled = by_labels(best, label_of)
        return labelled if labelled and labelled.lost <= best.lost else best

    def labels_in(self, comparison: Comparison) -> dict[int, str]:
        """The rows that stand for its states in a comparison with the reference."""
        return {
            self.counterpart[state]: label
            for state, label in comparison.label_of.items()
            if state in self.counterpart
        }

    def explains(self, comparison: Comparison, loss: Loss) -> bool:
        """Whether the student has this cell as the rival has it. `comparison` is with the rival."""
        if loss.row is not None:
            return comparison.agrees(loss.row, comparison.state_of(loss.row), loss.column)
        if loss.state is None or (state := self.counterpart.get(loss.state)) is None:
            return True
        return comparison.agrees(comparison.row_of.get(state), state, loss.column)


def contents(rows: list[Row]) -> Contents:
    return Counter([(column, cell.content) for row in rows for column, cell in row.items()])
