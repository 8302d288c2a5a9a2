"""Answers as a class writes them: made with mistaken constructions, in any numbering, and with slips."""

from random import Random
from typing import NamedTuple

from grader.engine.bottom_up.automaton import Automaton
from grader.engine.item_sets.table_variants import reducing_on, table_of, with_shallow_closures
from grader.engine.lookahead.llk import strong_table
from grader.engine.lookahead.lookaheads import LookaheadSets
from grader.framework.protocol import Kind, Reference
from grader.framework.widgets import Grid, Rows
from grader.kinds.lr_tables.lr_table import LRTable
from grader.kinds.top_down.ll_table import LLTable
from grader.kinds.top_down.shared import misconceptions
from grader.kinds.top_down.shared.lookahead_kind import LookaheadKind
from grader.kinds.top_down.shared.symbol_sets import SymbolSets

WHOLE_ROW, SLR_FOR_LALR, SHALLOW_CLOSURE = "whole-row", "slr-for-lalr", "shallow-closure"


class Understanding(NamedTuple):
    beliefs: frozenset[str]  # the codes of top-down misconceptions, and the names above
    carelessness: float  # the chance of a slip in a part, and of another after it


def answer(
    kind: Kind, reference: Reference, student: Understanding, numbering: Random, chance: Random
) -> str:
    """For tables, sets and verdicts. `numbering` orders the states, so that attempts can agree on it."""
    if isinstance(kind, LRTable):
        rows = _lr_rows(kind, student, numbering)
    elif isinstance(kind, SymbolSets):
        sets = kind.construct(_believed_sets(kind, student))
        rows = [[kind.notation.write_set(sets[subject])] for subject in kind.subjects]
    elif isinstance(kind, LLTable):
        rows = _ll_rows(kind, student)
    else:
        rows = kind.widget.to_rows(kind.solution(reference)) or []
        if chance.random() < student.carelessness * 0.7:
            row = chance.choice(rows)
            row[:] = "no" if row[0] == "yes" else "yes", ""
        return kind.widget.to_text(rows)
    if isinstance(kind.widget, Grid) and chance.random() < student.carelessness / 5:  # gave up halfway
        for row in rows[len(rows) // 2 :]:
            row[1:] = [""] * len(row[1:])
    while chance.random() < student.carelessness:
        if isinstance(kind, SymbolSets):
            _slip_in_a_set(rows, chance)
        else:
            _slip_in_a_table(rows, chance, has_states=isinstance(kind, LRTable))
    return kind.widget.to_text(rows)


def _believed_sets(kind: LookaheadKind, student: Understanding) -> LookaheadSets:
    mistaken = misconceptions.mistaken_sets(kind.sets)
    return next((sets for code, sets in mistaken if code in student.beliefs), kind.sets)


def _ll_rows(kind: LLTable, student: Understanding) -> Rows:
    assert isinstance(kind.widget, Grid)
    rows = []
    for row, cells in strong_table(_believed_sets(kind, student)).items():
        texts = {kind.notation.spell(at): "/".join(str(rule.number) for rule in cells[at]) for at in cells}
        rows.append([row.nonterminal, *(texts.get(column.key, "") for column in kind.widget.columns)])
    return rows


def _believed_automaton(kind: LRTable, student: Understanding) -> Automaton:
    analysis, method = kind.analysis, kind.method
    if SLR_FOR_LALR in student.beliefs and method == "lalr1":
        return analysis.table("slr1").automaton
    if SHALLOW_CLOSURE in student.beliefs:
        return with_shallow_closures(analysis, method)
    right = analysis.table(method).automaton
    if WHOLE_ROW in student.beliefs:
        return reducing_on(right, dict.fromkeys(analysis.grammar.nonterminals, analysis.terminals.all))
    return right


def _lr_rows(kind: LRTable, student: Understanding, numbering: Random) -> Rows:
    table = table_of(kind.analysis, kind.method, _believed_automaton(kind, student))
    first = numbering.choice((0, 0, 1))
    numbers = [first, *numbering.sample(range(first + 1, first + len(table)), len(table) - 1)]
    labels, layout = list(map(str, numbers)), kind.layout
    return [
        [labels[state], *layout.write(layout.row_of_actions(table.row(state)), labels)]
        for state in sorted(range(len(table)), key=numbers.__getitem__)
    ]


def _slip_in_a_set(rows: Rows, chance: Random) -> None:
    """The last member is forgotten, which is often ε or the end marker."""
    row = chance.choice(rows)
    if ", " in row[0]:
        row[0] = f"{row[0].rpartition(', ')[0]} }}"


def _slip_in_a_table(rows: Rows, chance: Random, *, has_states: bool) -> None:
    filled = [(row, at) for row in rows for at in range(1, len(row)) if row[at]]
    if not filled:
        return
    (row, at), luck = chance.choice(filled), chance.random()
    if has_states and luck < 0.15 and row is not rows[0]:
        rows.remove(row)
    elif has_states and luck < 0.6 and row[at].removeprefix("s").isdecimal():
        row[at] = "s" * row[at].startswith("s") + chance.choice(rows)[0]
    elif not has_states and luck < 0.3 and at > 1:
        row[at - 1], row[at] = row[at], row[at - 1]
    else:
        row[at] = ""
