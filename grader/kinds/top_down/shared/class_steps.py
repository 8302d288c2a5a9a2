"""Worked steps that decide whether a grammar is in a class: the table or the automaton, and what it shows."""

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
from grader.framework.worked import Step
from grader.kinds.top_down.shared.class_facts import AskedClass
from grader.kinds.top_down.shared.worked_steps import LookaheadSteps
from grader.messages import Message, Plural, Template, sentences
from grader.notation.alphabet import Alphabet
from grader.notation.answers.lookahead_strings import LookaheadNotation
from grader.notation.answers.verdicts import class_name
from grader.notation.printing import write_item

_REDUCES = {
    "lr0": Message("classify.step-reduces-lr0", "A complete item reduces whatever comes next."),
    "slr1": Message("classify.step-reduces-slr1", "A complete item reduces on FOLLOW of its head."),
    "lalr1": Message(
        "classify.step-reduces-lalr1",
        "A complete item reduces on its lookaheads, which are joined over the LR(1) states with the "
        "same core.",
    ),
    "lr1": Message("classify.step-reduces-lr1", "A complete item reduces on its own lookaheads."),
}
_BUILD = Template("classify.step-table", "Build the {name} table, and look for a cell with two rules.")
_BUILD_FULL = Template(
    "classify.step-full-table", "Build the full {name} table, and look for a cell with two rules."
)
_MARKED = Message("classify.step-marked", "Any items that clash are marked.")


def construction_steps(analysis: Analysis, asked: AskedClass) -> Iterator[Step]:
    """The construction for one class. It is left out if it is over a limit, as the verdict may not need it."""
    notation = LookaheadNotation(Alphabet(analysis), max(asked.k, 1))
    steps = LookaheadSteps(sets := lookahead_sets(analysis, notation.k), notation)
    with suppress(LimitExceeded):
        if asked.is_ll:
            table = ll_table(sets, is_full=asked.is_full_ll)
            yield Step((_BUILD_FULL if asked.is_full_ll else _BUILD)(name=class_name(asked.key)))
            yield from steps.table_steps(table)
        elif asked.method:
            if asked.method == "slr1":
                needed = Message("classify.step-follow", "SLR(1) needs the FOLLOW sets.")
                yield steps.known_sets(needed, first=False)
            yield _automaton_step(analysis, asked.method)
        elif analysis.is_in("lr1"):
            yield Step(
                Message("classify.step-is-lr1", "The grammar is LR(1), and more lookahead adds no conflict.")
            )
        else:
            yield _lrk_step(analysis, LRkCollection(sets), notation)


def _automaton_step(analysis: Analysis, method: Method) -> Step:
    count = len(analysis.unsettled_table(method))
    build = Plural(
        "classify.step-automaton",
        "For {name}, build the automaton, which has {count} item set.",
        "For {name}, build the automaton, which has {count} item sets.",
        name=class_name(method),
        count=count,
    )
    if count > MAX_NODES:
        return Step(sentences(build, _REDUCES[method]))
    return Step(sentences(build, _REDUCES[method], _MARKED), automaton_graph(analysis, method))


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

    carries = Plural(
        "classify.step-lrk-items",
        "For LR({count}), each item carries lookaheads of {count} symbol.",
        "For LR({count}), each item carries lookaheads of {count} symbols.",
        count=notation.k,
    )
    acts = Message(
        "classify.step-lrk-actions",
        "A complete item reduces on its own. An item with the dot before a terminal shifts on what "
        "the rest of its body, and then its lookaheads, can begin with.",
    )
    states = list(islice(collection.states(), MAX_NODES + 1))
    if len(states) > MAX_NODES:
        undrawn = Message("classify.step-too-large", "The automaton is too large to draw.")
        return Step(sentences(carries, acts, undrawn))
    edges = [
        GraphEdge(number, target, symbol)
        for number, state in enumerate(states)
        for symbol, target in state.transitions.items()
    ]
    return Step(sentences(carries, acts, _MARKED), Graph([node(*each) for each in enumerate(states)], edges))
