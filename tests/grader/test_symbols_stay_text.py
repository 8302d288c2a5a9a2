"""Whatever a grammar calls its symbols, they are never markup or code in what is written from it."""

from xml.etree import ElementTree

import pytest

from grader.drawing.graphs import draw_graph
from grader.drawing.trees import draw_tree
from grader.engine.analysis import Analysis
from grader.engine.grammars.grammar import Grammar, Production
from grader.engine.grammars.trees import Tree
from grader.framework.automaton_picture import automaton_graph
from grader.notation.grammars.grammars import read_grammar
from grader.notation.grammars.tool_files.yacc_export import write_yacc
from tests.grader.bison import bison_counts

SVG = "{http://www.w3.org/2000/svg}"
SYMBOLS = [
    "<script>",
    "</text><script>alert(1)</script>",
    '"',
    "\\",
    '\\"',
    'x" URL="javascript:alert(1)',
    'x\\"]; 7 [label="',
    "\\G\\l",
    "&#60;b&#62;",
    "-->",
    "*/",
    "%%",
    "%{",
    "{exit(1);}",
    "'",
    "\\input{x}",
    "]]",
    "\uffff",
]


def grammars_with(symbol):
    """Each has 6 states: the start, and one after S, after each of its three symbols, and after z."""
    return [
        Grammar([Production("S", ("y", symbol, "y")), Production("S", ("z",))]),
        Grammar([Production("S", ("y", symbol, "y")), Production(symbol, ("z",))]),
    ]


def drawn_texts(svg):
    root = ElementTree.fromstring(svg)
    shapes = {"svg", "g", "title", "text", "path", "polygon", "ellipse"}
    assert {element.tag.removeprefix(SVG) for element in root.iter()} <= shapes
    return [element.text.strip() for element in root.iter(f"{SVG}text")]


@pytest.mark.parametrize("symbol", SYMBOLS)
def test_in_pictures(symbol):
    shown = symbol.replace("\uffff", "\ufffd")  # XML cannot hold it
    for grammar in grammars_with(symbol):
        svg = draw_graph(automaton_graph(Analysis(grammar), "lr0"))
        assert shown in drawn_texts(svg)
        assert svg.count('class="node"') == 6 + 1  # and the point that the first arrow starts from
    assert drawn_texts(draw_tree(Tree(symbol, (Tree(symbol),)))) == [shown, shown]


@pytest.mark.parametrize("symbol", SYMBOLS)
def test_in_a_file_for_bison(symbol, tmp_path):
    for grammar in grammars_with(symbol):
        assert bison_counts(write_yacc(grammar), "lalr1", tmp_path) == (6 + 1, (0, 0))  # it shifts $end


@pytest.mark.parametrize("symbol", [symbol for symbol in SYMBOLS if symbol.isprintable()])
def test_a_terminal_comes_back_from_a_file_for_bison(symbol):
    grammar = grammars_with(symbol)[0]
    assert read_grammar(write_yacc(grammar)).rules == grammar.rules
