"""The steps of a worked solution."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from grader.drawing.graphs import Graph, draw_graph
from grader.drawing.trees import draw_tree
from grader.engine.grammars.trees import Tree
from grader.framework.findings import Message, compose

MAX_STEPS = 200


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    highlighted: Collection[tuple[int, int]] = ()  # conflicts, by row and column


class Step(NamedTuple):
    message: Message
    exhibit: Table | Graph | Tree | str | None = None  # a text is shown as a listing

    def stored(self) -> dict[str, Any]:
        """As JSON, with its picture drawn."""
        step: dict[str, Any] = {"message": [span._asdict() for span in self.message]}
        match self.exhibit:
            case Table(header, rows, highlighted):
                cells = [
                    [
                        {"text": text, "is_highlighted": (row, column) in highlighted}
                        for column, text in enumerate(texts)
                    ]
                    for row, texts in enumerate(rows)
                ]
                step["table"] = {"header": list(header), "rows": cells}
            case Graph() as graph if graph.is_drawable:
                step["svg"] = draw_graph(graph)
            case Graph():
                step["listing"] = "(too large to draw)"
            case Tree() as tree:
                step["svg"] = draw_tree(tree)
            case str(listing):
                step["listing"] = listing
        return step


def say(template: str, exhibit: Table | Graph | Tree | str | None = None, /, **params: object) -> Step:
    """Notation goes in backticks, and whatever comes from the grammar goes in `params`."""
    return Step(compose(template, {name: str(value) for name, value in params.items()}), exhibit)
