"""An LR table as a simulated student makes it: by a mistaken construction, in any numbering."""

from random import Random

from grader.engine.analysis import Analysis
from grader.engine.bottom_up.automaton import Automaton, Method
from grader.engine.item_sets.table_variants import reducing_on, table_of, with_shallow_closures
from grader.framework.simulation import SimulatedStudent, with_slips
from grader.framework.widgets import Rows
from grader.kinds.lr_tables.shared.layout import Layout

WHOLE_ROW, SLR_FOR_LALR, SHALLOW_CLOSURE = "whole-row", "slr-for-lalr", "shallow-closure"
BELIEFS = {SLR_FOR_LALR: 0.45, WHOLE_ROW: 0.25, SHALLOW_CLOSURE: 0.15}


def simulated_rows(analysis: Analysis, method: Method, layout: Layout, student: SimulatedStudent) -> Rows:
    table = table_of(analysis, method, _believed_automaton(analysis, method, student))
    numbering = Random(student.numbering_seed)
    first = numbering.choice((0, 0, 1))
    numbers = [first, *numbering.sample(range(first + 1, first + len(table)), len(table) - 1)]
    labels = list(map(str, numbers))
    rows = [
        [labels[state], *layout.write(layout.row_of_actions(table.row(state)), labels)]
        for state in sorted(range(len(table)), key=numbers.__getitem__)
    ]
    return with_slips(rows, student, has_states=True)


def _believed_automaton(analysis: Analysis, method: Method, student: SimulatedStudent) -> Automaton:
    if SLR_FOR_LALR in student.beliefs and method == "lalr1":
        return analysis.table("slr1").automaton
    if SHALLOW_CLOSURE in student.beliefs:
        return with_shallow_closures(analysis, method)
    right = analysis.table(method).automaton
    if WHOLE_ROW in student.beliefs:
        return reducing_on(right, dict.fromkeys(analysis.grammar.nonterminals, analysis.terminals.all))
    return right
