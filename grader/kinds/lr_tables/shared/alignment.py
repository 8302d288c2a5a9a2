"""Which row is which state.

The score rests on the matching that loses least. In a poor table that one can be far-fetched, so the feedback
rests on the matching that the student is likely to have meant.
"""

from collections.abc import Iterable, Mapping
from itertools import product

from grader.engine.matching import Matching, Row, match_states
from grader.kinds.lr_tables.shared.answer import AnswerTable
from grader.kinds.lr_tables.shared.comparison import TableComparison

_START = _FIRST_ROW = 0


def closest(answers: Iterable[AnswerTable], tables: Iterable[list[Row]]) -> TableComparison:
    """Of the ways to spell the two tables, the pair that loses least."""
    comparisons = (
        TableComparison(answer, table, match_states(answer.rows, table))
        for answer, table in product(answers, tables)
    )
    return min(comparisons, key=lambda comparison: comparison.lost)


def by_labels(best: TableComparison, label_of: Mapping[int, str]) -> TableComparison | None:
    """The rows read as the states that `label_of` names, if as many cells agree that way."""
    row_of = {label: row for row, label in enumerate(best.answer.labels)}
    pins = {state: row_of[label] for state, label in label_of.items() if label in row_of}
    if not pins or (not best.lost and not pins.items() <= best.row_of.items()):
        return None
    pinned = _pinned(best, pins)
    return pinned if pinned.agreed >= best.agreed else None


def as_meant(best: TableComparison, own_labels: Mapping[int, str], first_label: str) -> TableComparison:
    if not best.lost:
        return best
    if numbered := by_labels(best, own_labels):
        named = [state for state, label in numbered.label_of.items() if own_labels.get(state) == label]
        return _without_guesses(numbered, named)
    meant = _from_first_row(best, first_label)
    return _without_guesses(meant, [_START] if meant.row_of.get(_START) == _FIRST_ROW else [])


def _pinned(best: TableComparison, pins: Mapping[int, int]) -> TableComparison:
    if pins.items() <= best.row_of.items():
        return best
    return TableComparison(best.answer, best.expected, match_states(best.answer.rows, best.expected, pins))


def _from_first_row(best: TableComparison, first_label: str) -> TableComparison:
    """The first row is the start state, unless the table says otherwise."""
    if best.row_of.get(_START) == _FIRST_ROW:
        return best
    labels, rows = best.answer
    state = best.state_of(_FIRST_ROW)
    agreeing = 0 if state is None else best.matching.agreeing(rows[_FIRST_ROW], best.expected[state])
    is_entered = any(cell.target == _FIRST_ROW for row in rows[1:] for cell in row.values())
    if is_entered and state in _recognised(best, []):
        return best
    pinned = _pinned(best, {_START: _FIRST_ROW})
    has_other_start = _START in _recognised(best, []) and rows[best.row_of[_START]]
    is_called_start = labels[_FIRST_ROW] in ("0", first_label) and agreeing <= 1 and not has_other_start
    return pinned if is_called_start or pinned.agreed >= best.agreed else best


def _without_guesses(comparison: TableComparison, certain: list[int]) -> TableComparison:
    recognised = _recognised(comparison, certain)
    if len(recognised) == len(comparison.row_of):
        return comparison
    state_of = [state if state in recognised else None for state in comparison.matching.state_of]
    duplicates = frozenset(row for row in comparison.matching.duplicates if state_of[row] is not None)
    return TableComparison(comparison.answer, comparison.expected, Matching(state_of, duplicates))


def _width(comparison: TableComparison, state: int) -> int:
    return len(comparison.answer.rows[comparison.row_of[state]] | comparison.expected[state])


def _recognised(comparison: TableComparison, certain: list[int]) -> set[int]:
    """The states whose row mostly reads like them, and those that a right move joins to one of these."""
    if all(2 * len(columns) > _width(comparison, state) for state, columns in comparison.agreeing.items()):
        return {*certain, *comparison.row_of}
    found = list(certain)
    neighbours: dict[int, list[int]] = {state: [] for state in comparison.row_of}
    for state, row in comparison.row_of.items():
        given, expected = comparison.answer.rows[row], comparison.expected[state]
        shared = [(cell, expected[column]) for column, cell in given.items() if column in expected]
        if 2 * sum(ours.content == theirs.content for ours, theirs in shared) > len(given | expected):
            found.append(state)
        for (_, our_target), (_, target) in shared:
            reached = None if our_target is None else comparison.matching.state_of[our_target]
            if reached is not None and reached == target:
                neighbours[state].append(reached)
                neighbours[reached].append(state)
    recognised = set(found)
    for state in found:
        fresh = [other for other in neighbours[state] if other not in recognised]
        recognised.update(fresh)
        found += fresh
    return recognised
