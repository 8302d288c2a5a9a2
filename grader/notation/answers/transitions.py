"""Reads the rows of an automaton: each state's name, its items, and its transitions."""

import re
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from grader.engine.analysis import Analysis
from grader.engine.grammars.grammar import Symbol
from grader.messages import quoted
from grader.notation.alphabet import Alphabet, skip_space
from grader.notation.answers.cells import read_state
from grader.notation.answers.item_lists import EMPTY_SET, ItemReader, WrittenItems
from grader.notation.errors import InputError, Place, input_error, reading
from grader.notation.item_printing import write_listed
from grader.notation.tables.steps import read_steps
from grader.notation.text import ARROW, EPSILON

STATE, ITEMS, TRANSITIONS = "state", "items", "transitions"
ACCEPT = "accept"  # a target that some books draw in place of a state

_NAME = re.compile(r"\w{1,20}'*")
_TARGET = re.compile(r" *(?:state *|[isq] (?=[0-9]))?(∅|\w+(?:-[0-9]+)*'*)", re.IGNORECASE)
_OPENING = re.compile(r"on\s+|(?:go\s?to|δ)\s*\(\s*(?:\w+\s*,)?|[({]|-+", re.IGNORECASE)
_LINK = re.compile(rf"\)? *(?:{ARROW}|[:=,]|go(?:es)? ?to\b|to\b)? *\{{?", re.IGNORECASE)
_AFTER_TARGET = re.compile(r"[)}.]*")
_SEPARATOR = re.compile(r" *(?:[,;/|]|and\b)")
_ACCEPTS = re.compile(r"acc(?:ept)?\b *(?:[,;\n]|$)", re.IGNORECASE)  # a note on the state, not a transition
_NO_TRANSITIONS = ("-", "—", "none", EMPTY_SET, "{}")

Transition = tuple[Symbol, str]


class StateRow(NamedTuple):
    number: int
    line: int
    label: str
    written: WrittenItems
    transitions: list[Transition]

    def place(self, column: str) -> Place:
        return Place(str(self.number), column)


def state_label(text: str) -> str | None:
    """3, I3 and q3 are one state. A name such as A stands for itself."""
    with suppress(InputError):
        return read_state(text)
    name = text.strip().rstrip(":.")
    return name if _NAME.fullmatch(name) or name == EMPTY_SET else None


def write_transitions(transitions: Iterable[Transition]) -> str:
    return ", ".join(f"{write_listed(symbol)} → {label}" for symbol, label in transitions)


def read_state_rows(
    text: str, headings: Mapping[str, str], analysis: Analysis, alphabet: Alphabet, items: ItemReader
) -> list[StateRow]:
    labelled = {}
    for row in read_steps(text, headings):
        with reading(line=row.line, place=row.place(STATE)):
            if (label := state_label(row.fields[STATE])) is None:
                if row.fields[STATE]:
                    raise input_error(
                        "automaton.not-a-state",
                        "{text} is no state. Number each state, as in 3 or I3.",
                        text=quoted(row.fields[STATE]),
                    )
                raise input_error("automaton.blank-state", "This is blank. Number each state, as in 3 or I3.")
            if label in labelled:
                raise input_error(
                    "automaton.state-twice",
                    "State {label} has two rows. Keep one, or give this one another number.",
                    label=label,
                )
            labelled[label] = row
    transitions = _TransitionReader(analysis, alphabet, labelled)
    rows = []
    for label, row in labelled.items():
        with reading(line=row.line, place=row.place(ITEMS)):
            written = items.read(row.fields[ITEMS])
        with reading(line=row.line, place=row.place(TRANSITIONS)):
            rows.append(
                StateRow(row.number, row.line, label, written, transitions.read(row.fields[TRANSITIONS]))
            )
    return rows


class _TransitionReader:
    def __init__(self, analysis: Analysis, alphabet: Alphabet, labels: Collection[str]) -> None:
        self._alphabet, self._labels = alphabet, labels
        self._symbols = dict.fromkeys((*analysis.grammar.nonterminals, *analysis.terminals.names, EPSILON))

    def read(self, text: str) -> list[Transition]:
        """Reads transitions such as "a -> 3, B: 4". A symbol may have several targets, as in "ε -> 1, 2"."""
        text = re.sub(r"[^\S\n]+", " ", text)
        transitions: list[Transition] = []
        position = len(text) if text.lower() in _NO_TRANSITIONS else 0
        while text[position:].strip(" \n,;"):
            separator = _SEPARATOR.match(text, position) if transitions else None
            after = skip_space(text, separator.end() if separator else position)
            found = self._transition(text, after) or self._transition(text, skip_space(text, position))
            if (
                not found
                and transitions
                and not _ACCEPTS.match(text, after)
                and (target := self._target(text, after))
            ):
                found = (transitions[-1][0], target[0]), target[1]
            if not found and (note := _ACCEPTS.match(text, after)):
                position = note.end()
                continue
            if not found:
                raise input_error(
                    "automaton.not-a-transition",
                    "{text} is not a transition. "
                    "Write a symbol of the grammar and the state that it leads to, as in: a -> 3, B -> 4",
                    text=quoted(text[after:]),
                )
            transitions.append(found[0])
            position = found[1]
        return list(dict.fromkeys(transitions))

    def _transition(self, text: str, position: int) -> tuple[Transition, int] | None:
        opening = _OPENING.match(text, position)
        for start in (position, opening.end()) if opening else (position,):
            ends = {symbol: self._alphabet.skip(text, start, [symbol]) or 0 for symbol in self._symbols}
            for symbol in sorted(filter(ends.__getitem__, ends), key=lambda symbol: -ends[symbol]):
                end = ends[symbol]
                link = _LINK.match(text, end)
                splits_number = text[end - 1].isdigit() and text[end : end + 1].isdigit()
                if link and not splits_number and (target := self._target(text, link.end())):
                    return (symbol, target[0]), target[1]
        return None

    def _target(self, text: str, position: int) -> tuple[str, int] | None:
        if not (name := _TARGET.match(text, position)) or not (label := state_label(name[1])):
            return None
        if label not in self._labels and label.lower() in ("acc", ACCEPT):
            label = ACCEPT
        elif label not in self._labels and label != EMPTY_SET and not label[0].isdecimal():
            return None
        closing = _AFTER_TARGET.match(text, name.end())
        return label, (closing or name).end()
