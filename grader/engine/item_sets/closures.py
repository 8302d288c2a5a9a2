"""Closure and goto on any set of items, step by step, and with the mistakes that students make in them."""

from collections.abc import Collection, Iterable, Iterator
from typing import Literal, NamedTuple

from grader.engine.analysis import Analysis
from grader.engine.grammars.grammar import Symbol
from grader.engine.item_sets.item_sets import AnyItemSet, Core, ItemSet

Mistake = Literal["one-round", "no-closure", "copied-lookaheads", "follow-lookaheads"]


class LRItem(NamedTuple):
    rule: int
    dot: int
    lookahead: Symbol = ""  # none in LR(0)

    @property
    def core(self) -> Core:
        return self.rule, self.dot

    def moved(self, steps: int) -> "LRItem":
        return LRItem(self.rule, self.dot + steps, self.lookahead)


class States(NamedTuple):
    """An automaton written out. Both lists are by state, and state 0 is the start."""

    items: list[list[LRItem]]
    transitions: list[dict[Symbol, int]]


def spread(items: AnyItemSet) -> list[LRItem]:
    """One item for each lookahead."""
    return [LRItem(*core, each) for core, lookaheads in items.items() for each in sorted(lookaheads) or [""]]


def gathered(items: Iterable[LRItem]) -> ItemSet:
    lookaheads: dict[Core, set[Symbol]] = {}
    for item in items:
        lookaheads.setdefault(item.core, set()).add(item.lookahead)
    return {core: frozenset(members - {""}) for core, members in lookaheads.items()}


class Closures:
    """Items with a lookahead are closed as in LR(1), and the others as in LR(0)."""

    def __init__(self, analysis: Analysis, mistake: Mistake | None = None) -> None:
        self._analysis = analysis
        self._rules = analysis.augmented_rules
        self._mistake = mistake

    def next_symbol(self, item: LRItem) -> Symbol | None:
        body = self._rules[item.rule].body
        return body[item.dot] if item.dot < len(body) else None

    def beyond(self, item: LRItem) -> tuple[Symbol, ...]:
        """The β of A -> α • B β."""
        return self._rules[item.rule].body[item.dot + 1 :]

    def rounds(self, kernel: Collection[LRItem]) -> Iterator[dict[LRItem, LRItem]]:
        """The items that each round adds, each with the item that calls for it."""
        found, latest = set(kernel), list(kernel)
        while self._mistake != "no-closure":
            added: dict[LRItem, LRItem] = {}
            for cause in latest:
                for item in self._predicted(cause):
                    if item not in found:
                        found.add(item)
                        added[item] = cause
            if added:
                yield added
            if not added or self._mistake == "one-round":
                return
            latest = list(added)

    def causes(self, kernel: Collection[LRItem]) -> dict[LRItem, LRItem]:
        return {item: cause for added in self.rounds(kernel) for item, cause in added.items()}

    def closure(self, kernel: Collection[LRItem]) -> list[LRItem]:
        return [*kernel, *self.causes(kernel)]

    def moves(self, items: Iterable[LRItem]) -> dict[Symbol, list[LRItem]]:
        """The kernel of goto for each symbol that stands after a dot."""
        kernels: dict[Symbol, list[LRItem]] = {}
        for item in items:
            if (symbol := self.next_symbol(item)) is not None:
                kernels.setdefault(symbol, []).append(item.moved(1))
        return kernels

    def goto(self, items: Iterable[LRItem], symbol: Symbol) -> list[LRItem]:
        return self.closure(self.moves(items).get(symbol, []))

    def collection(self, start: LRItem, limit: int, *, merges: bool = False) -> States | None:
        """All the sets that goto reaches, or None if over `limit`. With `merges`, one set for each core."""
        kernels = [{start: None}]
        state_of: dict[frozenset[Core | LRItem], int] = {}
        states = States([[]], [{}])
        pending = {0: None}
        while pending:
            del pending[state := next(iter(pending))]
            states.items[state] = self.closure(kernels[state])
            for symbol, kernel in self.moves(states.items[state]).items():
                name = frozenset(item.core if merges else item for item in kernel)
                if (target := state_of.setdefault(name, len(kernels))) == len(kernels):
                    kernels.append({})
                    states.items.append([])
                    states.transitions.append({})
                states.transitions[state][symbol] = target
                if not kernels[target].keys() >= set(kernel):
                    kernels[target] |= dict.fromkeys(kernel)
                    pending[target] = None
            if len(kernels) > limit:
                return None
        return states

    def _predicted(self, item: LRItem) -> Iterator[LRItem]:
        if rules := self._analysis.grammar.rules_of.get(self.next_symbol(item) or ""):
            lookaheads = self._lookaheads(item, rules[0].head)
            yield from (LRItem(rule.number, 0, lookahead) for rule in rules for lookahead in lookaheads)

    def _lookaheads(self, item: LRItem, predicted: Symbol) -> tuple[Symbol, ...]:
        """[A -> α • B β, a] gives each rule of B the lookaheads FIRST(β a)."""
        sets = self._analysis.sets
        if not item.lookahead or self._mistake == "copied-lookaheads":
            return (item.lookahead,)
        if self._mistake == "follow-lookaheads":
            return sets.terminals.members(sets.follow[predicted])
        terminals, nullable = sets.beginnings(self.beyond(item))[0]
        return sets.terminals.members(terminals) + (item.lookahead,) * nullable


def start_item(analysis: Analysis, *, with_lookahead: bool) -> LRItem:
    return LRItem(0, 0, analysis.terminals.end if with_lookahead else "")


def possible_mistakes(*, with_lookaheads: bool) -> tuple[Mistake, ...]:
    of_lookaheads: tuple[Mistake, ...] = ("copied-lookaheads", "follow-lookaheads")
    return ("one-round", "no-closure", *(of_lookaheads if with_lookaheads else ()))


def mistaken_closures(analysis: Analysis, kernel: Collection[LRItem]) -> dict[Mistake, list[LRItem]]:
    mistakes = possible_mistakes(with_lookaheads=any(item.lookahead for item in kernel))
    return {mistake: Closures(analysis, mistake).closure(kernel) for mistake in mistakes}
