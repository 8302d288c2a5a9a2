"""Reference tables, and where on them a student's errors lie, whatever the student called the rows."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from courses.summaries.marks import CELL, EXTRA_ROW, MISSING_ROW, cell_key
from grader.engine.lookahead.llk import ll_table
from grader.framework.findings import Outcome
from grader.framework.protocol import Kind, Reference
from grader.framework.topics import MISCONCEPTION
from grader.framework.widgets import Grid, Label
from grader.kinds.lr_tables.lr_table import LRTable
from grader.kinds.top_down.ll_table import LLTable
from grader.kinds.top_down.shared.symbol_sets import SymbolSets
from grader.kinds.top_down.shared.table_form import TableForm
from grader.kinds.top_down.shared.table_marking import match_rows
from grader.notation.printing import write_rule, write_symbols

Error = tuple[str, str]  # what a mark is, and its key


class Row(NamedTuple):
    label: str
    cells: dict[str, str]  # the filled ones, by column key
    prefix: str = ""  # that leads to an LR state, by which any numbering knows it


class Table(ABC):
    corner = ""
    needs_labels = False
    columns: list[Label]
    rows: list[Row]

    @abstractmethod
    def errors(self, outcome: Outcome, labels: Mapping[int, str], answer: str) -> Iterator[Error]:
        """What follows correctly from an earlier mistake is no error."""

    def _missing(self, row: int) -> Iterator[Error]:
        """The student has lost each of its entries."""
        yield MISSING_ROW, str(row)
        yield from ((CELL, cell_key(row, column)) for column in self.rows[row].cells)


class _LR(Table):
    corner = "state"
    needs_labels = True

    def __init__(self, kind: LRTable, reference: Reference) -> None:
        self.columns = list(kind.widget.columns)
        solved = kind.widget.to_rows(kind.solution(reference)) or []
        self.rows = [
            Row(
                label,
                {column.key: text for column, text in zip(self.columns, texts, strict=True) if text},
                write_symbols(state["prefix"]),
            )
            for (label, *texts), state in zip(solved, reference["states"], strict=True)
        ]

    def errors(self, outcome: Outcome, labels: Mapping[int, str], answer: str) -> Iterator[Error]:
        state_of = {label: state for state, label in labels.items()}
        wrong = {*outcome.wrong, *(finding.place for finding in outcome.findings)}
        for label, column in filter(any, wrong):
            if label not in state_of:
                yield EXTRA_ROW, ""
            elif column:
                yield CELL, cell_key(state_of[label], column)
        # A misconception stands in for the findings of the rows that it loses.
        is_explained = any(finding.code.startswith(MISCONCEPTION) for finding in outcome.findings)
        written = {place.row for place in (*wrong, *outcome.right, *outcome.carried) if place.column}
        reported = {
            each.params["prefix"]
            for each in outcome.findings
            if each.code in ("missing-state", "missing-row")
        }
        for state, row in enumerate(self.rows):
            if row.prefix in reported or (is_explained and row.cells and labels.get(state) not in written):
                yield from self._missing(state)


class _LL(Table):
    """The answer is read again, since a list's marks lie on its lines and a full table's on its own row names."""

    def __init__(self, kind: LLTable) -> None:
        self._kind, self._table = kind, ll_table(kind.sets, is_full=kind.is_full)
        self._form = TableForm(kind.sets, kind.notation, kind.rule_reader, is_full=kind.is_full)
        spell = kind.notation.spell
        filled = kind.sets.ordered({column for cells in self._table.values() for column in cells})
        self.columns = (
            list(kind.widget.columns)
            if isinstance(kind.widget, Grid)
            else [Label(name, name) for name in map(spell, filled)]
        )
        self.rows = [
            Row(
                kind.notation.write_row(row),
                {spell(column): "\n".join(map(write_rule, rules)) for column, rules in cells.items()},
            )
            for row, cells in self._table.items()
        ]

    def errors(self, outcome: Outcome, labels: Mapping[int, str], answer: str) -> Iterator[Error]:
        written = self._form.read(answer)
        matched, carried = match_rows(written, self._table), set(outcome.carried)
        if any(finding.code == "extra-row" for finding in outcome.findings):
            yield EXTRA_ROW, ""
        lacking = {finding.params.get("called") for finding in outcome.findings}
        for position, (row, cells) in enumerate(self._table.items()):
            own = written[matched[row]] if row in matched else None
            if self.rows[position].label in lacking:  # a row under a wrong follow set too
                yield from [(MISSING_ROW, str(position))] if own else self._missing(position)
            if own is None and self._kind.is_full:
                continue
            given = own.entries if own else {}
            for column in {*given, *cells}:
                is_right = given.get(column, []) == [rule.number for rule in cells.get(column, ())]
                if not is_right and not carried.issuperset(self._form.places(row, own, column)):
                    yield CELL, cell_key(position, self._kind.notation.spell(column))


class _Sets(Table):
    def __init__(self, kind: SymbolSets, reference: Reference) -> None:
        self.columns = [Label("set", kind.name)]
        self.rows = [
            Row(subject, {"set": kind.notation.write_set(map(tuple, reference["sets"][subject]))})
            for subject in kind.subjects
        ]

    def errors(self, outcome: Outcome, labels: Mapping[int, str], answer: str) -> Iterator[Error]:
        wrong = {place.row for place in outcome.wrong}
        return ((CELL, cell_key(at, "set")) for at, row in enumerate(self.rows) if row.label in wrong)


def has_table(kind: Kind) -> bool:
    return isinstance(kind, LRTable | LLTable | SymbolSets)


def reference_table(kind: Kind, reference: Reference) -> Table:
    if isinstance(kind, LRTable):
        return _LR(kind, reference)
    if isinstance(kind, LLTable):
        return _LL(kind)
    assert isinstance(kind, SymbolSets)
    return _Sets(kind, reference)
