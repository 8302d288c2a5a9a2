"""Removing indirect left recursion gives another grammar for each order of the nonterminals."""

from collections.abc import Iterator
from itertools import chain, islice, permutations

from grader.engine.analysis import Analysis
from grader.engine.grammars.grammar import Grammar
from grader.engine.grammars.pruning import productions_of
from grader.engine.grammars.sets import left_corners

MAX_ORDERS = 8


def in_each_order(grammar: Grammar) -> Iterator[Grammar]:
    """The grammar as written, and then with the nonterminals that may begin with each other reordered."""
    yield grammar
    analysis = Analysis(grammar)
    recursive, corners = analysis.defects.left_recursive, left_corners(grammar, analysis.sets.nullable)
    tangled = tuple(
        head
        for head in grammar.nonterminals
        if head in recursive and {*corners[head]} & {*recursive} - {head}
    )
    rotations = (tangled[cut:] + tangled[:cut] for cut in range(len(tangled)))
    orders = dict.fromkeys(
        chain([tangled, tangled[::-1]], rotations, islice(permutations(tangled), MAX_ORDERS))
    )
    rank = {head: position for position, head in enumerate(grammar.nonterminals)}
    for order in islice(orders, 1, MAX_ORDERS):
        moved = rank | {head: rank[place] for head, place in zip(order, tangled, strict=True)}
        yield Grammar(sorted(productions_of(grammar), key=lambda rule: moved[rule.head]), grammar.start)
