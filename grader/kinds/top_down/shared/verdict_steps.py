"""Worked steps for a verdict: the table or the automaton, and what it shows."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from grader.drawing.graphs import MAX_NODES, Graph, GraphEdge, Node
from grader.engine.analysis import Analysis
from grader.engine.bottom_up.automaton import Method
from grader.engine.limits import LimitExceeded
from grader.engine.lookahead.llk import ll_table
from grader.engine.lookahead.lookaheads import lookahead_sets
from grader.engine.lookahead.lrk import LRkCollection, LRkState
from grader.framework.automaton_picture import automaton_graph
from grader.framework.worked import Step, say
from grader.kinds.top_down.shared.class_facts import AskedClass
from grader.kinds.top_down.shared.worked_steps import Board
from grader.notation.alphabet import Alphabet
from grader.notation.answers.lookahead_strings import LookaheadNotation
from grader.notation.answers.verdicts import ALL_CLASS_NAMES
from grader.notation.printing import write_item

_REDUCES = {
    "lr0": "whatever comes next",
    "slr1": "on FOLLOW of its head",
    "lalr1": "on its lookaheads, which are joined over the LR(1) states with the same core",
    "lr1": "on its own lookaheads",
}
_MARKED = " Any items that clash are marked."


def construction_steps(analysis: Analysis, asked: AskedClass) -> Iterator[Step]:
    """A verdict may have been settled without the whole construction. If that is over a limit, it is left out."""
    notation = LookaheadNotation(Alphabet(analysis), max(asked.k, 1))
    board = Board(sets := lookahead_sets(analysis, notation.k), notation)
    with suppress(LimitExceeded):
        if asked.is_ll:
            table = ll_table(sets, is_full=asked.is_full_ll)
            which = "full " * asked.is_full_ll + ALL_CLASS_NAMES[asked.key]
            yield say("Build the {which} table, and look for a cell with two rules.", which=which)
            yield from board.table_steps(table)
        elif asked.method:
            if asked.method == "slr1":
                yield board.known_sets("SLR(1) needs the FOLLOW sets.", first=False)
            yield _automaton_step(analysis, asked.method)
        elif analysis.is_in("lr1"):
            yield say("The grammar is LR(1), and more lookahead adds no conflict.")
        else:
            yield _lrk_step(analysis, LRkCollection(sets), notation)


def _automaton_step(analysis: Analysis, method: Method) -> Step:
    count = len(analysis.unsettled_table(method))
    is_drawn = count <= MAX_NODES
    return say(
        "For {name}, build the automaton, which has {count} item sets. A complete item reduces {when}."
        + _MARKED * is_drawn,
        automaton_graph(analysis, method) if is_drawn else None,
        name=ALL_CLASS_NAMES[method],
        count=count,
        when=_REDUCES[method],
    )


def _lrk_step(analysis: Analysis, collection: LRkCollection, notation: LookaheadNotation) -> Step:
    items, sets = collection.items, lookahead_sets(analysis, notation.k)

    def node(number: int, state: LRkState) -> Node:
        lines = {
            item: f"{write_item(items.rule[item], items.dot[item])}, {notation.write_set(sets.ordered(lookaheads))}"
            for item, lookaheads in state.items.items()
        }
        acting = (item for _, *pair in state.clashes for item in pair if items.predicts[item] is None)
        accepts = len(items.rules[0].body) in state.items
        title = str(number + analysis.convention.first_state)
        return Node(title, list(lines.values()), frozenset(lines[item] for item in acting), accepts)

    message = (
        "For LR({k}), each item carries lookaheads of {k} symbols. A complete item reduces on its own. An item with "
        "the dot before a terminal shifts on what the rest of its body, and then its lookaheads, can begin with."
    )
    states = list(islice(collection.states(), MAX_NODES + 1))
    if len(states) > MAX_NODES:
        return say(message + " The automaton is too large to draw.", k=notation.k)
    edges = [
        GraphEdge(number, target, symbol)
        for number, state in enumerate(states)
        for symbol, target in state.transitions.items()
    ]
    return say(message + _MARKED, Graph([node(*each) for each in enumerate(states)], edges), k=notation.k)
