"""A string that shows a student's table to be wrong."""

from collections.abc import Mapping, Sequence

from grader.engine.analysis import Analysis
from grader.engine.bottom_up.lr_table import Action
from grader.engine.grammars.grammar import Rule, Symbol
from grader.engine.parsers.disagreement import Disagreement, shortest_disagreement
from grader.engine.parsers.machines import LRMachine
from grader.framework.findings import Finding, Wording
from grader.framework.own_work import OwnLRTable
from grader.messages import Template
from grader.notation.errors import Place
from grader.notation.printing import write_symbols

_Rows = Sequence[Mapping[Symbol, Sequence[Action]]]
_MOVES = ("shift", "goto")  # in a cell, one stands before any reduction

WORDING = {
    "accepts-bad-string": Wording(
        Template(
            "lr-table.accepts-bad-string",
            "From state {label}, your table accepts the input `{string}`, which the right table rejects.",
        )
    ),
    "rejects-good-string": Wording(
        Template(
            "lr-table.rejects-good-string",
            "From state {label}, your table does not accept the input `{string}`, which the right table accepts.",
        )
    ),
}


def string_witness(
    analysis: Analysis, given: OwnLRTable, right: _Rows, followed: OwnLRTable | None
) -> list[Finding]:
    """At most one finding, with a string that the two tables treat differently. A string that the `followed` table
    treats as the student's does shows an earlier part's slip, not this one's."""
    rules, terminals, end = analysis.augmented_rules, analysis.grammar.terminals, analysis.terminals.end
    own = LRMachine(given.rows, rules)

    def against(other: LRMachine) -> Disagreement | None:
        return shortest_disagreement(own, other, terminals, end)

    found = None if _accept_alike(given.rows, right, rules) else against(LRMachine(right, rules))
    if found and followed:
        start = followed.labels.index(followed.label_of[0]) if 0 in followed.label_of else 0
        found = found if found == against(LRMachine(followed.rows, rules, start)) else None
    if not found:
        return []
    code = "accepts-bad-string" if found.is_accepted else "rejects-good-string"
    return [Finding(code, Place(), {"label": given.labels[0], "string": write_symbols(found.string)})]


def _accept_alike(ours: _Rows, theirs: _Rows, rules: Sequence[Rule]) -> bool:
    """Whether the tables differ only in copied or unreachable rows, and in reductions that merely put off an
    error. A search would use up its bound on them."""
    pending = [(0, 0)]
    seen = set(pending)
    our_cells: list[tuple[int, Symbol]] = []  # those that differ
    their_cells: list[tuple[int, Symbol]] = []
    for our_state, their_state in pending:
        our_row, their_row = ours[our_state], theirs[their_state]
        for symbol in our_row.keys() | their_row.keys():
            given, expected = our_row.get(symbol, ()), their_row.get(symbol, ())
            if given and expected and given[0].kind == expected[0].kind and given[0].kind in _MOVES:
                if given[1:] != expected[1:]:
                    return False
                if (targets := (given[0].number, expected[0].number)) not in seen:
                    seen.add(targets)
                    pending.append(targets)
            elif given != expected:
                if any(action.kind != "reduce" for action in (*given, *expected)):
                    return False
                our_cells.append((our_state, symbol))
                their_cells.append((their_state, symbol))
    return not our_cells or (
        _end_in_errors(ours, our_cells, rules) and _end_in_errors(theirs, their_cells, rules)
    )


def _end_in_errors(rows: _Rows, cells: list[tuple[int, Symbol]], rules: Sequence[Rule]) -> bool:
    """Whether nothing but reductions can follow from these cells, whatever is on the stack."""
    sources: list[set[int]] = [set() for _ in rows]
    for state, row in enumerate(rows):
        for actions in row.values():
            if actions[0].kind in _MOVES:
                sources[actions[0].number].add(state)
    pending, seen = list(cells), set(cells)
    for state, lookahead in pending:
        for kind, number in rows[state].get(lookahead, ()):
            if kind != "reduce":
                return False
            uncovered = {state}
            for _ in rules[number].body:
                uncovered = {source for above in uncovered for source in sources[above]}
            gotos = (goto for below in uncovered for goto in rows[below].get(rules[number].head, ()))
            fresh = {(goto.number, lookahead) for goto in gotos} - seen
            seen |= fresh
            pending += fresh
    return True
