"""Strings of a new grammar that play the part that a model's strings play in the model's grammar."""

from collections.abc import Callable, Iterator
from functools import cached_property
from random import Random

from grader.engine.analysis import Analysis
from grader.engine.derivations.chart import parse
from grader.engine.grammars.grammar import Grammar, Symbol
from grader.engine.grammars.trees import Form
from grader.framework.options import StringRole

_SAMPLES = 40
_MAX_STEPS = 400


class Strings:
    """Each method that draws gives its candidates with the best first."""

    def __init__(self, model: Analysis, variant: Analysis, random: Random, *, is_strict: bool) -> None:
        self._model, self._variant, self._random = model, variant, random
        self._grammar = variant.grammar
        self._is_strict = is_strict

    def like(self, string: Form, role: StringRole) -> list[Form]:
        draw: dict[StringRole, Callable[[Form], list[Form]]] = {
            "input": self._inputs,
            "right-form": self._right_forms,
            "prefix": self._prefixes,
            "symbols": self._symbols,
        }
        slack = max(2, len(string) // 4)
        found = dict.fromkeys(draw[role](string))
        return [each for each in found if not self._is_strict or abs(len(each) - len(string)) <= slack]

    def are_alike(self, string: Form, other: Form, role: StringRole) -> bool:
        """Whether the model's string and the variant's are both accepted, or both viable, or both not."""
        if role == "prefix":
            return _is_viable(string, self._model) == _is_viable(other, self._variant)
        if role != "input":
            return True
        return bool(parse(self._model.grammar, string).trees) == bool(parse(self._grammar, other).trees)

    def _inputs(self, string: Form) -> list[Form]:
        """Sentences for a sentence. Otherwise near misses, which go wrong at about the same place."""
        derived = [self._derivation(len(string) + extra % 3) for extra in range(_SAMPLES)]
        derived.sort(key=lambda each: 2 * abs(len(each[0][-1]) - len(string)) - len(each[1]))
        sentences = list(dict.fromkeys(forms[-1] for forms, _ in derived))
        trees, readable = parse(self._model.grammar, string)
        if trees:
            return [sentence for sentence in sentences if sentence or not string]
        slips = [
            self._slipped(self._random.choice(sentences), self._grammar.terminals) for _ in range(_SAMPLES)
        ]
        misses = {slip: parsed.readable for slip in slips if not (parsed := parse(self._grammar, slip)).trees}
        return sorted(
            misses, key=lambda miss: 2 * abs(len(miss) - len(string)) + abs(misses[miss] - readable)
        )

    def _right_forms(self, form: Form) -> list[Form]:
        def open_places(symbols: Form, grammar: Grammar) -> int:
            return sum(symbol in grammar.rules_of for symbol in symbols)

        wanted = open_places(form, self._model.grammar)
        forms = [
            each
            for extra in range(_SAMPLES)
            for each in self._derivation(len(form) + extra % 4)[0][1:]
            if each
        ]
        return sorted(
            forms,
            key=lambda each: abs(len(each) - len(form)) + abs(open_places(each, self._grammar) - wanted),
        )

    def _prefixes(self, prefix: Form) -> list[Form]:
        walks = [self._walk(len(prefix)) for _ in range(_SAMPLES)] + [self._walk(len(prefix) + 1)]
        if not _is_viable(prefix, self._model):
            symbols = self._grammar.terminals + self._grammar.nonterminals[1:]
            slips = (self._slipped(walk, symbols) for walk in walks)
            walks = [slip for slip in slips if not _is_viable(slip, self._variant)]
        return sorted(walks, key=lambda walk: abs(len(walk) - len(prefix)))

    def _symbols(self, string: Form) -> list[Form]:
        """Each symbol is a terminal, can vanish or cannot, as the model's does."""

        def sort_of(symbol: Symbol, analysis: Analysis) -> tuple[bool, bool]:
            return symbol in analysis.grammar.rules_of, symbol in analysis.sets.nullable

        every = self._grammar.nonterminals + self._grammar.terminals
        choices = [
            [each for each in every if sort_of(each, self._variant) == sort_of(symbol, self._model)] or every
            for symbol in string
        ]
        drawn = [tuple(map(self._random.choice, choices)) for _ in range(_SAMPLES)]
        drawn.sort(key=lambda each: -len(set(each)))
        return drawn + [(*each, self._random.choice(every)) for each in drawn]

    def _derivation(self, length: int) -> tuple[list[Form], set[int]]:
        """The forms and rules of a random rightmost derivation, which grows while it is under `length`."""
        rules_of, cost = self._grammar.rules_of, self._shortest
        forms: list[Form] = [(self._grammar.start,)]
        used = set()
        while places := [place for place, symbol in enumerate(forms[-1]) if symbol in rules_of]:
            form, at = forms[-1], places[-1]
            room = length - sum(cost[symbol][0] for symbol in form) + cost[form[at]][0]
            rules = [rule for rule in rules_of[form[at]] if self._cost(rule.body)[0] <= room]
            if len(places) == 1 and room > cost[form[at]][0]:
                rules = [rule for rule in rules if not rules_of.keys().isdisjoint(rule.body)] or rules
            if not rules or len(forms) > min(6 * length + 10, _MAX_STEPS):
                rules = [min(rules_of[form[at]], key=lambda rule: self._cost(rule.body))]
            used.add((rule := self._random.choice(rules)).number)
            forms.append(form[:at] + rule.body + form[at + 1 :])
        return forms, used

    def _cost(self, body: Form) -> tuple[int, int]:
        return _cost(body, self._shortest)

    @cached_property
    def _shortest(self) -> dict[Symbol, tuple[int, int]]:
        """For each symbol, the length of its shortest string, and the steps that derive it."""
        least = dict.fromkeys(self._grammar.terminals, (1, 0))
        for _ in self._grammar.nonterminals:
            for rule in self._grammar.rules:
                if all(symbol in least for symbol in rule.body):
                    cost = _cost(rule.body, least)
                    least[rule.head] = min(cost, least.get(rule.head, cost))
        return least

    def _walk(self, length: int) -> Form:
        return tuple(self._moves(length))

    def _moves(self, length: int) -> Iterator[Symbol]:
        transitions, state = self._variant.unsettled_table("lr0").automaton.transitions, 0
        for _ in range(length):
            if moves := sorted(transitions[state].keys() & self._grammar.symbols):
                yield (symbol := self._random.choice(moves))
                state = transitions[state][symbol]

    def _slipped(self, string: Form, symbols: Form) -> Form:
        at = self._random.randint(0, len(string))
        dropped, added = self._random.choice(((1, 0), (0, 1), (1, 1)))
        return (*string[:at], *[self._random.choice(symbols)] * added, *string[at + dropped :])


def _cost(body: Form, least: dict[Symbol, tuple[int, int]]) -> tuple[int, int]:
    return sum(least[symbol][0] for symbol in body), 1 + sum(least[symbol][1] for symbol in body)


def _is_viable(prefix: Form, analysis: Analysis) -> bool:
    transitions, state = analysis.unsettled_table("lr0").automaton.transitions, 0
    for symbol in prefix:
        if symbol not in transitions[state]:
            return False
        state = transitions[state][symbol]
    return True
