"""Reads and writes strings of up to k terminals, and sets of them."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

from grader.engine.grammars.grammar import Symbol
from grader.engine.lookahead.llk import Row
from grader.engine.lookahead.lookaheads import Lookahead
from grader.messages import Plural, quoted
from grader.notation.alphabet import Alphabet, AnswerToken
from grader.notation.answers.sets import read_set, set_tokens
from grader.notation.errors import InputError, input_error
from grader.notation.text import EPSILON

_MAX_LOOKAHEAD_LENGTH = 300
_DECORATION = "\"'·"  # as in "ab" and a·b
_ROW = re.compile(r"(?P<name>[^{]*)(?P<set>\{.*\})\s*[)\]>⟩]?", re.DOTALL)
_ROW_OPENING = re.compile(r"^(?:T_?\s*)?[(\[<⟨]")


def subscripted(function: str, k: int) -> str:
    return function + ("" if k == 1 else "₀₁₂₃"[k])


class LookaheadNotation:
    """A lookahead at the end of the input may have one end marker, or be padded with more."""

    def __init__(self, alphabet: Alphabet, k: int) -> None:
        self.alphabet, self.k = alphabet, k

    def write(self, symbols: Sequence[Symbol]) -> str:
        """A lookahead for messages and headings. Where ε ends the input, it is not written after a terminal."""
        return " ".join(symbol for symbol in symbols if symbol != EPSILON) or EPSILON

    def spell(self, symbols: Sequence[Symbol], punctuation: str = "") -> str:
        """A lookahead for an answer, with quotes where it would be read back as something else."""
        shown = [symbol for symbol in symbols if symbol != EPSILON] or [EPSILON]
        text = " ".join(self._quote(name) if set(name) & set(punctuation) else name for name in shown)
        with suppress(InputError):
            if len(shown) == 1 or [token.symbol for token in self.alphabet.split(text)] == shown:
                return text
        return " ".join(map(self._quote, shown))

    def write_set(self, members: Iterable[Lookahead]) -> str:
        spelled = [self.spell(member, ",{} ") for member in members]
        return f"{{ {', '.join(spelled)} }}" if spelled else "{ }"

    def write_row(self, row: Row) -> str:
        return row.nonterminal if row.follow is None else f"{row.nonterminal} {self.write_set(row.follow)}"

    def read_set(self, text: str, *, reaches_end: bool) -> list[Lookahead]:
        """Members as they were meant, right or wrong. `reaches_end`: a short one stands for the end of the
        input, as in FOLLOW, which needs no mark where the end marker is ε."""
        is_unmarked = reaches_end and self.alphabet.end == EPSILON
        if self.k == 1:
            strings = [[symbol] for symbol in read_set(text, self.alphabet)]
        else:
            strings = self._members(set_tokens(text, self.alphabet, _DECORATION), is_unmarked)
        members = map(self._trimmed, strings)
        return list(dict.fromkeys(map(self._ended, members) if is_unmarked else members))

    def read_columns(self, text: str) -> list[Lookahead]:
        """A set of lookaheads in a table."""
        members = list(map(self._ended, self.read_set(text, reaches_end=True)))
        for member in members:
            if not self.is_column(member):
                raise InputError(
                    Plural(
                        "lookahead.not-a-column",
                        "{text} is not a lookahead here: that is up to {count} terminal. "
                        "Separate lookaheads by commas.",
                        "{text} is not a lookahead here: that is up to {count} terminals. "
                        "Separate lookaheads by commas.",
                        text=quoted(self.write(member)),
                        count=self.k,
                    )
                )
        return list(dict.fromkeys(members))

    def column(self, text: str) -> Lookahead | None:
        """The lookahead that heads a column. A short one can only be at the end of the input."""
        if self.k == 1:
            symbol = self.alphabet.lookup(text)
            return (symbol,) if symbol is not None and symbol in self.alphabet.terminals else None
        with suppress(InputError):
            tokens = self.alphabet.split(text, _DECORATION) if len(text) <= _MAX_LOOKAHEAD_LENGTH else []
            if (symbols := _symbols(tokens)) and self.is_column(
                column := self._ended(self._trimmed(symbols))
            ):
                return column
        return None

    def read_local_row(self, text: str) -> tuple[Symbol | None, list[Lookahead]]:
        """A symbol and its local follow set: "A { a a, b }", "[A, {aa, b}]" or "T(A, {aa, b})"."""
        if not (parts := _ROW.fullmatch(text.strip())):
            raise input_error(
                "lookahead.not-a-row",
                "{text} does not name a row. Give a nonterminal and its follow set, as in: A {{ a, b }}. "
                "In CSV, put that in double quotes.",
                text=quoted(text),
            )
        name = parts["name"].strip().rstrip(",;:")
        symbol = self.alphabet.lookup(name) or self.alphabet.lookup(_ROW_OPENING.sub("", name))
        return symbol, self.read_columns(parts["set"])

    def is_column(self, member: Lookahead) -> bool:
        end = self.alphabet.end
        is_whole = len(member) == self.k or (len(member) < self.k and member[-1:] == (end,))
        return is_whole and end not in member[:-1] and self.alphabet.terminals.issuperset(member)

    def _quote(self, symbol: Symbol) -> str:
        forms = (f"'{symbol}'", f'"{symbol}"')
        return next((form for form in forms if self.alphabet.lookup(form) == symbol), symbol)

    def _trimmed(self, symbols: Sequence[Symbol]) -> Lookahead:
        """The lookahead without ε or padding."""
        kept = [symbol for symbol in symbols if symbol != EPSILON]
        while kept[-2:] == [self.alphabet.end] * 2:
            kept.pop()
        return tuple(kept)

    def _ended(self, member: Lookahead) -> Lookahead:
        end = self.alphabet.end
        return (*member, end) if len(member) < self.k and end not in member else member

    def _members(self, tokens: list[AnswerToken], epsilon_pads: bool) -> list[list[Symbol]]:
        groups: list[list[AnswerToken]] = [[]]
        is_unclear = False
        for token in tokens:
            if token.text == "," or (token.text == ";" and token.symbol is None):
                is_unclear |= not groups[-1] or groups[-1][-1].end < token.start or token is tokens[-1]
                groups.append([])
            else:
                groups[-1].append(token)
        if is_unclear and "," in self.alphabet.terminals:
            raise input_error(
                "lookahead.doubtful-comma",
                "The comma is a terminal here, so one of these could be part of a member or a separator. "
                "Write ',' in quotes for the terminal, and separate members as in: a ',', a b",
            )
        members = self._by_spaces(groups[0], epsilon_pads) if len(groups) == 1 else map(_symbols, groups)
        return [member for member in members if member]

    def _by_spaces(self, tokens: list[AnswerToken], epsilon_pads: bool) -> list[list[Symbol]]:
        """With no comma, "a b" is one member, and "aa ab" is two."""
        words: list[list[AnswerToken]] = []
        for position, token in enumerate(tokens):
            if not position or tokens[position - 1].end < token.start:
                words.append([])
            words[-1].append(token)
        strings, whole, end = list(map(_symbols, words)), _symbols(tokens), self.alphabet.end
        is_compact = len(strings) > 1 and any(len(self._trimmed(string)) > 1 for string in strings)
        trimmed = self._trimmed(whole)
        if EPSILON in whole and not epsilon_pads:
            return strings
        if (is_compact and len(whole) > self.k) or (end in trimmed[:-1] and len(whole) <= self.k):
            return strings
        if len(strings) > 1 and (len(trimmed) > self.k or (is_compact and end not in whole)):
            raise input_error(
                "lookahead.one-or-several",
                "This could be one member or several. Separate the members by commas.",
            )
        return [whole]


def _symbols(tokens: Iterable[AnswerToken]) -> list[Symbol]:
    return [token.symbol for token in tokens if token.symbol is not None]
