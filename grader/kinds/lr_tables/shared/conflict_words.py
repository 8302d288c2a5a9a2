"""A conflict and its resolution, as the parameters of a sentence."""

from functools import cached_property

from grader.engine.analysis import Analysis
from grader.engine.bottom_up.automaton import Method, State
from grader.engine.bottom_up.lr_table import Action
from grader.engine.conflicts.conflicts import Conflict, ConflictType, types_of
from grader.engine.conflicts.resolution import Resolution
from grader.engine.grammars.trees import Form
from grader.notation.printing import write_item, write_rule, write_symbols


def write_types(types: frozenset[ConflictType]) -> str:
    return " and ".join(sorted(types, reverse=True))


class ConflictWords:
    def __init__(self, analysis: Analysis, method: Method) -> None:
        self._analysis, self._method = analysis, method

    def prefix(self, state: State) -> Form:
        return self._prefixes[state]

    def types(self, conflict: Conflict) -> frozenset[ConflictType]:
        return types_of(conflict.actions, accept_is_reduction=self._analysis.convention.accept == "reduction")

    def about(self, conflict: Conflict) -> dict[str, str]:
        automaton = self._analysis.unsettled_table(self._method).automaton
        items = automaton.items
        reduced = {action.number for action in conflict.actions if action.kind != "shift"}
        clashing = [
            write_item(items.rule[item], items.dot[item])
            for item in automaton.closure(conflict.state)
            if items.next_symbol[item] == conflict.terminal
            or (items.next_symbol[item] is None and items.rule[item].number in reduced)
        ]
        return {
            "prefix": write_symbols(self.prefix(conflict.state)),
            "symbol": conflict.terminal,
            "type": write_types(self.types(conflict)),
            "items": "; ".join(clashing),
        }

    def about_resolution(self, resolution: Resolution) -> dict[str, str]:
        return {
            "winner": self.action(resolution.winner),
            "rule": write_rule(resolution.rule),
            "operator": resolution.operator or "",
        }

    def action(self, action: Action | None) -> str:
        if action is None:
            return "error"
        if action.kind == "reduce":
            return f"reduce {write_rule(self._analysis.augmented_rules[action.number])}"
        return action.kind

    @cached_property
    def _prefixes(self) -> list[Form]:
        return self._analysis.unsettled_table(self._method).automaton.viable_prefixes()
