"""The one error for input that cannot be used, with its cause and its place."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from grader.engine.limits import LimitExceeded
from grader.messages import Message, Parameter, Template, Text, quoted, sentences, verbatim
from grader.notation.limits import over_the_limit

KeyPath = tuple[str | int, ...]


class Place(NamedTuple):
    """A field of an answer: a table's cell, a set, a verdict. A whole row has no column."""

    row: str = ""
    column: str = ""


class InputError(Exception):
    """Each reader on the way out adds what it knows of the place.

    `reason` and `place_name` are data. `message` and `where` are their text in the current language.
    """

    def __init__(self, message: Text, *, line: int | None = None, column: int | None = None) -> None:
        self.reason = verbatim(message)
        self.line = line
        self.column = column
        self.file: str | None = None
        self.path: KeyPath = ()  # within an exercise or an answer file
        self.place: Place | None = None
        self.place_name: Text | None = None

    @property
    def message(self) -> str:
        return str(self.reason)

    @message.setter
    def message(self, text: str) -> None:
        self.reason = verbatim(text)

    @property
    def where(self) -> str | None:
        return None if self.place_name is None else str(self.place_name)

    @where.setter
    def where(self, text: str | None) -> None:
        self.place_name = text

    @property
    def args(self) -> tuple[str]:  # type: ignore[override]
        return (self.message,)

    @property
    def located(self) -> Message:
        """The reason, after all that is known of the position."""
        position: list[Text | None] = [self.file]
        if self.line:
            position.append(Message("position.line", "line {line}", line=self.line))
        if self.line and self.column:
            position.append(Message("position.column", "column {column}", column=self.column))
        if known := [part for part in (*position, self.place_name) if part]:
            return Message("position.reason", "{position}: {reason}", position=known, reason=self.reason)
        return self.reason

    def __str__(self) -> str:
        return str(self.located)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.message!r})"

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.reason,), self.__dict__


def input_error(
    code: str, template: str, /, *, line: int | None = None, column: int | None = None, **params: Parameter
) -> InputError:
    """Short for an InputError with this Message. `line` and `column` are its position, not parameters."""
    return InputError(Message(code, template, **params), line=line, column=column)


@contextmanager
def reading(
    *path: str | int, line: int | None = None, place: Place | None = None, file: str | None = None
) -> Iterator[None]:
    try:
        try:
            yield
        except LimitExceeded as excess:
            raise InputError(over_the_limit(excess)) from None
    except InputError as error:
        error.path = path + error.path
        error.line = error.line or line
        error.place = error.place or place
        error.file = error.file or file
        raise


def unknown(there_is_no: Template, given: str, known: Iterable[str]) -> InputError:
    """`there_is_no` is a sentence about `{given}`. The nearest known name follows it, or else all of them."""
    return InputError(sentences(there_is_no(given=quoted(given)), suggestion(given, known)))


def suggestion(given: str, known: Iterable[str]) -> Message:
    from difflib import get_close_matches  # slow to import, and needed only here

    names = list(known)
    if nearest := get_close_matches(given[:80], names, n=1):
        return did_you_mean(nearest[0])
    return Message("advice.choose-from", "Choose from: {names}.", names=names)


def did_you_mean(name: str) -> Message:
    return Message("advice.did-you-mean", "Did you mean {name}?", name=quoted(name))
