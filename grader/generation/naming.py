"""Names for an edited grammar's symbols, in the model's manner: brackets pair up, and operators stand between."""

from collections.abc import Iterable, Iterator
from itertools import chain, count, pairwise, permutations
from string import ascii_lowercase, ascii_uppercase
from typing import Literal

from grader.engine.grammars.grammar import Grammar, PrecedenceLevel, Production, Symbol
from grader.generation.edits import UNNAMED

_Role = Literal["operand", "prefix", "infix", "postfix"]

BRACKETS = {"(": ")", "[": "]", "{": "}"}
_ALL_BRACKETS = {*BRACKETS, *BRACKETS.values()}
_NAMES: dict[_Role, tuple[Symbol, ...]] = {
    "operand": ("id", "num", "x", "y", "z"),
    "prefix": ("-", "!", "&", "*", "@", "~"),
    "infix": ("+", "*", ",", "=", "-", "^", "&"),
    "postfix": ("!", "?", "*", "^"),
}
_WORDS = ("item", "rest", "part", "group", "unit", "tail")


def named(grammar: Grammar, model: Grammar) -> Grammar:
    names = _terminal_names(grammar, model)
    fresh = _nonterminal_names(model, {*names.values(), *grammar.nonterminals})
    for head in grammar.nonterminals:
        # A name of the model's may have been lost with its rules, so E' need not have an E.
        is_orphan = head.endswith("'") and head.rstrip("'") not in grammar.rules_of
        names[head] = next(fresh) if head.startswith(UNNAMED) or is_orphan else head

    def rename(symbols: Iterable[Symbol]) -> tuple[Symbol, ...]:
        return tuple(names.get(symbol, symbol) for symbol in symbols)

    return Grammar(
        [
            Production(names[head], rename(body), prec and names.get(prec, prec))
            for _, head, body, prec in grammar.rules
        ],
        names[grammar.start],
        [PrecedenceLevel(level.associativity, rename(level.terminals)) for level in grammar.precedence],
    )


def _nonterminal_names(model: Grammar, taken: set[Symbol]) -> Iterator[Symbol]:
    has_words = any(len(head.rstrip("'0123456789")) > 1 for head in model.nonterminals)
    words = [word.capitalize() if model.start[0].isupper() else word for word in _WORDS] * has_words
    names = chain(
        words, (letter for letter in ascii_uppercase if letter not in "IO"), (f"N{n}" for n in count(1))
    )
    return (name for name in names if name not in taken and name not in _declared(model))


def _terminal_names(grammar: Grammar, model: Grammar) -> dict[Symbol, Symbol]:
    """Signs and words where the rules read like a language's, and otherwise letters, which promise nothing."""
    if all(map(_is_letter, model.terminals)):
        return _Names(grammar, model).with_letters()
    signs = _Names(grammar, model).with_brackets().with_signs()
    return (
        signs if _reads_well(grammar, signs, model) else _Names(grammar, model).with_brackets().with_letters()
    )


class _Names:
    def __init__(self, grammar: Grammar, model: Grammar) -> None:
        self._grammar, self._model = grammar, model
        self._names: dict[Symbol, Symbol] = {}
        self._taken = {*grammar.nonterminals, *model.nonterminals, *(_declared(model) - set(model.terminals))}

    def with_brackets(self) -> "_Names":
        pairs = permutations(self._grammar.terminals, 2)
        for pair in sorted(pairs, key=lambda pair: pair not in BRACKETS.items()):
            free = [brackets for brackets in BRACKETS.items() if self._taken.isdisjoint(brackets)]
            if free and self._names.keys().isdisjoint(pair) and _pair_up(*pair, self._grammar):
                for terminal, name in zip(pair, pair if pair in free else free[0], strict=True):
                    self._give(terminal, [name])
        return self

    def with_letters(self) -> dict[Symbol, Symbol]:
        own = list(filter(_is_letter, self._model.terminals))
        for terminal in self._unnamed():
            if terminal in own:
                self._give(terminal, [terminal])
        for terminal in self._unnamed():
            self._give(terminal, own)
        return self._names

    def with_signs(self) -> dict[Symbol, Symbol]:
        for terminal in self._unnamed():
            is_own = terminal in self._model.terminals and terminal not in _ALL_BRACKETS
            if is_own and _role(terminal, self._grammar) == _role(terminal, self._model):
                self._give(terminal, [terminal])
        for terminal in self._unnamed():
            self._give(terminal, _NAMES[_role(terminal, self._grammar)])
        return self._names

    def _unnamed(self) -> list[Symbol]:
        return [terminal for terminal in self._grammar.terminals if terminal not in self._names]

    def _give(self, terminal: Symbol, choices: Iterable[Symbol]) -> None:
        spare = chain(choices, ascii_lowercase, (f"t{number}" for number in count(1)))
        self._names[terminal] = next(name for name in spare if name not in self._taken)
        self._taken.add(self._names[terminal])


def _reads_well(grammar: Grammar, names: dict[Symbol, Symbol], model: Grammar) -> bool:
    """No two operands or operators meet, and no infix operator lacks an operand, unless the model does the same."""

    def neighbours(body: Iterable[Symbol]) -> Iterator[tuple[Symbol, Symbol]]:
        return pairwise(("", *body, ""))

    roles = {name: _role(terminal, grammar) for terminal, name in names.items() if name not in _ALL_BRACKETS}
    known = {pair for rule in model.rules for pair in neighbours(rule.body)}
    for rule in grammar.rules:
        for left, right in set(neighbours(names.get(symbol, symbol) for symbol in rule.body)) - known:
            if (left not in roles and right not in roles) or (
                roles.get(left) == "operand" and right in BRACKETS
            ):
                continue
            ends_operand = left not in ("", *BRACKETS) and roles.get(left) not in ("prefix", "infix")
            wants_operand = right in ("", *BRACKETS.values()) or roles.get(right) in ("postfix", "infix")
            if ends_operand != wants_operand:
                return False
    return True


def _is_letter(terminal: Symbol) -> bool:
    return len(terminal) == 1 and terminal.isalnum()


def _declared(model: Grammar) -> set[Symbol]:
    return {terminal for level in model.precedence for terminal in level.terminals}


def _role(terminal: Symbol, grammar: Grammar) -> _Role:
    bodies = [rule.body for rule in grammar.rules if terminal in rule.body]
    if (terminal,) in bodies:
        return "operand"
    if all(body[0] == terminal for body in bodies):
        return "prefix" if all(body[1] in grammar.rules_of for body in bodies) else "operand"
    if all(body[-1] == terminal for body in bodies):
        return "postfix" if all(body[-2] in grammar.rules_of for body in bodies) else "operand"
    return "infix"


def _pair_up(opener: Symbol, closer: Symbol, grammar: Grammar) -> bool:
    """Whether the two always come together, round something."""
    for rule in grammar.rules:
        if found := [symbol for symbol in rule.body if symbol in (opener, closer)]:
            if found != [opener, closer]:
                return False
            inside = rule.body[rule.body.index(opener) + 1 : rule.body.index(closer)]
            if BRACKETS.get(opener) != closer and grammar.rules_of.keys().isdisjoint(inside):
                return False
    return True
