"""The steps of a worked solution."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from grader.drawing.graphs import Graph, draw_graph
from grader.drawing.trees import draw_tree
from grader.engine.grammars.trees import Tree
from grader.messages import Message, Text, restored, stored

MAX_STEPS = 200

StoredStep = dict[str, Any]  # a `message`, and at most one of `table`, `listing` and `svg`


class Table(NamedTuple):
    header: Sequence[Text]
    rows: Sequence[Sequence[Text]]
    highlighted: Collection[tuple[int, int]] = ()  # conflicts, by row and column


class Step(NamedTuple):
    message: Message
    exhibit: Table | Graph | Tree | str | Message | None = None  # a text is shown as a listing

    def stored(self) -> StoredStep:
        """The step as JSON, with its picture drawn."""
        step = {"message": stored(self.message)}
        match self.exhibit:
            case Table(header, rows, highlighted):
                cells = [
                    [
                        {"text": stored(text), "is_highlighted": (row, column) in highlighted}
                        for column, text in enumerate(texts)
                    ]
                    for row, texts in enumerate(rows)
                ]
                step["table"] = {"header": stored(header), "rows": cells}
            case Graph() as graph if graph.is_drawable:
                step["svg"] = draw_graph(graph)
            case Graph():
                step["listing"] = stored(Message("step.too-large-to-draw", "(too large to draw)"))
            case Tree() as tree:
                step["svg"] = draw_tree(tree)
            case str() | Message() as listing:
                step["listing"] = stored(listing)
        return step


def in_words(step: StoredStep) -> StoredStep:
    """A stored step in the current language: its message as spans, and all else as strings."""

    def text(data: object) -> str:
        return data if isinstance(data, str) else str(restored(data))

    shown = step | {"message": [span._asdict() for span in restored(step["message"]).spans()]}
    if "listing" in step:
        shown["listing"] = text(step["listing"])
    if table := step.get("table"):
        rows = [[cell | {"text": text(cell["text"])} for cell in row] for row in table["rows"]]
        shown["table"] = {"header": [text(heading) for heading in table["header"]], "rows": rows}
    return shown
