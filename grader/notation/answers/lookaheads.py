"""Reads a list of lookaheads, such as a/b or {a, b}, also where its punctuation is made of terminals."""

from grader.engine.grammars.grammar import Symbol
from grader.notation.alphabet import Alphabet, AnswerToken

CLOSER_OF = {"{": "}", "[": "]", "(": ")"}

_SEPARATORS = (",", "/", "|", ";")


def read_lookaheads(text: str, alphabet: Alphabet) -> frozenset[Symbol]:
    tokens = _unwrapped(alphabet.split(text, punctuation="{}[](),/|;.?"))
    tokens = [token for token in tokens if token.symbol or token.text in _SEPARATORS]
    members: list[Symbol] = []
    awaits_member = True
    for token in tokens:
        if token.symbol and awaits_member:
            members.append(token.symbol)
            awaits_member = False
        elif token.text in _SEPARATORS:
            awaits_member = True
        else:
            return _space_separated(tokens)
    if tokens and tokens[-1].text in ("/", "|") and tokens[-1].symbol:
        members.append(tokens[-1].symbol)  # a comma or a semicolon could be there to end the item
    return frozenset(members)


def _space_separated(tokens: list[AnswerToken]) -> frozenset[Symbol]:
    """A separator that is also a terminal is a member only if it stands apart."""
    ends = {token.end for token in tokens}
    return frozenset(
        token.symbol
        for token in tokens
        if token.symbol and not (token.text in _SEPARATORS and token.start in ends)
    )


def _unwrapped(tokens: list[AnswerToken]) -> list[AnswerToken]:
    """Brackets that are terminals may be members, as in (/) and ( a )."""
    if len(tokens) < 3 or CLOSER_OF.get(tokens[0].text) != tokens[-1].text:
        return tokens
    inner = tokens[1:-1]
    if not (tokens[0].symbol and tokens[-1].symbol):
        return inner
    if tokens[0].text == "{":
        return tokens if _alternates(tokens) and not _alternates(inner) else inner
    return inner if len(inner) > 1 and _alternates(inner) and not _alternates(tokens) else tokens


def _alternates(tokens: list[AnswerToken]) -> bool:
    """Whether it is a member, a separator, and so on to a last member."""
    return (
        len(tokens) % 2 == 1
        and all(token.symbol for token in tokens[::2])
        and all(token.text in _SEPARATORS for token in tokens[1::2])
    )
