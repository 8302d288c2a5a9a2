"""Right-linear and left-linear grammars as finite automata, whose equivalence is decidable."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from grader.engine.grammars.grammar import Grammar, Rule, Symbol
from grader.engine.grammars.trees import Form
from grader.engine.limits import LimitExceeded

MAX_STEPS = 400_000

_OUTSIDE = ()  # the state that stands for no nonterminal
_States = frozenset[Hashable]


class Dfa(NamedTuple):
    """A missing move rejects."""

    states: tuple[str, ...]  # the first is the start
    accepting: tuple[str, ...]
    moves: dict[tuple[str, Symbol], str]

    @property
    def alphabet(self) -> tuple[Symbol, ...]:
        return tuple(dict.fromkeys(symbol for _, symbol in self.moves))


class Nfa:
    def __init__(self, start: Hashable, final: Hashable) -> None:
        self.start, self.final = start, final
        self._moves: dict[tuple[Hashable, Symbol | None], list[Hashable]] = {}

    def add_path(self, source: Hashable, rule: Rule, terminals: Form, target: Hashable) -> None:
        for position, terminal in enumerate(terminals):
            self._moves.setdefault((source, terminal), []).append(source := (rule.number, position))
        self._moves.setdefault((source, None), []).append(target)

    def closure(self, states: Iterable[Hashable]) -> _States:
        found = set(states)
        pending = list(found)
        while pending:
            new = set(self._moves.get((pending.pop(), None), ())) - found
            found |= new
            pending += new
        return frozenset(found)

    def after(self, states: _States, terminal: Symbol) -> _States:
        return self.closure(target for state in states for target in self._moves.get((state, terminal), ()))


def not_right_linear(grammar: Grammar) -> list[Rule]:
    """The rules with a nonterminal before the end of the body."""
    return [rule for rule in grammar.rules if any(symbol in grammar.rules_of for symbol in rule.body[:-1])]


def nfa_of(grammar: Grammar) -> Nfa | None:
    """None unless the grammar is right-linear or left-linear."""
    heads = grammar.rules_of
    if not not_right_linear(grammar):
        nfa = Nfa(grammar.start, _OUTSIDE)
        for rule in grammar.rules:
            if rule.body and rule.body[-1] in heads:
                nfa.add_path(rule.head, rule, rule.body[:-1], rule.body[-1])
            else:
                nfa.add_path(rule.head, rule, rule.body, _OUTSIDE)
        return nfa
    if any(symbol in heads for rule in grammar.rules for symbol in rule.body[1:]):
        return None
    nfa = Nfa(_OUTSIDE, grammar.start)
    for rule in grammar.rules:
        if rule.body and rule.body[0] in heads:
            nfa.add_path(rule.body[0], rule, rule.body[1:], rule.head)
        else:
            nfa.add_path(_OUTSIDE, rule, rule.body, rule.head)
    return nfa


def shortest_difference(one: Nfa, other: Nfa, terminals: Iterable[Symbol]) -> tuple[Form, bool] | None:
    """A shortest string that just one of them accepts, and whether that is `one`."""
    alphabet = sorted(terminals)
    start = one.closure([one.start]), other.closure([other.start])
    reached_by: dict[tuple[_States, _States], Form] = {start: ()}
    pending = [start]
    steps = 0
    for pair in pending:
        left, right = pair
        if (one.final in left) != (other.final in right):
            return reached_by[pair], one.final in left
        steps += (1 + len(left) + len(right)) * len(alphabet)
        if steps > MAX_STEPS:
            raise LimitExceeded("automaton steps", MAX_STEPS)
        for terminal in alphabet:
            following = one.after(left, terminal), other.after(right, terminal)
            if following not in reached_by:
                reached_by[following] = (*reached_by[pair], terminal)
                pending.append(following)
    return None
