"""Knuth's canonical collection of LR(k) item sets, as far as a verdict on the class needs it."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from grader.engine.bottom_up.items import START_ITEM, Item, Items
from grader.engine.grammars.grammar import Symbol
from grader.engine.grammars.trees import Form
from grader.engine.limits import LimitExceeded
from grader.engine.lookahead.lookaheads import Budget, Lookahead, LookaheadSets

MAX_STATES = 5_000

ItemSet = dict[Item, frozenset[Lookahead]]


class LRkClash(NamedTuple):
    lookahead: Lookahead
    item: Item  # wants to shift, or to reduce
    complete: Item  # wants to reduce


class LRkState(NamedTuple):
    prefix: Form  # a shortest one that leads here
    items: ItemSet
    transitions: dict[Symbol, int]
    clashes: list[LRkClash]  # one for each pair of items


class LRkCollection:
    def __init__(self, sets: LookaheadSets) -> None:
        self.items = items = Items(sets.analysis.augmented_rules, sets.analysis.sets)
        self._sets, self._budget = sets, Budget()
        self._first_from = cache(
            lambda item: sets.first_of(items.rule[item].body[items.dot[item] :], self._budget)
        )

    def states(self) -> Iterator[LRkState]:
        """Breadth first, so that a search for a conflict can stop early."""
        start: ItemSet = {START_ITEM: frozenset(self._sets.after_start)}
        pending: list[tuple[Form, ItemSet]] = [((), start)]
        numbers = {frozenset(start.items()): 0}
        for prefix, kernel in pending:
            closure = self._closure(kernel)
            moved: dict[Symbol, ItemSet] = {}
            for item, lookaheads in closure.items():
                if (symbol := self.items.next_symbol[item]) is not None:
                    moved.setdefault(symbol, {})[item + 1] = lookaheads
            transitions = {}
            for symbol, target in moved.items():
                transitions[symbol] = numbers.setdefault(frozenset(target.items()), len(pending))
                if transitions[symbol] == len(pending):
                    pending.append(((*prefix, symbol), target))
            if len(pending) > MAX_STATES:
                raise LimitExceeded("states", MAX_STATES)
            yield LRkState(prefix, closure, transitions, list(self._clashes(closure)))

    def _closure(self, kernel: ItemSet) -> ItemSet:
        """[A -> α . B β, u] adds [B -> . γ, v] for each v in FIRST(β u)."""
        closure, pending = dict(kernel), list(kernel.items())
        for item, fresh in pending:
            if (nonterminal := self.items.predicts[item]) is not None:
                lookaheads = frozenset(self._sets.join(self._first_from(item + 1), fresh, self._budget))
                self._budget.spend(len(self.items.initial[nonterminal]))
                for added in self.items.initial[nonterminal]:
                    if new := lookaheads - closure.get(added, frozenset()):
                        closure[added] = new.union(closure.get(added, ()))
                        pending.append((added, new))
        return closure

    def _clashes(self, closure: ItemSet) -> Iterator[LRkClash]:
        """An item with the dot before a nonterminal takes part in the shifts that it predicts. Those that
        shift a terminal themselves come first."""
        complete = [item for item in closure if self.items.next_symbol[item] is None]
        if not complete:
            return
        moving = [item for item in closure if self.items.next_symbol[item] is not None]
        moving.sort(key=lambda item: self.items.predicts[item] is not None)
        acts_on = {item: self._shifts_on(item, closure[item]) for item in moving}
        # What a nonterminal begins with may be shifted only later, after an empty rule has been reduced.
        shifted = frozenset().union(*(acts_on[item] for item in moving if self.items.predicts[item] is None))
        acts_on = {item: lookaheads & shifted for item, lookaheads in acts_on.items()}
        for reducing in complete:
            self._budget.spend(len(acts_on))
            for item, lookaheads in acts_on.items():
                if shared := lookaheads & closure[reducing]:
                    yield LRkClash(self._sets.ordered(shared)[0], item, reducing)
            acts_on[reducing] = closure[reducing]

    def _shifts_on(self, item: Item, lookaheads: frozenset[Lookahead]) -> frozenset[Lookahead]:
        sets, symbol = self._sets, self.items.rule[item].body[self.items.dot[item]]
        starts = [member for member in sets.first.get(symbol, [(symbol,)]) if member]
        rest = sets.join(self._first_from(item + 1), lookaheads, self._budget)
        return frozenset(sets.join(starts, rest, self._budget))
