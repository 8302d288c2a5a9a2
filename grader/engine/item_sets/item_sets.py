"""Item sets as a lecture writes them: every item of the closure, each with its lookaheads."""

from collections.abc import Mapping
from functools import cache

from grader.engine.analysis import Analysis
from grader.engine.bottom_up.automaton import Automaton, Method, State
from grader.engine.bottom_up.items import START_ITEM, Item
from grader.engine.digraph import propagate
from grader.engine.grammars.bitsets import Terminals, TerminalSet
from grader.engine.grammars.grammar import Symbol

Core = tuple[int, int]  # an LR(0) item: a rule's number, and the place of the dot
ItemSet = dict[Core, frozenset[Symbol]]  # lookaheads, which are empty in LR(0)
AnyItemSet = Mapping[Core, frozenset[Symbol]]

_Slot = tuple[State, Item | Symbol]  # a kernel item, or all the items that are predicted for a nonterminal


def has_lookaheads(method: Method) -> bool:
    return method in ("lalr1", "lr1")


def is_kernel(core: Core) -> bool:
    rule, dot = core
    return dot > 0 or rule == 0


def item_sets(analysis: Analysis, method: Method) -> list[ItemSet]:
    """For each of the engine's states, its kernel and then the items that the closure adds."""
    automaton = analysis.unsettled_table(method).automaton
    items = automaton.items
    lookaheads = _lookaheads(automaton, analysis.terminals) if has_lookaheads(method) else {}
    members = cache(lambda bits: frozenset(analysis.terminals.members(bits)))
    return [
        {
            (items.rule[item].number, items.dot[item]): members(
                lookaheads.get(_slot(automaton, state, item), 0)
            )
            for item in automaton.closure(state)
        }
        for state in range(len(automaton.kernels))
    ]


def _slot(automaton: Automaton, state: State, item: Item) -> _Slot:
    is_predicted = item != START_ITEM and automaton.items.dot[item] == 0
    return state, automaton.items.rule[item].head if is_predicted else item


def _lookaheads(automaton: Automaton, terminals: Terminals) -> dict[_Slot, TerminalSet]:
    """An item hands its lookaheads across its transition, and [A -> α • B β, a] gives B FIRST(β a)."""
    items = automaton.items
    direct: dict[_Slot, TerminalSet] = {(0, START_ITEM): terminals.bit[terminals.end]}
    inherits_from: dict[_Slot, list[_Slot]] = {}
    for state, transitions in enumerate(automaton.transitions):
        for item in automaton.closure(state):
            slot = _slot(automaton, state, item)
            direct.setdefault(slot, 0)
            if (symbol := items.next_symbol[item]) is not None:
                inherits_from.setdefault((transitions[symbol], item + 1), []).append(slot)
            if (predicted := items.predicts[item]) is not None:
                direct[state, predicted] = direct.get((state, predicted), 0) | items.beyond[item].terminals
                if items.beyond[item].nullable:
                    inherits_from.setdefault((state, predicted), []).append(slot)
    return propagate(direct, inherits_from)
