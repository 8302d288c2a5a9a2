"""Reads and writes grammars."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import cast, get_args

from grader.engine.grammars.grammar import Associativity, Grammar, PrecedenceLevel, Production
from grader.messages import quoted
from grader.notation.errors import InputError, reading, unknown
from grader.notation.grammars.lines import GrammarText, RuleText, sort_lines
from grader.notation.grammars.style import Splitter, Style
from grader.notation.grammars.tool_files import read_grammar_file
from grader.notation.grammars.tool_files.names import RESERVED
from grader.notation.grammars.words import NAME, Word
from grader.notation.text import EPSILON, EPSILON_SPELLINGS, normalise

MAX_RULES = 20_000
MAX_SYMBOLS = 100_000
MAX_TERMINALS = 2_000
MAX_LL_CELLS = 2_000_000
MAX_NAME = 100
# These two are counted early, so that a huge text is refused before it is cut up.
MAX_WORDS = 400_000
MAX_LETTERS = 200_000

_WORD = re.compile(r"\w+|[^\s'\"]")
_NOTATION = re.compile(
    r"(?:[\s\ufeff]++|(?:#|//|symbols\s*+:)[^\n\r]*+)*+"
    r"(?P<line>notation[^\S\n]*+:[^\S\n]*+(?P<name>e?bnf|yacc|bison|antlr4?|jflap)\b(?P<operators>[^\n\r]*))",
    re.IGNORECASE,
)
_PRECEDENCE = tuple(f"%{associativity}" for associativity in get_args(Associativity))


def read_grammar(text: str, style: Style | None = None, *, ebnf: bool = False) -> Grammar:
    """In our notation or another tool's. EBNF is asked for, by `ebnf` or a first line, and never guessed."""
    grammar = read_grammar_file(text) or _read_typed(text, style, ebnf)
    _check_size(grammar)
    return grammar


def _read_typed(text: str, style: Style | None, ebnf: bool) -> Grammar:
    if len(text) > MAX_WORDS and next(islice(_WORD.finditer(text), MAX_WORDS, None), None):
        raise InputError(f"The grammar is over the limit of {MAX_WORDS:,} words and marks.", line=1)
    setting = _NOTATION.match(text)
    if not (ebnf or setting):
        return _read_plain(text, style)
    from grader.notation.grammars.ebnf import read_ebnf_grammar, read_operators

    operators = None
    if setting:
        with reading(line=text.count("\n", 0, setting.start("line")) + 1):
            if setting["name"].lower() != "ebnf":
                raise InputError("Only “notation: ebnf” needs saying. Delete this line.")
            operators = read_operators(normalise(setting["operators"]).strip(" \t'\"")) or None
        text = text[: setting.start("line")] + text[setting.end() :]
    return read_ebnf_grammar(text, operators, style)


def _check_size(grammar: Grammar) -> None:
    """Each set of terminals is as wide as all of them, and there is a set for each nonterminal and item."""
    terminals = len(grammar.terminals)
    for count, limit, what in (
        (len(grammar.rules), MAX_RULES, "rules"),
        (sum(len(rule.body) for rule in grammar.rules), MAX_SYMBOLS, "symbols in its rules"),
        (terminals, MAX_TERMINALS, "terminals"),
        (terminals * len(grammar.nonterminals), MAX_LL_CELLS, "pairs of a nonterminal and a terminal"),
        (max(map(len, grammar.symbols)), MAX_NAME, "characters in one symbol"),
    ):
        if count > limit:
            raise InputError(f"The grammar has {count:,} {what}. The limit is {limit:,}.", line=1)


def _read_plain(text: str, style: Style | None) -> Grammar:
    source = sort_lines(text)
    heads = {rule.head for rule in source.rules}
    start, tokens, precedence = read_declarations(source, heads)
    alternatives = [(rule.head, body) for rule in source.rules for body in read_alternatives(rule, heads)]
    splitter = splitter_for(heads, tokens, [body for _, body in alternatives], source.style or style)
    return Grammar(
        [_production(head, body, splitter, tokens) for head, body in alternatives], start, precedence
    )


