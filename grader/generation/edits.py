"""Small random changes to a grammar, of the sort that a lecturer makes to last year's question."""

from collections.abc import Callable, Sequence
from itertools import count
from random import Random

from grader.engine.grammars.grammar import Grammar, Production, Symbol

Rules = tuple[Production, ...]  # grouped by head, with the start symbol first

UNNAMED = "\0"  # begins the name of a new symbol until it gets a real one

# H is the head, N any nonterminal, t any terminal, and n a new terminal.
_NEW_BODIES = (
    "",
    "n",
    "n",
    "t",
    "N",
    "nN",
    "tN",
    "Nn",
    "nH",
    "Hn",
    "HnN",
    "NnH",
    "nNn",
    "tNt",
    "tt",
    "NN",
    "NtN",
)


def rules_of(grammar: Grammar) -> Rules:
    heads = sorted(grammar.nonterminals, key=lambda head: head != grammar.start)
    return tuple(dict.fromkeys(Production(*rule[1:]) for head in heads for rule in grammar.rules_of[head]))


def edited(rules: Rules, random: Random, edits: int) -> Rules:
    """Rules that the edits cut off from the start symbol are dropped."""
    editor = _Editor(rules, random)
    for edit in random.choices(_EDITS, _WEIGHTS, k=edits):
        edit(editor, random.randrange(len(editor.rules)))
    return editor.result()


class _Editor:
    """Each edit takes the position of a rule. No edit leaves a nonterminal without rules."""

    def __init__(self, rules: Rules, random: Random) -> None:
        self.rules = list(rules)
        self._random = random
        self._heads = list(dict.fromkeys(rule.head for rule in rules))
        used = dict.fromkeys(symbol for rule in rules for symbol in rule.body)
        self._terminals = [symbol for symbol in used if symbol not in self._heads]

    def result(self) -> Rules:
        reached = self._heads[:1]
        for head in reached:
            used = (symbol for rule in self.rules if rule.head == head for symbol in rule.body)
            reached += [each for each in dict.fromkeys(used) if each in self._heads and each not in reached]
        kept = {(rule.head, rule.body): rule for rule in self.rules if rule.head in reached}
        return tuple(sorted(kept.values(), key=lambda rule: (self._heads.index(rule.head), not rule.body)))

    def insert_terminal(self, at: int) -> None:
        self._splice(at, 0, [self._terminal()])

    def insert_nonterminal(self, at: int) -> None:
        self._splice(at, 0, [self._random.choice(self._heads)])

    def delete_symbol(self, at: int) -> None:
        self._splice(at, 1, [])

    def replace_by_terminal(self, at: int) -> None:
        self._splice(at, 1, [self._terminal()])

    def replace_by_nonterminal(self, at: int) -> None:
        self._splice(at, 1, [self._random.choice(self._heads)])

    def move_symbol(self, at: int) -> None:
        if body := list(self.rules[at].body):
            moved = body.pop(self._random.randrange(len(body)))
            body.insert(self._random.randint(0, len(body)), moved)
            self._set(at, body)

    def mirror(self, at: int) -> None:
        self._set(at, self.rules[at].body[::-1])

    def enclose(self, at: int) -> None:
        body = self.rules[at].body
        if places := [place for place, symbol in enumerate(body) if symbol in self._heads]:
            place = self._random.choice(places)
            enclosed = (self._new_terminal(), body[place], self._new_terminal())
            self._set(at, body[:place] + enclosed + body[place + 1 :])

    def add_rule(self, at: int) -> None:
        head = self.rules[at].head
        self.rules.insert(at + self._random.randint(0, 1), Production(head, self._new_body(head)))

    def add_similar_rule(self, at: int) -> None:
        self.rules.insert(at, self.rules[at])
        self._set(at + 1, [each if each in self._heads else self._terminal() for each in self.rules[at].body])

    def replace_body(self, at: int) -> None:
        self.rules[at] = Production(self.rules[at].head, self._new_body(self.rules[at].head))

    def delete_rule(self, at: int) -> None:
        if self._has_sibling(at):
            del self.rules[at]

    def move_rule(self, at: int) -> None:
        if self._has_sibling(at):
            self.rules[at] = self.rules[at]._replace(head=self._random.choice(self._heads))

    def extract(self, at: int) -> None:
        """Part of a body becomes a new nonterminal, which often gets a second rule."""
        body, head = self.rules[at].body, self._new_symbol()
        start = self._random.randint(0, len(body))
        end = self._random.randint(start, len(body))
        self._heads.append(head)
        self._set(at, (*body[:start], head, *body[end:]))
        self.rules.append(Production(head, body[start:end]))
        if self._random.random() < 0.6:
            self.add_rule(len(self.rules) - 1)

    def substitute(self, at: int) -> None:
        head, body, _ = self.rules[at]
        if places := [place for place, symbol in enumerate(body) if symbol in self._heads and symbol != head]:
            place = self._random.choice(places)
            middles = [rule.body for rule in self.rules if rule.head == body[place]]
            self.rules[at : at + 1] = [
                Production(head, body[:place] + each + body[place + 1 :]) for each in middles
            ]

    def merge_terminals(self, _: int) -> None:
        if len(self._terminals) > 1:
            old, new = self._random.sample(self._terminals, 2)
            for at, rule in enumerate(self.rules):
                self._set(at, [new if symbol == old else symbol for symbol in rule.body])

    def _set(self, at: int, body: Sequence[Symbol]) -> None:
        self.rules[at] = Production(self.rules[at].head, tuple(body), self.rules[at].prec)

    def _splice(self, at: int, length: int, symbols: Sequence[Symbol]) -> None:
        body = self.rules[at].body
        place = self._random.randint(0, max(len(body) - length, 0))
        self._set(at, (*body[:place], *symbols, *body[place + length :]))

    def _has_sibling(self, at: int) -> bool:
        return sum(rule.head == self.rules[at].head for rule in self.rules) > 1

    def _new_body(self, head: Symbol) -> tuple[Symbol, ...]:
        makers: dict[str, Callable[[], Symbol]] = {
            "H": lambda: head,
            "N": lambda: self._random.choice(self._heads),
            "t": self._terminal,
            "n": self._new_terminal,
        }
        return tuple(makers[letter]() for letter in self._random.choice(_NEW_BODIES))

    def _terminal(self) -> Symbol:
        is_old = self._terminals and self._random.random() < 0.55
        return self._random.choice(self._terminals) if is_old else self._new_terminal()

    def _new_terminal(self) -> Symbol:
        self._terminals.append(self._new_symbol())
        return self._terminals[-1]

    def _new_symbol(self) -> Symbol:
        names = (f"{UNNAMED}{number}" for number in count())
        return next(name for name in names if name not in self._heads and name not in self._terminals)


_EDITS, _WEIGHTS = zip(
    (_Editor.insert_terminal, 3),
    (_Editor.insert_nonterminal, 1),
    (_Editor.delete_symbol, 3),
    (_Editor.replace_by_terminal, 2),
    (_Editor.replace_by_nonterminal, 2),
    (_Editor.move_symbol, 1),
    (_Editor.mirror, 1),
    (_Editor.enclose, 1),
    (_Editor.add_rule, 3),
    (_Editor.add_similar_rule, 1),
    (_Editor.replace_body, 3),
    (_Editor.delete_rule, 2),
    (_Editor.move_rule, 1),
    (_Editor.extract, 3),
    (_Editor.substitute, 1),
    (_Editor.merge_terminals, 1),
    strict=True,
)
