"""A message, how it is put into words, and how it is stored."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from gettext import NullTranslations
from itertools import groupby
from typing import Any, NamedTuple, TypeAlias

from grader.messages.catalogues import ENGLISH, catalogue

Text: TypeAlias = "str | Message"  # as a label may be; the string is notation or a user's text
Parameter: TypeAlias = "str | float | Message | Sequence[Parameter]"
Stored: TypeAlias = Any  # JSON

# As str.format reads them. Its own parser is in `string`, which is slow to import.
_PIECE = r"\{(?P<name>\w+)(?::(?P<spec>[^{}]*))?\}|(?P<brace>[{}])(?P=brace)?|(?P<literal>[^{}]+)"


class Span(NamedTuple):
    text: str
    is_notation: bool


class Message:
    """Notation goes between backticks in the template. A backtick or a brace in a parameter stays a character.

    `str(message)` is its text in the current language. `{limit:,}` groups digits. A list is joined by commas, or
    by what its placeholder names, as in `{items:; }`.
    """

    def __init__(self, code: str, template: str, /, **params: Parameter) -> None:
        self.code = code
        self.template = template
        self.params = params

    def spans(self, language: str | None = None) -> list[Span]:
        runs = groupby(self._spans(catalogue(language), False), lambda span: span.is_notation)
        spans = (Span("".join(span.text for span in run), is_notation) for is_notation, run in runs)
        return [span for span in spans if any(span)]

    def text(self, language: str | None = None) -> str:
        return plain(self.spans(language))

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return f"<{self.code}: {self.text('en')}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and stored(self) == stored(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    def _translated(self, words: NullTranslations) -> str:
        return words.pgettext(self.code, self.template)

    def _usable_template(self, words: NullTranslations) -> str:
        """A slip in a catalogue must not cost the reader the message."""
        template = self._translated(words)
        is_usable = words is ENGLISH or placeholders(template) <= self.params.keys()
        return template if is_usable else self._translated(ENGLISH)

    def _spans(self, words: NullTranslations, is_within_notation: bool) -> Iterator[Span]:
        """Between backticks, a list or a message has its values set as notation, but not its own words."""
        for literal, name, spec, is_notation in _pieces(self._usable_template(words)):
            if literal:
                yield Span(literal, is_notation)
            if name:
                yield from _value_spans(self.params[name], spec, words, is_notation or is_within_notation)


class Plural(Message):
    """A message whose form depends on the parameter `count`, which neither template has to show."""

    def __init__(self, code: str, singular: str, plural: str, /, *, count: int, **params: Parameter) -> None:
        super().__init__(code, singular, count=count, **params)
        self.plural = plural
        self.count = count

    def _translated(self, words: NullTranslations) -> str:
        return words.npgettext(self.code, self.template, self.plural, self.count)


_THOUSANDS = Message("number.thousands", ",")
_DECIMAL = Message("number.decimal", ".")
_SEPARATOR = Message("list.separator", ", ")


def verbatim(text: Text) -> Message:
    """Notation or a user's text where a message is wanted. A message is returned as it is."""
    return text if isinstance(text, Message) else Message("verbatim", "{text}", text=text)


def plain(spans: Iterable[Span]) -> str:
    return "".join(f"`{span.text}`" if span.is_notation else span.text for span in spans)


def placeholders(template: str) -> set[str]:
    return {name for _, name, _, _ in _pieces(template) if name}


@lru_cache(maxsize=4096)
def _pieces(template: str) -> list[tuple[str, str | None, str, bool]]:
    """Each is a literal or else a placeholder with its format, and whether it is between backticks."""
    return [
        (match["literal"] or match["brace"] or "", match["name"], match["spec"] or "", position % 2 == 1)
        for position, piece in enumerate(template.split("`"))
        for match in re.finditer(_PIECE, piece)
    ]


def _value_spans(value: Parameter, spec: str, words: NullTranslations, is_notation: bool) -> Iterator[Span]:
    if isinstance(value, str):
        yield Span(value, is_notation)
    elif isinstance(value, Message):
        yield from value._spans(words, is_notation)
    elif isinstance(value, int | float):
        marks = {",": _THOUSANDS._translated(words), ".": _DECIMAL._translated(words)}
        yield Span(format(value, spec).translate(str.maketrans(marks)), is_notation)
    else:
        separator = spec or _SEPARATOR._translated(words)
        for position, item in enumerate(value):
            if position:
                yield Span(separator, False)
            yield from _value_spans(item, "", words, is_notation)


def stored(value: Parameter) -> Stored:
    """The value as JSON. A message takes its template along, so it can be shown without the code that said it."""
    if isinstance(value, str | int | float):
        return value
    if not isinstance(value, Message):
        return [stored(item) for item in value]
    data: dict[str, Stored] = {"code": value.code, "template": value.template}
    if isinstance(value, Plural):
        data["plural"] = value.plural
    if value.params:
        data["params"] = {name: stored(param) for name, param in value.params.items()}
    return data


def restored(data: Stored) -> Message:
    """A stored message. Older rows hold English, as a string or as a list of spans, and that is shown as it is."""
    if isinstance(data, str):
        return verbatim(data)
    if isinstance(data, list):
        template = "".join(
            f"`{{s{n}}}`" if span["is_notation"] else f"{{s{n}}}" for n, span in enumerate(data)
        )
        return Message("", template, **{f"s{n}": span["text"] for n, span in enumerate(data)})
    params = {name: _restored_value(value) for name, value in data.get("params", {}).items()}
    if "plural" in data:
        return Plural(data["code"], data["template"], data["plural"], **params)
    return Message(data["code"], data["template"], **params)


def _restored_value(data: Stored) -> Any:
    if isinstance(data, list):
        return [_restored_value(item) for item in data]
    return restored(data) if isinstance(data, Mapping) else data
