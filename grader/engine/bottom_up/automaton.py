"""What the four LR methods have in common: states, transitions, and reductions on lookaheads."""

from typing import Literal, NamedTuple

from grader.engine.bottom_up.items import Item, Items
from grader.engine.grammars.bitsets import TerminalSet
from grader.engine.grammars.grammar import Symbol

Method = Literal["lr0", "slr1", "lalr1", "lr1"]
METHODS: tuple[Method, ...] = ("lr0", "slr1", "lalr1", "lr1")

State = int
Kernel = tuple[Item, ...]
Reductions = dict[int, TerminalSet]  # lookaheads by rule number


class Automaton(NamedTuple):
    """Each list is indexed by state. States are numbered breadth first, from 0."""

    items: Items
    kernels: list[Kernel]
    transitions: list[dict[Symbol, State]]
    reductions: list[Reductions]

    def closure(self, state: State) -> list[Item]:
        kernel = self.kernels[state]
        return [*kernel, *self.items.expand(self.items.predicted_by(kernel))]

    def viable_prefixes(self) -> list[tuple[Symbol, ...]]:
        """For each state, a shortest string of symbols that leads to it."""
        prefixes: dict[State, tuple[Symbol, ...]] = {0: ()}
        for state, transitions in enumerate(self.transitions):
            for symbol, target in transitions.items():
                if target not in prefixes:
                    prefixes[target] = (*prefixes[state], symbol)
        return [prefixes[state] for state in range(len(self.kernels))]
