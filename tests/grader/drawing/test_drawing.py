from xml.etree import ElementTree

import pytest

from grader.drawing.graphs import Graph, GraphEdge, Node, draw_graph
from grader.drawing.trees import draw_tree
from grader.engine.grammars.trees import Tree

AWKWARD = ["<script>", '"', "\\", "\\N", "&amp;", "]>", "{|}", "ε"]


def texts(svg):
    return list(ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text"))


@pytest.mark.parametrize("symbol", AWKWARD)
def test_symbols_stay_text(symbol):
    graph = Graph([Node(symbol, [symbol])], [GraphEdge(0, 0, symbol)])
    assert [text.text.strip() for text in texts(draw_graph(graph))] == [symbol] * 3
    assert [text.text for text in texts(draw_tree(Tree(symbol)))] == [symbol]


def test_a_conflict_is_marked_by_a_sign():
    graph = Graph([Node("0", ["A → a •", "B → b •"], frozenset(["A → a •"]))], [])
    assert [text.text for text in texts(draw_graph(graph))] == ["0", "A → a • !", "B → b •"]


def test_a_trees_leaves_read_from_left_to_right_below_their_root():
    tree = Tree("S", (Tree("a"), Tree("Long", (Tree("b"), Tree("E", ()))), Tree("c")))
    place = {text.text: (float(text.get("x")), float(text.get("y"))) for text in texts(draw_tree(tree))}
    assert sorted("abεc", key=place.get) == list("abεc")
    assert min(place, key=lambda symbol: place[symbol][1]) == "S"
