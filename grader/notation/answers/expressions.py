"""Reads arithmetic expressions, their prefix and postfix forms, and exact numbers."""

import re
from collections.abc import Collection, Sequence
from fractions import Fraction

from grader.engine.parsers.expressions import CLOSERS, MAX_DIGITS, NEGATION, OPENERS, OPERATORS, is_numeral
from grader.messages import quoted
from grader.notation.errors import input_error
from grader.notation.text import normalise

MAX_TOKENS = 200

_NUMERAL = r"[0-9]+(?:\.[0-9]+)?"
_NEGATIONS = ("neg", "uminus", "minus", "u-", "-u", "~", "±")
_TOKEN = re.compile(rf"{_NUMERAL}|{'|'.join(_NEGATIONS)}|[^\W\d]+|\*\*|\S", re.IGNORECASE)
_SIGNED = re.compile(rf"(?<![^\s,(\[{{])-({_NUMERAL})")
_VALUE = re.compile(rf"([+-]?)\s*({_NUMERAL}|\.[0-9]+)(?:\s*/\s*(-?[0-9]+))?\.?")


def read_expression(text: str) -> list[str]:
    tokens = _tokens(normalise(text))
    for token in tokens:
        if not re.fullmatch(_NUMERAL, token) and token not in (*OPERATORS, *OPENERS, *CLOSERS):
            raise input_error(
                "expression.unreadable",
                "{text} is not a number, a bracket, or one of the operators + - * / ^.",
                text=quoted(token),
            )
    return tokens


def read_polish(text: str, expression: Collection[str]) -> list[str]:
    """A prefix or postfix form. Brackets and commas are dropped, and spaces are needed only between numbers, and
    not even there if the expression's are all single digits."""
    has_only_digits = all(len(token) == 1 for token in expression if is_numeral(token))
    tokens: list[str] = []
    for token in _tokens(text):
        if (token == "**" and token not in expression) or (has_only_digits and re.fullmatch("[0-9]+", token)):
            tokens += token
        elif token.lower() in _NEGATIONS:
            tokens.append(NEGATION)
        elif token in OPERATORS or re.fullmatch(_NUMERAL, token):
            tokens.append(token)
        elif token not in (*OPENERS, *CLOSERS, ","):
            raise input_error(
                "polish.unreadable", "{text} is not a number or an operator.", text=quoted(token)
            )
    _check_size(tokens)
    return tokens


def with_signs_behind(text: str) -> str:
    """A postfix form in which -4 is one number, with that written as 4 neg."""
    return _SIGNED.sub(rf"\1 {NEGATION} ", text)


def read_value(text: str) -> Fraction:
    """A whole number, a decimal or a fraction. A calculation may lead up to it, as in "2 + 15 = 17"."""
    last = text.rpartition("=")[2].strip()
    if len(last) > 3 * MAX_DIGITS:
        raise input_error(
            "value.too-long", "The number is over the limit of {limit} characters.", limit=3 * MAX_DIGITS
        )
    if not (value := _VALUE.fullmatch(last)) or int(value[3] or 1) == 0:
        raise input_error(
            "value.unreadable", "{text} is not a number. Write it as in -4, 2.5 or 7/3.", text=quoted(text)
        )
    return Fraction(value[1] + value[2]) / int(value[3] or 1)


def _tokens(text: str) -> list[str]:
    tokens: list[str] = _TOKEN.findall(text)
    _check_size(tokens)
    return tokens


def _check_size(tokens: Sequence[str]) -> None:
    if len(tokens) > MAX_TOKENS:
        raise input_error(
            "expression.too-long",
            "This is over the limit of {limit} numbers and operators.",
            limit=MAX_TOKENS,
        )
    if any(len(token) > MAX_DIGITS for token in tokens):
        raise input_error(
            "expression.too-many-digits", "A number is over the limit of {limit} digits.", limit=MAX_DIGITS
        )
