"""Useless symbols, cycles, left recursion and repeated rules. They are reported, never dropped."""

from collections import Counter
from collections.abc import Collection, Iterable
from typing import NamedTuple

from grader.engine.digraph import on_cycles
from grader.engine.grammars.grammar import Grammar, Rule, Symbol
from grader.engine.grammars.sets import deriving_only, left_corners


class Defects(NamedTuple):
    unproductive: tuple[Symbol, ...]  # derive no string of terminals
    unreachable: tuple[Symbol, ...]  # productive, but in no derivation of a sentence
    cyclic: tuple[Symbol, ...]  # A ⇒+ A
    left_recursive: tuple[Symbol, ...]  # A ⇒+ A α
    repeated: tuple[Rule, ...]

    @property
    def useless(self) -> tuple[Symbol, ...]:
        return self.unproductive + self.unreachable


def find_defects(grammar: Grammar, nullable: Collection[Symbol]) -> Defects:
    def in_written_order(symbols: Collection[Symbol]) -> tuple[Symbol, ...]:
        return tuple(symbol for symbol in grammar.nonterminals if symbol in symbols)

    productive = deriving_only(grammar, grammar.terminals)
    unproductive = set(grammar.nonterminals) - productive
    units = {
        head: [symbol for rule in rules for symbol in _left_alone(rule, nullable)]
        for head, rules in grammar.rules_of.items()
    }
    copies = Counter((rule.head, rule.body) for rule in grammar.rules)
    return Defects(
        unproductive=in_written_order(unproductive),
        unreachable=in_written_order(productive - _reachable(grammar, avoiding=unproductive)),
        cyclic=in_written_order(on_cycles(units)),
        left_recursive=in_written_order(on_cycles(left_corners(grammar, nullable))),
        repeated=tuple(rule for rule in grammar.rules if copies[rule.head, rule.body] > 1),
    )


def _reachable(grammar: Grammar, avoiding: set[Symbol]) -> set[Symbol]:
    reached = {grammar.start}
    pending = [grammar.start]
    while pending:
        for rule in grammar.rules_of.get(pending.pop(), ()):
            if avoiding.isdisjoint(rule.body):
                pending.extend(set(rule.body) - reached)
                reached.update(rule.body)
    return reached


def _left_alone(rule: Rule, nullable: Collection[Symbol]) -> Iterable[Symbol]:
    """The symbols of the body that remain alone when all the others vanish."""
    lasting = [symbol for symbol in rule.body if symbol not in nullable]
    if not lasting:
        return rule.body
    return lasting if len(lasting) == 1 else ()
