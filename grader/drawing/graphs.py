"""Automata as pictures, and as text where no picture can be drawn."""

from collections.abc import Sequence
from typing import NamedTuple

from grader.drawing.graphviz import render_svg
from grader.drawing.labels import drawable
from grader.messages import Message, Template, Text

MAX_NODES = 60  # a larger one is unreadable
MAX_EDGES = 250
MAX_LINES = 600

_INK, _WASH, _ALARM, _ALARM_WASH = "#1c2430", "#eef2f7", "#b0201c", "#fdeceb"
_ROLES = {  # by whether a state is the start, and whether it accepts
    (True, False): Template("graph.start", "{state} (start)"),
    (False, True): Template("graph.accepting", "{state} (accepting)"),
    (True, True): Template("graph.start-accepting", "{state} (start, accepting)"),
}


class Node(NamedTuple):
    title: str
    lines: Sequence[str] = ()  # such as its items
    highlighted: frozenset[str] = frozenset()  # those of its lines, or its title, that are in a conflict
    is_final: bool = False


class GraphEdge(NamedTuple):
    source: int
    target: int
    label: str


class Graph(NamedTuple):
    nodes: Sequence[Node]  # the first is the start
    edges: Sequence[GraphEdge]

    @property
    def is_drawable(self) -> bool:
        lines = sum(len(node.lines) for node in self.nodes)
        return len(self.nodes) <= MAX_NODES and len(self.edges) <= MAX_EDGES and lines <= MAX_LINES


def draw_graph(graph: Graph) -> str:
    """Raises CannotDraw if Graphviz cannot run."""
    # "monospace" has no metrics in this build, and overflows its boxes. Nor does it have HTML labels.
    font = f'fontname="Courier" fontsize=13 color="{_INK}"'
    statements = [
        "rankdir=LR nodesep=0.3 ranksep=0.35",
        f'node [shape=box style="rounded,filled" fillcolor="{_WASH}" width=0.4 height=0.3 {font}]',
        f"edge [arrowsize=0.7 {font}]",
        "start [shape=point width=0.05]",
        *(f"{number} [{_attributes(node)}]" for number, node in enumerate(graph.nodes)),
        "start -> 0",
        *(f'{source} -> {target} [label=" {_text(label)} "]' for source, target, label in graph.edges),
    ]
    return render_svg(f"digraph automaton {{ {'; '.join(statements)} }}")


def list_graph(graph: Graph) -> Message:
    """All that the picture would show: each state, with its lines and the moves that leave it."""
    listing: list[Text] = []
    for number, node in enumerate(graph.nodes):
        title, *contents = _marked(node)
        role = _ROLES.get((number == 0, node.is_final))
        listing.append(role(state=title) if role else title)
        listing += [f"  {line}" for line in contents]
        listing += [
            Message(
                "graph.move", "  on {symbol} go to {state}", symbol=label, state=graph.nodes[target].title
            )
            for source, target, label in graph.edges
            if source == number
        ]
    return Message("list.lines", "{lines:\n}", lines=listing)


def _marked(node: Node) -> list[str]:
    """A node's title and lines. A conflict is marked by a sign as well as by colour."""
    return [text + " !" * (text in node.highlighted) for text in (node.title, *node.lines)]


def _attributes(node: Node) -> str:
    title, *lines = map(_text, _marked(node))
    label = title + "\\n" + "".join(f"{line}\\l" for line in lines)
    alarm = f' color="{_ALARM}" fillcolor="{_ALARM_WASH}" penwidth=2' if node.highlighted else ""
    return f'label="{label}" peripheries={1 + node.is_final}{alarm}'


def _text(text: str) -> str:
    """Graphviz expands \\N and &amp; in a label."""
    return drawable(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
