"""The strong LL(k) table, and the full one, which has a row for each context of a nonterminal."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from grader.engine.grammars.grammar import Rule, Symbol
from grader.engine.limits import LimitExceeded
from grader.engine.lookahead.lookaheads import Budget, Lookahead, LookaheadSets

MAX_ROWS = 2_000


class Row(NamedTuple):
    nonterminal: Symbol
    follow: tuple[Lookahead, ...] | None = None  # the local follow set, in order; None in a strong table


Cells = dict[Lookahead, list[Rule]]  # the filled ones. Two rules in one are a conflict.
Table = dict[Row, Cells]


def row_cells(sets: LookaheadSets, row: Row, budget: Budget) -> Cells:
    follow = sets.follow[row.nonterminal] if row.follow is None else row.follow
    cells: Cells = {}
    for rule in sets.grammar.rules_of[row.nonterminal]:
        for lookahead in sets.predict(rule, follow, budget):
            cells.setdefault(lookahead, []).append(rule)
    return {lookahead: cells[lookahead] for lookahead in sets.ordered(cells)}


def strong_table(sets: LookaheadSets) -> Table:
    budget = Budget()
    return {Row(name): row_cells(sets, Row(name), budget) for name in sets.grammar.nonterminals}


def rows_called(sets: LookaheadSets, row: Row, rule: Rule, budget: Budget) -> dict[int, Row]:
    """By position in the body. In the row of A and L, A -> α B β calls B with FIRST(β) filled up from L."""
    called = {}
    for position, symbol in enumerate(rule.body):
        if symbol in sets.first:
            follow = sets.join(sets.first_of(rule.body[position + 1 :], budget), row.follow or (), budget)
            called[position] = Row(symbol, tuple(sets.ordered(follow)))
    return called


def full_rows(sets: LookaheadSets) -> dict[Row, tuple[Row, Rule] | None]:
    """Each row with the row and rule that first call it. The start row comes first."""
    budget, pending = Budget(), [Row(sets.grammar.start, ((sets.end,),))]
    callers: dict[Row, tuple[Row, Rule] | None] = {pending[0]: None}
    for row in pending:
        for rule in sets.grammar.rules_of[row.nonterminal]:
            for called in rows_called(sets, row, rule, budget).values():
                if called not in callers:
                    callers[called] = (row, rule)
                    pending.append(called)
        if len(pending) > MAX_ROWS:
            raise LimitExceeded("rows", MAX_ROWS)
    return callers


def full_table(sets: LookaheadSets) -> Table:
    budget = Budget()
    return {row: row_cells(sets, row, budget) for row in full_rows(sets)}


def ll_table(sets: LookaheadSets, *, is_full: bool) -> Table:
    """The right table. For strong LL(1) it comes from the bit sets, which need no bound."""
    if is_full or sets.k > 1:
        return full_table(sets) if is_full else strong_table(sets)
    table: Table = {Row(name): {} for name in sets.grammar.nonterminals}
    for (name, terminal), rules in sets.analysis.ll1_table.items():
        table[Row(name)][terminal,] = rules
    return table


def conflicts(table: Mapping[Row, Mapping[Lookahead, Sequence[Rule]]]) -> Iterator[tuple[Row, Lookahead]]:
    return ((row, column) for row, cells in table.items() for column, rules in cells.items() if rules[1:])
