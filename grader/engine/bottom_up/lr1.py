"""Knuth's canonical collection of LR(1) item sets.

A state is an LR(0) core with a lookahead set for each kernel item. How lookaheads flow through a core's
closure does not depend on what they are, so it is worked out once for each core.
"""

from collections.abc import Callable
from copy import copy
from functools import cache
from operator import itemgetter
from typing import NamedTuple

from grader.engine.bottom_up.automaton import Automaton, State
from grader.engine.bottom_up.items import Item, Items
from grader.engine.bottom_up.lr0 import lr0_automaton
from grader.engine.digraph import propagate
from grader.engine.grammars.bitsets import Terminals, TerminalSet, positions
from grader.engine.grammars.grammar import Symbol
from grader.engine.limits import Allowance, LookaheadBudget, check_automaton_size

Lookaheads = tuple[TerminalSet, ...]
# Where an item's lookaheads come from: terminals in the low bits, inherited kernel items above them.
Source = int
Seeds = tuple[tuple[Symbol, Source], ...]

_STEPS_OF_A_MOVE = 10  # in a core's flow, by its time and memory


class Flow(NamedTuple):
    """A state's slots are its kernel's lookaheads, followed by the `derived` sets."""

    derived: list[tuple[TerminalSet, list[int]]]  # terminals, and the kernel slots joined to them
    moves: list[tuple[Symbol, State, Callable[[Lookaheads], Lookaheads]]]  # picks the target core's slots
    reductions: list[tuple[int, int]]  # rule number and slot
    steps: int  # what each state with this core costs


def lr1_automaton(lr0: Automaton, terminals: Terminals, allowance: Allowance) -> Automaton:
    cores = _cores(lr0, terminals, allowance)
    budget = LookaheadBudget(len(terminals.names), allowance)
    flows = _flows(cores, len(terminals.names), budget)
    states: list[tuple[State, Lookaheads]] = [(0, (terminals.bit[terminals.end],))]
    states_of_core: list[dict[Lookaheads, State]] = [{} for _ in flows]
    automaton = Automaton(cores.items, [], [], [])
    transition_count = 0
    for core, lookaheads in states:
        flow = flows[core]
        budget.spend(flow.steps)
        derived_sets = []
        for derived, inherited in flow.derived:
            for slot in inherited:
                derived |= lookaheads[slot]
            derived_sets.append(derived)
        slots = (*lookaheads, *derived_sets)
        transitions = {}
        for symbol, target_core, pick in flow.moves:
            picked = pick(slots)
            if (target := states_of_core[target_core].get(picked)) is None:
                target = states_of_core[target_core][picked] = len(states)
                states.append((target_core, picked))
            transitions[symbol] = target
        automaton.kernels.append(cores.kernels[core])
        automaton.transitions.append(transitions)
        automaton.reductions.append({rule: slots[slot] for rule, slot in flow.reductions})
        transition_count += len(transitions)
        check_automaton_size(len(states), transition_count)
    return automaton


def _cores(lr0: Automaton, terminals: Terminals, allowance: Allowance) -> Automaton:
    """The LR(0) automaton, unless an unproductive symbol leaves some prediction without any lookahead."""
    items = copy(lr0.items)
    items.predicts = [
        symbol if beyond.terminals or beyond.nullable else None
        for symbol, beyond in zip(items.predicts, items.beyond, strict=True)
    ]
    return lr0 if items.predicts == lr0.items.predicts else lr0_automaton(items, terminals.all, allowance)


def _flows(cores: Automaton, width: int, budget: LookaheadBudget) -> list[Flow]:
    items = cores.items
    close = cache(lambda seeds: _close(items, seeds))
    flows = []
    for kernel, transitions in zip(cores.kernels, cores.transitions, strict=True):
        own = {item: 1 << (width + slot) for slot, item in enumerate(kernel)}
        seeds = tuple(
            (symbol, items.beyond[item].terminals | (source if items.beyond[item].nullable else 0))
            for item, source in own.items()
            if (symbol := items.predicts[item]) is not None
        )
        sources = own | close(seeds)
        slot_of = {source: slot for slot, source in enumerate(dict.fromkeys(sources.values()))}
        # A source has a bit for each kernel item, and each of its bits is listed.
        joins = sum([(source >> width).bit_count() for source in slot_of])
        budget.spend(
            len(slot_of) * (budget.new_set + len(kernel) // 200) + joins + _STEPS_OF_A_MOVE * len(transitions)
        )
        derived = [
            (source & ((1 << width) - 1), list(positions(source >> width)))
            for source in list(slot_of)[len(kernel) :]
        ]
        moves = [
            (symbol, target, _picker(*[slot_of[sources[item - 1]] for item in cores.kernels[target]]))
            for symbol, target in transitions.items()
        ]
        reductions = [
            (items.rule[item].number, slot_of[source])
            for item, source in sources.items()
            if items.next_symbol[item] is None
        ]
        steps = len(sources) + joins + budget.reduction * len(reductions) + budget.new_set * len(derived)
        flows.append(Flow(derived, moves, reductions, steps))
    return flows


def _close(items: Items, seeds: Seeds) -> dict[Item, Source]:
    """[A -> α • B β, a] gives each rule of B the lookaheads FIRST(β a)."""
    added = items.expand(dict(seeds))
    direct = {items.rule[item].head: 0 for item in added}
    for nonterminal, source in seeds:
        direct[nonterminal] |= source
    inherits_from: dict[Symbol, list[Symbol]] = {}
    for item in added:
        if (symbol := items.predicts[item]) is not None:
            direct[symbol] |= items.beyond[item].terminals
            if items.beyond[item].nullable:
                inherits_from.setdefault(symbol, []).append(items.rule[item].head)
    sources = propagate(direct, inherits_from)
    return {item: sources[items.rule[item].head] for item in added}


def _picker(*slots: int) -> Callable[[Lookaheads], Lookaheads]:
    # itemgetter with one index would give the bare value, not a tuple.
    return itemgetter(*slots) if len(slots) > 1 else itemgetter(slice(slots[0], slots[0] + 1))
