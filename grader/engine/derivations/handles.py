"""The handles of a right sentential form, for any context-free grammar."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from grader.engine.derivations.chart import parse
from grader.engine.derivations.derivations import rules_applied
from grader.engine.grammars.grammar import Grammar, Production, Symbol
from grader.engine.grammars.pruning import productions_of
from grader.engine.grammars.trees import Form

# Prefixes that no symbol of a grammar has.
_KEPT, _SPINE = "\0kept ", "\0spine "


class Handle(NamedTuple):
    rule: Production
    start: int  # how many symbols stand before the body

    @property
    def end(self) -> int:
        return self.start + len(self.rule.body)

    def reduced(self, form: Form) -> Form:
        return (*form[: self.start], self.rule.head, *form[self.end :])


def occurrences(body: Form, form: Form) -> list[int]:
    return [start for start in range(len(form) - len(body) + 1) if form[start : start + len(body)] == body]


class RightForms:
    """In the tree of a right sentential form, nothing left of the path to the last nonterminal is expanded. A
    second grammar derives just such forms: its spine symbols follow that path, and keep what is left of it."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._rules = productions_of(grammar)

    def handles(self, form: Form) -> Iterator[Handle]:
        """A → β is one in α β w if S ⇒* α A w ⇒ α β w is a rightmost derivation."""
        for rule in self._rules:
            for start in occurrences(rule.body, form):
                if self.derivation_through(handle := Handle(rule, start), form):
                    yield handle

    def nonterminal_after(self, handle: Handle, form: Form) -> Symbol | None:
        return next((symbol for symbol in form[handle.end :] if symbol in self._grammar.rules_of), None)

    def derivation_through(self, handle: Handle, form: Form) -> list[Production] | None:
        """The rules of a rightmost derivation of `form` whose last step makes the handle, if it is one."""
        if self.nonterminal_after(handle, form):
            return None
        kept = [_KEPT + symbol for symbol in (*form[: handle.start], handle.rule.head)]
        trees = parse(self._spine_grammar, [*kept, *form[handle.end :]]).trees
        if not trees:
            return None
        *applied, _ = rules_applied(trees[0], "rightmost")
        return [*(self._spine_rules.get(rule, rule) for rule in applied), handle.rule]

    @cached_property
    def _spine_rules(self) -> dict[Production, Production]:
        """Each with the rule that it is made from."""
        return {
            Production(
                _SPINE + rule.head,
                (*(_KEPT + kept for kept in rule.body[:at]), _SPINE + symbol, *rule.body[at + 1 :]),
            ): rule
            for rule in self._rules
            for at, symbol in enumerate(rule.body)
            if symbol in self._grammar.rules_of
        }

    @cached_property
    def _spine_grammar(self) -> Grammar:
        ends = [Production(_SPINE + head, (_KEPT + head,)) for head in self._grammar.nonterminals]
        return Grammar([*ends, *self._spine_rules, *self._rules], _SPINE + self._grammar.start)
