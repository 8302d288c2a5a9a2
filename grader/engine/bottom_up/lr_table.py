"""An LR table: an automaton's actions under a convention, with its conflicts."""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from grader.engine.bottom_up.automaton import Automaton, Reductions, State
from grader.engine.bottom_up.precedence import Precedence
from grader.engine.grammars.bitsets import Terminals, TerminalSet
from grader.engine.grammars.grammar import Symbol

ActionKind = Literal["shift", "goto", "reduce", "accept"]


class Action(NamedTuple):
    kind: ActionKind
    number: int = 0  # the state to go to, or the rule to reduce by


action = lru_cache(maxsize=8_192)(Action)  # finding one takes a third of the time of making one


class _Cells(dict[int, list[Action]]):
    """The cells that hold just one action of some kind, by its number."""

    def __init__(self, kind: ActionKind) -> None:
        self._kind = kind

    def __missing__(self, number: int) -> list[Action]:
        cell = self[number] = [tuple.__new__(Action, (self._kind, number))]  # twice as quick as Action()
        return cell


class ConflictCount(NamedTuple):
    shift_reduce: int
    reduce_reduce: int


class LRTable:
    """Rule 0's reduction is the accept action. Unless it is `a reduction like any other`, it stands under
    the end marker only, and counts in conflicts as the shift that it is for Bison."""

    def __init__(
        self,
        automaton: Automaton,
        terminals: Terminals,
        accept_is_reduction: bool,
        precedence: Precedence | None = None,
    ) -> None:
        self.automaton = automaton
        self.terminals = terminals
        self._accept_is_reduction = accept_is_reduction
        self._is_settled = precedence is not None
        self._shifts: list[TerminalSet] = []
        self._reductions: list[Reductions] = []
        self._shift, self._goto, self._reduce = _Cells("shift"), _Cells("goto"), _Cells("reduce")
        self._reduce[0] = [Action("accept")]
        self._members = lru_cache(maxsize=1_024)(terminals.members)
        bit = terminals.bit
        for transitions, reductions in zip(automaton.transitions, automaton.reductions, strict=True):
            shifts = 0
            for symbol in transitions:
                shifts |= bit.get(symbol, 0)
            if 0 in reductions and not accept_is_reduction:
                reductions = reductions | {0: bit[terminals.end]}
            if precedence and shifts and reductions:
                shifts, reductions = precedence.settle(shifts, reductions)
            self._shifts.append(shifts)
            self._reductions.append(reductions)

    def __len__(self) -> int:
        return len(self._shifts)

    def row(self, state: State) -> dict[Symbol, list[Action]]:
        """The filled cells of a state, by symbol. Two actions in one cell are a conflict. Equal cells may be one
        and the same list, so copy a cell before you change it."""
        cells: dict[Symbol, list[Action]] = {}
        if transitions := self.automaton.transitions[state]:
            bit, shift, goto = self.terminals.bit, self._shift, self._goto
            for symbol, target in self._moves(state) if self._is_settled else transitions.items():
                cells[symbol] = shift[target] if symbol in bit else goto[target]
        reductions = self._reductions[state]
        filled = self._shifts[state]
        for rule in sorted(reductions) if len(reductions) > 1 else reductions:
            lookaheads, cell = reductions[rule], self._reduce[rule]
            if filled & lookaheads:
                for terminal in self._members(lookaheads):
                    cells[terminal] = cells.get(terminal, []) + cell
            else:
                for terminal in self._members(lookaheads):
                    cells[terminal] = cell
            filled |= lookaheads
        return cells

    @cached_property
    def conflicts(self) -> ConflictCount:
        """Counted as Bison does: in each cell, one for a shift beside a reduction, and one for each
        reduction after the first. States that precedence has cut off do not count."""
        shift_reduce = reduce_reduce = 0
        for state in self._reachable() if self._is_settled else range(len(self)):
            shifts, reduced = self._shifts[state], 0
            for rule, lookaheads in self._reductions[state].items():
                if rule == 0 and not self._accept_is_reduction:
                    shifts |= lookaheads
                else:
                    reduce_reduce += (reduced & lookaheads).bit_count()
                    reduced |= lookaheads
            shift_reduce += (shifts & reduced).bit_count()
        return ConflictCount(shift_reduce, reduce_reduce)

    def _moves(self, state: State) -> Iterator[tuple[Symbol, State]]:
        bit = self.terminals.bit
        for symbol, target in self.automaton.transitions[state].items():
            if symbol not in bit or self._shifts[state] & bit[symbol]:
                yield symbol, target

    def _reachable(self) -> set[State]:
        reached = {0}
        pending = [0]
        while pending:
            found = {target for _, target in self._moves(pending.pop())} - reached
            reached |= found
            pending += found
        return reached
