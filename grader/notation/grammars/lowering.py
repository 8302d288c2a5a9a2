"""Lowers repetitions, options and groups to plain rules, with a new nonterminal for each."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from grader.engine.grammars.grammar import Production, Symbol
from grader.engine.grammars.trees import Form
from grader.messages import Message, quoted
from grader.notation.grammars.words import Word
from grader.notation.text import EPSILON

MAX_NESTING = 100
MAX_CONSTRUCTS = 20_000
OPERATORS = "{[(*+?"  # a pair of brackets goes by its opening one
CLOSING = {"{": "}", "[": "]", "(": ")"}

Construct = Literal["repetition", "option", "group"]


class Lowering(NamedTuple):
    construct: Construct
    name: Symbol
    inside: Sequence[Form]  # the alternatives


class _Open(NamedTuple):
    """A bracket that is not closed yet. Each alternative is a list of operands."""

    bracket: Word | None
    alternatives: list[list[list[Form]]]  # an operand is its own alternatives: one symbol, or a group


class Lowerer:
    def __init__(
        self,
        symbols_of: Callable[[Word], list[Symbol]],
        operators: str,
        name_after: Callable[[Symbol], Symbol],
    ) -> None:
        """`name_after` gives a new name at each call, made from the head of the rule."""
        self._symbols_of = symbols_of
        self._marks = {*operators, *(CLOSING[mark] for mark in operators if mark in CLOSING)}
        self._name_after = name_after
        self._head = ""
        self._added: list[Production] = []
        self.lowerings: list[Lowering] = []
        self.used: set[str] = set()

    def lower(self, head: Symbol, words: Sequence[Word]) -> list[Production]:
        self._head, self._added = head, []
        stack = [_Open(None, [[]])]
        for word, mark in self._marked(words):
            if len(self.lowerings) > MAX_CONSTRUCTS:
                raise word.error(
                    Message(
                        "ebnf.too-many-groups",
                        "The grammar is over the limit of {limit:,} groups and repetitions.",
                        limit=MAX_CONSTRUCTS,
                    )
                )
            operands = stack[-1].alternatives[-1]
            self.used.add(mark)
            if word.kind == "bar":
                stack[-1].alternatives.append([])
            elif word.kind == "directive":
                raise word.error(
                    Message("ebnf.directive", "{text} cannot stand in EBNF.", text=quoted(word.text))
                )
            elif not mark:
                symbols = self._symbols_of(word) if word.kind != "empty" else []
                operands += [[(symbol,)] for symbol in symbols if symbol != EPSILON]
            elif mark in CLOSING:
                if len(stack) > MAX_NESTING:
                    raise word.error(
                        Message(
                            "ebnf.too-deep",
                            "The brackets are over the limit of {limit} levels.",
                            limit=MAX_NESTING,
                        )
                    )
                stack.append(_Open(word, [[]]))
            elif mark in CLOSING.values():
                bracket = stack[-1].bracket
                if bracket is None or CLOSING[bracket.text] != mark:
                    raise word.error(
                        Message(
                            "ebnf.closes-nothing",
                            "{mark} closes nothing. If it is a terminal, quote it.",
                            mark=quoted(mark),
                        )
                    )
                inside = self._bodies(stack.pop())
                stack[-1].alternatives[-1].append(self._applied(bracket.text, inside))
            elif operands:
                operands.append(self._applied(mark, operands.pop()))
            else:
                raise word.error(
                    Message(
                        "ebnf.no-operand",
                        "{mark} has nothing before it. If it is a terminal, quote it.",
                        mark=quoted(mark),
                    )
                )
        if bracket := stack[-1].bracket:
            raise bracket.error(
                Message(
                    "ebnf.never-closed",
                    "{text} is never closed. If it is a terminal, quote it.",
                    text=quoted(bracket.text),
                )
            )
        return [*(Production(head, body) for body in self._bodies(stack[0])), *self._added]

    def _marked(self, words: Sequence[Word]) -> Iterator[tuple[Word, str]]:
        for word in words:
            if word.kind == "operator" and self._marks.issuperset(word.text):
                yield from ((word, mark) for mark in word.text)
            elif word.kind == "operator" and not word.spaced and word.text[0] in self._marks:
                raise word.error(
                    Message(
                        "ebnf.operator-or-terminal",
                        "{text} could be a terminal or begin with an operator. Add a space or quotes.",
                        text=quoted(word.text),
                    )
                )
            else:
                yield word, ""

    def _bodies(self, closed: _Open) -> list[Form]:
        return [
            tuple(symbol for operand in operands for symbol in self._as_one(operand))
            for operands in closed.alternatives
        ]

    def _as_one(self, alternatives: list[Form]) -> Form:
        return alternatives[0] if len(alternatives) == 1 else (self._define("group", alternatives),)

    def _applied(self, operator: str, inside: list[Form]) -> list[Form]:
        if operator == "(":
            return inside
        if operator == "+":
            once = self._as_one(inside)
            once = once if len(once) == 1 else (self._define("group", [once]),)  # nesting must not double it
            return [(*once, self._define("repetition", [once]))]
        return [(self._define("repetition" if operator in "{*" else "option", inside),)]

    def _define(self, construct: Construct, inside: list[Form]) -> Symbol:
        name = self._name_after(self._head)
        bodies = [(*body, name) for body in inside if body] if construct == "repetition" else inside
        bodies = bodies if construct == "group" else [*bodies, ()]
        self._added += [Production(name, body) for body in dict.fromkeys(bodies)]
        self.lowerings.append(Lowering(construct, name, inside))
        return name
