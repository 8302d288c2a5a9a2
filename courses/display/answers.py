"""An answer laid out in its widget, with a mark on each field."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from grader.kinds.common.findings import Message, compose
from grader.kinds.common.widgets import Widget
from grader.notation.errors import Place

Mark = Literal["", "right", "wrong", "carried", "unreadable"]


class Field(NamedTuple):
    text: str
    mark: Mark


class AnswerView(NamedTuple):
    widget: Widget
    rows: list[list[Field]]
    leftover: str  # text that the widget cannot hold

    @property
    def template(self) -> str:
        return f"widgets/{self.widget.name}.html"

    @property
    def help(self) -> Message:
        return compose(self.widget.help.replace("{", "{{").replace("}", "}}"), {})

    @property
    def fields(self) -> list[Field]:
        return [field for row in self.rows for field in row]

    @property
    def drawn_fields(self) -> list[Field]:
        return self.fields


def lay_out(widget: Widget, text: str, marks: Mapping[Place, Mark] | None = None) -> AnswerView:
    rows = widget.to_rows(text)
    if rows is None:
        return lay_out(widget, "")._replace(leftover=text)
    marks = marks or {}
    marked = [
        [Field(entry, marks.get(place, "")) for entry, place in zip(row, places, strict=True)]
        for row, places in zip(rows, widget.places(rows), strict=True)
    ]
    return AnswerView(widget, marked, "")


def lay_out_solution(widget: Widget, text: str) -> AnswerView:
    """Files spell the arrow in ASCII."""
    return lay_out(widget, text.replace(" -> ", " → "))
