"""FIRST_k and FOLLOW_k as fixed points over all rules, with the reason for each member.

A member of FIRST that is shorter than k is a whole string. One of FOLLOW ends in a single end marker.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import count
from typing import NamedTuple

from grader.engine.analysis import Analysis
from grader.engine.grammars.grammar import Rule, Symbol
from grader.engine.limits import LimitExceeded

MAX_K = 3
MAX_STEPS = 1_000_000  # for one construction

Lookahead = tuple[Symbol, ...]
Parts = tuple[Lookahead, ...]  # a member of FIRST for each symbol of a string, as far as they are needed
SetsByName = Mapping[Symbol, Collection[Lookahead]]


class Budget:
    def __init__(self) -> None:
        self._left = MAX_STEPS

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            raise LimitExceeded("steps on lookahead sets", MAX_STEPS)


class FirstReason(NamedTuple):
    round: int
    rule: Rule
    parts: Parts


class FollowReason(NamedTuple):
    round: int
    rule: Rule
    position: int
    parts: Parts  # for the rest of the body
    inherited: Lookahead | None  # the member of FOLLOW of the head that fills it up


class LookaheadSets:
    """`first` and `follow` may be anyone's sets. What is not given is built from what is."""

    def __init__(
        self, analysis: Analysis, k: int, first: SetsByName | None = None, follow: SetsByName | None = None
    ) -> None:
        self.analysis, self.grammar, self.k = analysis, analysis.grammar, k
        self.end = analysis.terminals.end
        self._given_first, self._given_follow = first, follow
        self._rank = {name: rank for rank, name in enumerate(analysis.terminals.names)}

    @cached_property
    def first(self) -> SetsByName:
        return self.first_reasons if self._given_first is None else self._in_order(self._given_first)

    @cached_property
    def follow(self) -> SetsByName:
        return self.follow_reasons if self._given_follow is None else self._in_order(self._given_follow)

    @property
    def after_start(self) -> list[Lookahead]:
        return [(self.end,)]

    def is_closed(self, lookahead: Lookahead) -> bool:
        """Whether nothing that comes after it can change it."""
        return len(lookahead) == self.k or lookahead[-1:] == (self.end,)

    def ordered(self, members: Iterable[Lookahead]) -> list[Lookahead]:
        """By the written order of the terminals, with ε last."""
        return sorted(
            members, key=lambda member: (not member, [self._rank.get(name, -1) for name in member], member)
        )

    def join(
        self, left: Collection[Lookahead], right: Collection[Lookahead], budget: Budget
    ) -> dict[Lookahead, tuple[Lookahead, Lookahead | None]]:
        """Concatenation cut to k symbols. Each result comes with a pair that makes it."""
        joined: dict[Lookahead, tuple[Lookahead, Lookahead | None]] = {}
        cut_to: dict[int, dict[Lookahead, Lookahead]] = {}
        budget.spend(1 + len(left))
        for start in left:
            if self.is_closed(start):
                joined.setdefault(start, (start, None))
                continue
            if (room := self.k - len(start)) not in cut_to:
                budget.spend(len(right))
                cut_to[room] = {}
                for rest in right:
                    cut_to[room].setdefault(rest[:room], rest)
            budget.spend(len(cut_to[room]))
            for cut, rest in cut_to[room].items():
                joined.setdefault(start + cut, (start, rest))
        return joined

    def first_of(
        self, symbols: Sequence[Symbol], budget: Budget, first: SetsByName | None = None
    ) -> dict[Lookahead, Parts]:
        first = self.first if first is None else first
        found: dict[Lookahead, Parts] = {(): ()}
        for symbol in symbols:
            if all(map(self.is_closed, found)):
                break
            joined = self.join(found, first.get(symbol, [(symbol,)]), budget)
            found = {
                member: found[start] if rest is None else (*found[start], rest)
                for member, (start, rest) in joined.items()
            }
        return found

    def predict(self, rule: Rule, follow: Collection[Lookahead], budget: Budget) -> Collection[Lookahead]:
        """Lookaheads that select `rule`: FIRST of its body, filled up from what follows its head."""
        return self.join(self.first_of(rule.body, budget), follow, budget)

    @cached_property
    def first_reasons(self) -> dict[Symbol, dict[Lookahead, FirstReason]]:
        """Each round goes through the rules in order, and uses all that has been found so far."""
        budget = Budget()
        sets: dict[Symbol, dict[Lookahead, FirstReason]] = {name: {} for name in self.grammar.nonterminals}
        for number in count(1):
            size = sum(map(len, sets.values()))
            for rule in self.grammar.rules:
                for member, parts in self.first_of(rule.body, budget, sets).items():
                    if member not in sets[rule.head]:
                        sets[rule.head][member] = FirstReason(number, rule, parts)
            if size == sum(map(len, sets.values())):
                break
        return sets

    @cached_property
    def follow_reasons(self) -> dict[Symbol, dict[Lookahead, FollowReason | None]]:
        """For each A -> α B β, FOLLOW(B) holds FIRST(β), filled up from FOLLOW(A). What follows the start
        symbol from the outset has no reason."""
        budget = Budget()
        sets: dict[Symbol, dict[Lookahead, FollowReason | None]] = {
            name: {} for name in self.grammar.nonterminals
        }
        sets[self.grammar.start] = dict.fromkeys(self.after_start)
        uses = [
            (symbol, rule, position, self.first_of(rule.body[position + 1 :], budget))
            for rule in self.grammar.rules
            for position, symbol in enumerate(rule.body)
            if symbol in sets
        ]
        for number in count(1):
            size = sum(map(len, sets.values()))
            for symbol, rule, position, rest in uses:
                for member, (start, inherited) in self.join(rest, sets[rule.head], budget).items():
                    if member not in sets[symbol]:
                        sets[symbol][member] = FollowReason(number, rule, position, rest[start], inherited)
            if size == sum(map(len, sets.values())):
                break
        return sets

    def _in_order(self, sets: SetsByName) -> SetsByName:
        return {name: self.ordered(sets.get(name, ())) for name in self.grammar.nonterminals}


def lookahead_sets(analysis: Analysis, k: int) -> LookaheadSets:
    """The right sets. For k = 1 they come from the bit sets, which need no bound."""
    if k > 1:
        return LookaheadSets(analysis, k)
    sets, names = analysis.sets, analysis.grammar.nonterminals

    def members(bits: int) -> list[Lookahead]:
        return [(terminal,) for terminal in sets.terminals.members(bits)]

    first = {name: members(sets.first[name]) + [()] * (name in sets.nullable) for name in names}
    return LookaheadSets(analysis, 1, first, {name: members(sets.follow[name]) for name in names})
