"""A part's solution as a table, on which a class's errors are counted whatever each student called the rows."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from grader.framework.findings import Outcome
from grader.framework.widgets import Label


class ReferenceRow(NamedTuple):
    label: str
    cells: dict[str, str]  # the filled ones, by column key
    prefix: str = ""  # that leads to an LR state, by which any numbering knows it


class TableError(NamedTuple):
    row: int | None = None  # its position; None for a row that the reference lacks
    column: str | None = None  # None where the whole row is missing


class ReferenceTable(ABC):
    corner = ""
    needs_labels = False  # the student's, by the engine's state
    columns: list[Label]
    rows: list[ReferenceRow]

    @abstractmethod
    def errors(self, outcome: Outcome, labels: Mapping[int, str], answer: str) -> Iterator[TableError]:
        """The errors of one answer. What follows correctly from an earlier mistake is none."""

    def missing(self, row: int) -> Iterator[TableError]:
        """A missing row loses each of its entries."""
        yield TableError(row)
        yield from (TableError(row, column) for column in self.rows[row].cells)