def write_grammar(grammar: Grammar) -> str:
    """A spelling that leaves the reader nothing to guess."""

    def spell(symbol: str) -> str:
        if symbol not in grammar.rules_of:
            return "'" + re.sub(r"([\\'])", r"\\\1", symbol) + "'"
        is_plain = re.fullmatch(NAME, symbol) and symbol.lower() not in EPSILON_SPELLINGS
        return symbol if is_plain else f"<{symbol}>"

    lines = ["symbols: words", f"%start {spell(grammar.start)}"]
    lines += [f"%{kind} {' '.join(map(spell, terminals))}" for kind, terminals in grammar.precedence]
    # As in yacc, %prec with a token that has no precedence leaves its rule without one.
    ranked = {terminal for level in grammar.precedence for terminal in level.terminals}
    unranked = dict.fromkeys(rule.prec for rule in grammar.rules if rule.prec and rule.prec not in ranked)
    lines += [f"%token {spell(terminal)}" for terminal in unranked]
    for rule in grammar.rules:
        prec = f" %prec {spell(rule.prec)}" if rule.prec else ""
        lines.append(f"{spell(rule.head)} -> {' '.join(map(spell, rule.body)) or EPSILON}{prec}")
    return "\n".join(lines) + "\n"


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
                raise unknown("declaration", directive.text, ("%start", "%token", *_PRECEDENCE))
        if not words:
            raise directive.error(f"{directive.text} needs a symbol after it.")
        if directive.text == "%start":
            if len(words) > 1 or words[0].text not in heads:
                raise words[-1].error("%start needs one nonterminal that has rules.")
            start = words[0].text
            continue
        for word in words:
            if word.text in heads:
                raise word.error(f"{quoted(word.text)} has rules, so it cannot be declared as a terminal.")
            tokens.add(word.text)
            if directive.text in _PRECEDENCE:
                if word.text in ranked:
                    raise word.error(f"{quoted(word.text)} already has a precedence.")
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
            raise word.error(f"{quoted(word.text)} cannot be a terminal, since it means something else here.")
        if word.text != word.text.strip():
            raise word.error("A terminal cannot end in a space, since no answer could show it.")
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
                raise word.error(f"The unquoted terminals are over the limit of {MAX_LETTERS:,} characters.")
    return Splitter(heads, tokens, bodies, style)


def _check_operator(word: Word, following: Word | None, arrow: str, heads: Collection[str]) -> None:
    if word.text == "→" or (word.text == arrow and arrow != ":"):
        raise word.error(
            "This is a second arrow. Write one rule on each line, or quote it if it is a terminal."
        )
    if word.text == "•":
        raise word.error("A grammar has no dots. Write the rule, not the item.")
    before_prose = (
        following and following.kind == "name" and len(following.text) > 1 and following.text not in heads
    )
    if word.text == "/*" or (word.text in ("#", "//") and word.spaced and before_prose):
        raise word.error(
            f"{quoted(word.text)} could begin a comment or be a terminal. "
            "Put a comment on a line of its own, after #, or quote the terminal."
        )


def _production(head: str, body: list[Word], splitter: Splitter, declared: Collection[str]) -> Production:
    prec = None
    if len(body) > 1 and (body[-2].kind, body[-2].text) == ("directive", "%prec"):
        body, prec = body[:-2], body[-1]
        if prec.text not in declared:
            raise prec.error(f"{quoted(prec.text)} has no precedence. Declare it with %left or %right.")
    for word in body:
        if word.kind == "directive":
            raise word.error(
                f"{quoted(word.text)} cannot stand here. A rule may end in %prec and a terminal."
            )
        if word.kind == "empty" and len(body) > 1:
            raise word.error(
                f"{quoted(word.text)} is the empty string and must stand alone. If it is a terminal, quote it."
            )
    symbols = [symbol for word in body if word.kind != "empty" for symbol in splitter.symbols(word)]
    return Production(
        head, tuple(symbol for symbol in symbols if symbol != EPSILON), prec.text if prec else None
    )
