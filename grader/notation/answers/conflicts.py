"""Reads where an LR conflict is, its type, and the action that wins it."""

import re
from contextlib import suppress
from typing import Literal, NamedTuple

from grader.engine.conflicts.conflicts import ConflictType
from grader.engine.grammars.grammar import Symbol
from grader.engine.grammars.trees import Form
from grader.messages import quoted
from grader.notation.alphabet import Alphabet
from grader.notation.answers import action_words as words
from grader.notation.answers.cells import read_lr_cell, read_state
from grader.notation.answers.rules import RuleReader, WrittenItem
from grader.notation.answers.sets import read_set
from grader.notation.answers.strings import read_string
from grader.notation.errors import InputError, input_error
from grader.notation.printing import write_symbols
from grader.notation.text import ARROW

MAX_STATE_LENGTH = 1_000
MAX_TYPE_LENGTH = 200

_NONE = re.compile(r"(?:none|no|(?:there (?:are|is) )?(?:no|0) conflicts?|∅|-|—|\{\s*\})[.!]?", re.IGNORECASE)
_LEAD_IN = re.compile(r"(?:(?:after|on|the|viable|prefix)\b[\s:]*)+", re.IGNORECASE)
_START = re.compile(r"(?:the )?(?:start|initial|empty)(?: state| prefix)?", re.IGNORECASE)
_ANY = re.compile(r"(?:any|all|every)\b.*|[-—*]?", re.IGNORECASE)
_TYPE_WORD = words.pattern(rf"({words.SHIFT})|{words.REDUCE}|{words.ACCEPT}")
_ONE_SIDE = rf"(?>{words.SHIFT}|{words.REDUCE}|{words.ACCEPT})"
_TYPE = words.pattern(rf"{_ONE_SIDE}(?:[\s/-]*{_ONE_SIDE}){{1,20}}?(?![a-z]|\s*[/-])")
_BETWEEN_TYPES = re.compile(rf"-?\b(?:conflicts?|conflitto|konflikt)\b|\b(?:{words.AND}|an?)\b|[,;&+.]")
_ERROR = words.pattern(rf"(?:an? )?{words.ERROR}|neither|blank|empty|[-—∅]")
_BARE_REDUCE = words.pattern(words.REDUCE)
_SHIFT_WORD = words.pattern(rf"{words.SHIFT}(?:(?<=\w{{4}})|\s)")


class StateName(NamedTuple):
    """Where digits are terminals, one text can be both a prefix and a number."""

    prefix: Form | None = None
    label: str | None = None
    items: tuple[tuple[WrittenItem, ...], ...] = ()  # the readings of each


class ChosenAction(NamedTuple):
    kind: Literal["shift", "reduce", "error"]
    rules: tuple[int, ...] | None = None  # the readings of its rule; None if no rule is named


def says_none(text: str) -> bool:
    return bool(_NONE.fullmatch(text))


def read_state_name(text: str, alphabet: Alphabet, reader: RuleReader) -> StateName:
    if not text:
        raise input_error(
            "conflict.no-state",
            "Name the state, by a prefix that reaches it or by its items. The empty prefix is ε.",
        )
    if len(text) > MAX_STATE_LENGTH:
        raise input_error(
            "conflict.field-too-long",
            "The field is over the limit of {limit:,} characters.",
            limit=MAX_STATE_LENGTH,
        )
    label = None
    with suppress(InputError):
        label = read_state(text)
    try:
        return StateName(_read_prefix(text, alphabet), label)
    except InputError:
        if label is not None:
            return StateName(label=label)
        if not re.search(ARROW, text) or not (items := reader.items(text)):
            raise
    return StateName(items=tuple(tuple(readings) for _, readings in items))


def write_prefix(prefix: Form, alphabet: Alphabet) -> str:
    """The prefix, in quotes if it would be misread without."""
    plain = write_symbols(prefix)
    with suppress(InputError):
        if read_string(plain, alphabet) == prefix:
            return plain
    return " ".join(f"'{symbol}'" for symbol in prefix)


def read_conflict_lookaheads(text: str, alphabet: Alphabet) -> list[Symbol]:
    """The lookaheads of a conflict. A blank, or a word such as “any”, names none."""
    if symbol := alphabet.lookup_symbol(text):
        symbols = [symbol]
    elif _ANY.fullmatch(text):
        return []
    else:
        try:
            symbols = read_set(text, alphabet)
        except InputError:
            symbols = read_set(re.sub(r"\b(?:and|or|on)\b|/", " ", text), alphabet)
    for symbol in symbols:
        if symbol not in alphabet.terminals:
            raise input_error(
                "conflict.not-a-lookahead",
                "{symbol} is no lookahead. Name a terminal, or {end}.",
                symbol=quoted(symbol),
                end=alphabet.end,
            )
    return symbols


def read_types(text: str) -> frozenset[ConflictType]:
    """Accepting is read as a reduction."""
    plain = _BETWEEN_TYPES.sub(" ", text.lower())
    if plain.strip() == "both":
        plain = "s/r/r"
    if len(plain) > MAX_TYPE_LENGTH or _TYPE.sub("", plain := " ".join(plain.split())).strip():
        raise input_error(
            "conflict.not-a-type",
            "{text} is no type of conflict. Write shift/reduce or reduce/reduce.",
            text=quoted(text),
        )
    types: set[ConflictType] = set()
    for written in _TYPE.findall(plain):
        is_shift = list(map(bool, _TYPE_WORD.findall(written)))
        if all(is_shift):
            raise input_error(
                "conflict.two-shifts", "Two shifts never clash. Write shift/reduce or reduce/reduce."
            )
        if any(is_shift):
            types.add("shift/reduce")
        if is_shift.count(False) > 1:
            types.add("reduce/reduce")
    return frozenset(types)


def read_choices(text: str, alphabet: Alphabet, reader: RuleReader) -> frozenset[ChosenAction]:
    """The state that a shift goes to is ignored. Accepting is the reduction by rule 0."""
    plain = text.lower().removesuffix(".")
    if not text:
        return frozenset()
    if _ERROR.fullmatch(plain):
        return frozenset([ChosenAction("error")])
    if _BARE_REDUCE.fullmatch(plain):
        return frozenset([ChosenAction("reduce")])
    if (word := _SHIFT_WORD.match(text)) and alphabet.lookup_symbol(text[word.end() :]):
        return frozenset([ChosenAction("shift")])
    refusal = input_error(
        "conflict.not-an-action",
        "{text} is not an action. Write shift, error, or reduce and a rule.",
        text=quoted(text),
    )
    try:
        cell = read_lr_cell(text if re.search(ARROW, text) else text.removesuffix("."), reader)
    except InputError:
        if re.search(ARROW, text):
            raise
        words.refuse_lone_letter(text)
        raise refusal from None
    if not cell.shifts and (cell.targets or not cell.rules):
        raise refusal
    return frozenset(
        [
            *[ChosenAction("shift")] * cell.shifts,
            *(ChosenAction("reduce", rule.numbers) for rule in cell.rules),
        ]
    )


def _read_prefix(text: str, alphabet: Alphabet) -> Form:
    try:
        return read_string(text, alphabet)
    except InputError:
        if _START.fullmatch(text):
            return ()
        if (lead_in := _LEAD_IN.match(text)) and text[lead_in.end() :]:
            return read_string(text[lead_in.end() :], alphabet)
        raise
