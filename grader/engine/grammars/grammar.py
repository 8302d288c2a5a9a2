"""Context-free grammars, with rules numbered as a lecture numbers them."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

Symbol = str
Associativity = Literal["left", "right", "nonassoc", "precedence"]


class Production(NamedTuple):
    """A rule as it was written. `prec` is the terminal that its %prec names."""

    head: Symbol
    body: tuple[Symbol, ...]
    prec: Symbol | None = None


class Rule(NamedTuple):
    number: int
    head: Symbol
    body: tuple[Symbol, ...]
    prec: Symbol | None = None


class PrecedenceLevel(NamedTuple):
    """One line of %left, %right, %nonassoc or %precedence. Later levels bind tighter."""

    associativity: Associativity
    terminals: tuple[Symbol, ...]


class Grammar:
    """The heads are the nonterminals; every other symbol is a terminal. Both keep their written order."""

    def __init__(
        self,
        productions: Sequence[Production],
        start: Symbol | None = None,
        precedence: Iterable[PrecedenceLevel] = (),
    ) -> None:
        self.start = productions[0].head if start is None else start
        self.precedence = tuple(precedence)
        self.is_augmented = _starts_augmented(productions, self.start)
        first_number = 0 if self.is_augmented else 1
        self.rules = tuple(Rule(number, *rule) for number, rule in enumerate(productions, first_number))
        self.rules_of: dict[Symbol, list[Rule]] = {}
        for rule in self.rules:
            self.rules_of.setdefault(rule.head, []).append(rule)
        self.nonterminals = tuple(self.rules_of)
        used = dict.fromkeys(symbol for rule in self.rules for symbol in rule.body)
        self.terminals = tuple(symbol for symbol in used if symbol not in self.rules_of)
        self.symbols = frozenset(self.terminals + self.nonterminals)

    def rule(self, number: int) -> Rule | None:
        position = number - self.rules[0].number
        return self.rules[position] if 0 <= position < len(self.rules) else None

    def primed(self, symbol: Symbol) -> Symbol:
        """`symbol` with as many primes as make it new."""
        while symbol in self.symbols:
            symbol += "'"
        return symbol


def _starts_augmented(productions: Sequence[Production], start: Symbol) -> bool:
    """Whether the first rule is already S' -> S: a primed start symbol that is used nowhere else."""
    first, *others = productions
    return (
        first.head == start
        and start.endswith("'")
        and len(first.body) == 1
        and any(rule.head == first.body[0] for rule in others)
        and not any(rule.head == start or start in rule.body for rule in others)
    )
