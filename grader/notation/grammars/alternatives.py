"""Reads the declarations of a grammar and the alternatives of its rules, as BNF and EBNF both have them."""

from collections.abc import Collection, Iterator, Sequence
from typing import cast, get_args

from grader.engine.grammars.grammar import Associativity, PrecedenceLevel
from grader.messages import Message, Template, quoted
from grader.notation.errors import reading, unknown
from grader.notation.grammars.lines import GrammarText, RuleText
from grader.notation.grammars.names import RESERVED
from grader.notation.grammars.style import Splitter, Style
from grader.notation.grammars.words import Word

MAX_LETTERS = 200_000  # counted early, so that a huge text is refused before it is cut up

_PRECEDENCE = tuple(f"%{associativity}" for associativity in get_args(Associativity))


def read_declarations(
    source: GrammarText, heads: Collection[str]
) -> tuple[str | None, set[str], list[PrecedenceLevel]]:
    start = None
    tokens: set[str] = set()
    ranked: set[str] = set()
    precedence = []
    for directive, *words in source.declarations:
        if directive.text not in ("%start", "%token", *_PRECEDENCE):
            with reading(line=directive.line):
                raise unknown(
                    Template("declaration.unknown", "There is no declaration {given}."),
                    directive.text,
                    ("%start", "%token", *_PRECEDENCE),
                )
        if not words:
            raise directive.error(
                Message("grammar.empty-declaration", "{name} needs a symbol after it.", name=directive.text)
            )
        if directive.text == "%start":
            if len(words) > 1 or words[0].text not in heads:
                raise words[-1].error(
                    Message("grammar.start-without-rules", "%start needs one nonterminal that has rules.")
                )
            start = words[0].text
            continue
        for word in words:
            if word.text in heads:
                raise word.error(
                    Message(
                        "grammar.declared-nonterminal",
                        "{text} has rules, so it cannot be declared as a terminal.",
                        text=quoted(word.text),
                    )
                )
            tokens.add(word.text)
            if directive.text in _PRECEDENCE:
                if word.text in ranked:
                    raise word.error(
                        Message(
                            "grammar.precedence-twice",
                            "{text} already has a precedence.",
                            text=quoted(word.text),
                        )
                    )
                ranked.add(word.text)
        if directive.text in _PRECEDENCE:
            associativity = cast(Associativity, directive.text[1:])
            precedence.append(PrecedenceLevel(associativity, tuple(word.text for word in words)))
    return start, tokens, precedence


def read_alternatives(rule: RuleText, heads: Collection[str]) -> Iterator[list[Word]]:
    body: list[Word] = []
    for position, word in enumerate(rule.words):
        following = rule.words[position + 1] if position + 1 < len(rule.words) else None
        if word.kind == "literal" and (word.text in heads or word.text in RESERVED):
            raise word.error(
                Message(
                    "grammar.reserved-terminal",
                    "{text} cannot be a terminal, since it means something else here.",
                    text=quoted(word.text),
                )
            )
        if word.text != word.text.strip():
            raise word.error(
                Message(
                    "grammar.terminal-ends-in-space",
                    "A terminal cannot end in a space, since no answer could show it.",
                )
            )
        if word.kind == "operator":
            _check_operator(word, following, rule.arrow, heads)
        if word.kind == "bar":
            yield body
            body = []
        else:
            body.append(word)
    yield body


def splitter_for(
    heads: set[str], tokens: set[str], bodies: Sequence[Sequence[Word]], style: Style | None
) -> Splitter:
    whole = heads | tokens
    letters = 0
    for body in bodies:
        for word in body:
            letters += len(word.text) * (word.kind in ("name", "operator") and word.text not in whole)
            if letters > MAX_LETTERS:
                raise word.error(
                    Message(
                        "grammar.terminals-too-long",
                        "The unquoted terminals are over the limit of {limit:,} characters.",
                        limit=MAX_LETTERS,
                    )
                )
    return Splitter(heads, tokens, bodies, style)


def _check_operator(word: Word, following: Word | None, arrow: str, heads: Collection[str]) -> None:
    if word.text == "→" or (word.text == arrow and arrow != ":"):
        raise word.error(
            Message(
                "grammar.second-arrow",
                "This is a second arrow. Write one rule on each line, or quote it if it is a terminal.",
            )
        )
    if word.text == "•":
        raise word.error(Message("grammar.dot", "A grammar has no dots. Write the rule, not the item."))
    before_prose = (
        following and following.kind == "name" and len(following.text) > 1 and following.text not in heads
    )
    if word.text == "/*" or (word.text in ("#", "//") and word.spaced and before_prose):
        raise word.error(
            Message(
                "grammar.hash-comment-or-terminal",
                "{text} could begin a comment or be a terminal. "
                "Put a comment on a line of its own, after #, or quote the terminal.",
                text=quoted(word.text),
            )
        )
