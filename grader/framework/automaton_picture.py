"""An LR automaton as a graph to draw."""

from grader.drawing.graphs import Graph, GraphEdge, Node
from grader.engine.analysis import Analysis
from grader.engine.bottom_up.automaton import Method, State
from grader.engine.conflicts.clashes import clashes
from grader.engine.item_sets.item_sets import Core, item_sets
from grader.notation.item_printing import item_lines, write_lr_item


def clashing_items(analysis: Analysis, method: Method) -> dict[State, set[Core]]:
    """The items whose own shift or reduction is in a conflict, before precedence."""
    table = analysis.unsettled_table(method)
    items = table.automaton.items
    found: dict[State, set[Core]] = {}
    for state, terminal, *pair in clashes(table, analysis.sets):
        acting = (item for item in pair if items.next_symbol[item] in (None, terminal))
        found.setdefault(state, set()).update((items.rule[item].number, items.dot[item]) for item in acting)
    return found


def automaton_graph(analysis: Analysis, method: Method) -> Graph:
    """The nodes are the engine's states, in order. The one that accepts has a double border."""
    clashing = clashing_items(analysis, method)
    accepting = (0, len(analysis.augmented_rules[0].body))
    nodes = [
        Node(
            str(state + analysis.convention.first_state),
            item_lines(analysis, items),
            frozenset(write_lr_item(analysis, core, items[core]) for core in clashing.get(state, ())),
            accepting in items,
        )
        for state, items in enumerate(item_sets(analysis, method))
    ]
    edges = [
        GraphEdge(state, target, symbol)
        for state, transitions in enumerate(analysis.unsettled_table(method).automaton.transitions)
        for symbol, target in transitions.items()
    ]
    return Graph(nodes, edges)
