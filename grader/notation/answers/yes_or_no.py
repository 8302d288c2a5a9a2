"""Reads a yes or a no, and the strings that may follow it as evidence."""

import re
from contextlib import suppress

from grader.engine.grammars.trees import Form
from grader.messages import quoted
from grader.notation.alphabet import Alphabet
from grader.notation.answers.strings import read_string
from grader.notation.errors import InputError, input_error

MAX_EVIDENCE_LENGTH = 400

_VERDICT = re.compile(r"\s*(?:(?P<yes>yes|y|true)|no|n|false)\b\s*(?:[,:;]|[.!]$|-\s)?\s*", re.IGNORECASE)
_SEPARATORS = (r"\s+is\s+a\s+(?:proper\s+)?prefix\s+of\s+|\s+and\s+|[,;/|]", r"\s+")


def read_yes_or_no(text: str) -> tuple[bool, str]:
    """The verdict, and what follows it."""
    if not (verdict := _VERDICT.match(text)):
        raise input_error("verdict.missing", "Say yes or no first.")
    return bool(verdict["yes"]), text[verdict.end() :].strip()


def read_string_pairs(text: str, alphabet: Alphabet) -> list[tuple[Form, Form]]:
    """Each way to read two strings, since what parts them may be a terminal too."""
    if len(text) > MAX_EVIDENCE_LENGTH:
        raise input_error(
            "strings.too-long",
            "The two strings are over the limit of {limit} characters.",
            limit=MAX_EVIDENCE_LENGTH,
        )
    pairs, errors = [], []
    for separator in _SEPARATORS:
        cuts = list(re.finditer(separator, text))
        # Spaces part the symbols of one string too, so a space parts two strings only if it is the only one.
        for cut in cuts if separator == _SEPARATORS[0] or len(cuts) == 1 else ():
            first, second = text[: cut.start()].strip(), text[cut.end() :].strip()
            try:
                if first and second:
                    pairs.append((_string(first, alphabet), _string(second, alphabet)))
            except InputError as error:
                errors.append(error)
    if pairs:
        return pairs
    raise next(
        iter(errors),
        input_error(
            "strings.not-two", "{text} is not two strings. Put a comma between them.", text=quoted(text)
        ),
    )


def _string(text: str, alphabet: Alphabet) -> Form:
    with suppress(InputError):
        return read_string(text, alphabet, terminals_only=True)
    return read_string(text.strip("\"'`"), alphabet, terminals_only=True)
