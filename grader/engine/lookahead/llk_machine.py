"""Runs anyone's LL(k) table as a machine that is handed one terminal at a time."""

from collections.abc import Iterator
from typing import Any

from grader.engine.grammars.grammar import Rule, Symbol
from grader.engine.lookahead.llk import Row, Table, rows_called
from grader.engine.lookahead.lookaheads import Budget, Lookahead, LookaheadSets
from grader.engine.parsers.machines import LLMachine, Move

_JOINT = "\0"  # in no symbol


class BufferedLLMachine:
    """The bottom entry of its stack holds the terminals that it has seen, but not yet matched."""

    def __init__(self, sets: LookaheadSets, table: Table, start: Row) -> None:
        self._k, self._end, self._terminals = sets.k, sets.end, sets.analysis.terminals.bit
        budget = Budget()

        def linked(row: Row, rule: Rule) -> Rule:
            """In a full table, each nonterminal of a body stands for the row that it calls."""
            called = {} if row.follow is None else rows_called(sets, row, rule, budget)
            body = (_name(called[at]) if at in called else symbol for at, symbol in enumerate(rule.body))
            return rule._replace(body=tuple(body))

        entries: dict[tuple[Symbol, Symbol], list[Rule]] = {}
        for row, cells in table.items():
            name = _name(row)
            links = {rule: linked(row, rule) for rule in {rule for rules in cells.values() for rule in rules}}
            for column, rules in cells.items():
                entries[name, _JOINT.join(column)] = [links[rule] for rule in rules]
        self._machine = LLMachine(entries, _name(start), sets.end)
        self.initial: tuple[Any, ...] = ((), *self._machine.initial)
        self.reach = self._machine.reach * sets.k  # at the end of the input, it works off the whole buffer

    def moves(self, stack: tuple[Any, ...], lookahead: Symbol) -> Iterator[tuple[Move, tuple[Any, ...]]]:
        buffer, symbols = stack[0], stack[1:]
        window: Lookahead = (*buffer, lookahead)
        is_at_end = lookahead == self._end
        if len(window) < self._k and not is_at_end:
            yield Move("match"), (window, *symbols)
            return
        expands = symbols and symbols[-1] not in self._terminals
        for move, after in self._machine.moves(symbols, _JOINT.join(window) if expands else window[0]):
            unmatched = (buffer if is_at_end else window)[1:] if move.consumes else buffer
            yield move, (unmatched, *after)


def _name(row: Row) -> Symbol:
    return row.nonterminal if row.follow is None else f"{row.nonterminal}{_JOINT}{row.follow}"
