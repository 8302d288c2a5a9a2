"""The cells of an LR table that hold more than one action. The table may be anyone's."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from grader.engine.bottom_up.automaton import State
from grader.engine.bottom_up.lr_table import Action
from grader.engine.grammars.grammar import Symbol

ConflictType = Literal["shift/reduce", "reduce/reduce"]


class Conflict(NamedTuple):
    state: State
    terminal: Symbol
    actions: Sequence[Action]


def conflicts_in(rows: Sequence[Mapping[Symbol, Sequence[Action]]]) -> list[Conflict]:
    return [
        Conflict(state, terminal, actions)
        for state, row in enumerate(rows)
        for terminal, actions in row.items()
        if len(actions) > 1
    ]


def types_of(actions: Sequence[Action], *, accept_is_reduction: bool) -> frozenset[ConflictType]:
    """A shift beside two reductions is both. Where accepting is no reduction, it is the shift of the end marker."""
    reducing = ("reduce", "accept") if accept_is_reduction else ("reduce",)
    reductions = sum(action.kind in reducing for action in actions)
    holds: dict[ConflictType, bool] = {
        "shift/reduce": reductions < len(actions),
        "reduce/reduce": reductions > 1,
    }
    return frozenset(name for name in holds if holds[name])
