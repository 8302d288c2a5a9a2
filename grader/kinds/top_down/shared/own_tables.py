"""What a student's own earlier table says about a class."""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from grader.engine.analysis import Analysis
from grader.engine.bottom_up.automaton import Method
from grader.engine.bottom_up.lr_table import Action
from grader.engine.grammars.grammar import Symbol
from grader.engine.limits import LimitExceeded
from grader.engine.lookahead.llk import Row, Table, conflicts, full_table, strong_table
from grader.engine.lookahead.lookaheads import lookahead_sets
from grader.framework.own_work import Earlier, OwnLLTable, OwnLRTable
from grader.kinds.lr_tables.shared.implied import implied_table
from grader.kinds.top_down.shared.class_facts import AskedClass
from grader.kinds.top_down.shared.own_sets import with_own_sets

Evidence = list[Any]  # a nonterminal and its lookahead's symbols, or two items as rule and dot


class OwnFullLLTable(NamedTuple):
    k: int
    table: Table


class OwnConflicts(NamedTuple):
    """The conflicts of a table that the student built."""

    is_conflict_free: bool
    shows: Callable[[Evidence], bool]  # whether this is a conflict of the student's table


def own_conflicts(analysis: Analysis, asked: AskedClass, earlier: Earlier) -> list[OwnConflicts]:
    with suppress(LimitExceeded):
        if asked.is_ll:
            return [_ll_conflicts(table) for table in _ll_tables(analysis, asked, earlier)]
        if asked.method:
            return _lr_conflicts(analysis, asked.method, earlier)
    return []


def _ll_tables(analysis: Analysis, asked: AskedClass, earlier: Earlier) -> list[Table]:
    """The student's own table, or those that their sets lead to if they handed in none."""

    def fits(work: OwnLLTable | OwnFullLLTable) -> bool:
        return work.k == asked.k

    if (asked.is_full_ll or asked.k == 1) and earlier.latest(OwnFullLLTable, fits) is not None:
        full = earlier.to_follow(OwnFullLLTable, fits)
        return [full.table] if full else []
    if not asked.is_full_ll and earlier.latest(OwnLLTable, fits) is not None:
        table: Table = {}
        strong = earlier.to_follow(OwnLLTable, fits)
        for (name, column), rules in strong.cells.items() if strong else ():
            table.setdefault(Row(name), {})[column] = list(rules)
        return [table] if strong else []
    own = with_own_sets(lookahead_sets(analysis, asked.k), earlier)
    return [(full_table if asked.is_full_ll else strong_table)(sets) for sets in own]


def _ll_conflicts(table: Table) -> OwnConflicts:
    cells = [[row.nonterminal, *column] for row, column in conflicts(table)]
    return OwnConflicts(not cells, cells.__contains__)


def _lr_conflicts(analysis: Analysis, method: Method, earlier: Earlier) -> list[OwnConflicts]:
    own = earlier.to_follow(OwnLRTable, lambda work: work.method == method)
    # Precedence takes conflicts out of a table, but does not change the class.
    if own is None or (not analysis.is_in(method) and not any(analysis.table(method).conflicts)):
        own = implied_table(analysis, method, earlier, is_settled=False)
    if own is None:
        return []
    cells = [
        (symbol, actions)
        for row in own.rows
        for symbol, actions in row.items()
        if symbol in analysis.terminals.bit and len(set(actions)) > 1
    ]

    def shows(pair: Evidence) -> bool:
        for terminal, actions in cells:
            one, other = (_action_of(analysis, item, terminal, actions) for item in pair)
            if one and other and one != other:
                return True
        return False

    return [OwnConflicts(not cells, shows)]


def _action_of(
    analysis: Analysis, item: Sequence[int], terminal: Symbol, actions: Collection[Action]
) -> Action | None:
    """The entry of a cell that this item would put there."""
    number, dot = item
    if rest := analysis.augmented_rules[number].body[dot:]:
        begins = analysis.sets.first[rest[0]] & analysis.terminals.bit[terminal]
        return next((action for action in actions if begins and action.kind == "shift"), None)
    reduction = Action("reduce" if number else "accept", number)
    return reduction if reduction in actions else None
