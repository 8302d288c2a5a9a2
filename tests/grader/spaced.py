"""Builds a grammar from rules whose symbols are separated by spaces, without the reader under test."""

from grader.engine.analysis import Analysis
from grader.engine.grammars.convention import PRESETS
from grader.engine.grammars.grammar import Grammar, Production


def productions(text):
    lines = (line.split(" -> ", 1) for line in text.strip().split("\n"))
    return [
        Production(head.strip(), tuple(symbol for symbol in body.split() if symbol != "ε"))
        for head, bodies in lines
        for body in bodies.split(" | ")
    ]


def grammar_of(text):
    return Grammar(productions(text))


def analysis_of(text, preset="dragon", **switches):
    return Analysis(grammar_of(text), PRESETS[preset]._replace(**switches))
