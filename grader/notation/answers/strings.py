"""Reads strings of symbols: inputs, sentential forms and prefixes."""

from grader.engine.grammars.trees import Form
from grader.messages import quoted
from grader.notation.alphabet import Alphabet
from grader.notation.errors import InputError, input_error, reading
from grader.notation.fields import Fields
from grader.notation.text import EPSILON, normalise

MAX_SYMBOLS = 200


def read_string(text: str, alphabet: Alphabet, *, terminals_only: bool = False) -> Form:
    """ε and a final end marker are dropped."""
    if len(text) > 50 * MAX_SYMBOLS:
        raise _too_long()
    symbols = [
        token.symbol for token in alphabet.split(normalise(text)) if token.symbol not in (None, EPSILON)
    ]
    if symbols[-1:] == [alphabet.end]:
        symbols.pop()
    if len(symbols) > MAX_SYMBOLS:
        raise _too_long()
    for symbol in symbols:
        if symbol == alphabet.end:
            raise input_error(
                "string.early-end", "The end marker {end} can stand only at the end.", end=alphabet.end
            )
        if terminals_only and symbol not in alphabet.terminals:
            raise input_error(
                "string.nonterminal",
                "{text} is a nonterminal. This string must be made of terminals.",
                text=quoted(symbol or ""),
            )
    return tuple(symbol for symbol in symbols if symbol)


def string_option(options: Fields, key: str, alphabet: Alphabet, *, terminals_only: bool = False) -> Form:
    text = options.text(key)
    with reading(options.written(key)):
        return read_string(text, alphabet, terminals_only=terminals_only)


def strings_option(
    options: Fields, key: str, alphabet: Alphabet, *, terminals_only: bool = False
) -> list[Form]:
    """A list of different strings, or one alone."""
    strings: dict[Form, None] = {}
    for position, text in enumerate(options.texts(key)):
        with reading(options.written(key), position):
            strings[read_string(text, alphabet, terminals_only=terminals_only)] = None
    return list(strings)


def _too_long() -> InputError:
    return input_error(
        "string.too-long", "The string is over the limit of {limit} symbols.", limit=MAX_SYMBOLS
    )
