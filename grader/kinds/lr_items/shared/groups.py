"""A student's groups of states beside the right ones. Each state in a group, and each conflict, is a unit."""

from collections.abc import Sequence
from typing import NamedTuple

from grader.engine.grammars.grammar import Symbol
from grader.engine.item_sets.merging import Group

Known = int | str  # the engine's state, or else the student's name for it


class AddedConflict(NamedTuple):
    where: int | frozenset[Known]  # the student's row, or the states of a group that has none
    terminal: Symbol


Unit = Known | AddedConflict


class GroupComparison:
    def __init__(
        self, rows: Sequence[tuple[set[Known], frozenset[Symbol]]], groups: Sequence[Group[Known]]
    ) -> None:
        self.group_of_row: dict[int, Group[Known]] = {}
        self.units: set[Unit] = {state for states, _ in rows for state in states}
        right: set[Unit] = set()
        for group in groups:
            own = self._rows_for(group, rows)
            self.group_of_row |= dict.fromkeys(own, group)
            self.units.update(group.states)
            for position in own:
                right |= rows[position][0].intersection(group.states)
            for terminal in group.conflicts:
                listing = [
                    AddedConflict(position, terminal) for position in own if terminal in rows[position][1]
                ]
                right.update(listing)
                self.units.update(
                    listing or [AddedConflict(own[0] if own else frozenset(group.states), terminal)]
                )
        for position, (states, terminals) in enumerate(rows):
            self.units.update(AddedConflict(position, terminal) for terminal in terminals)
            right -= (
                states.difference(self.group_of_row[position].states)
                if position in self.group_of_row
                else set()
            )
        self.faults = self.units - right

    def _rows_for(
        self, group: Group[Known], rows: Sequence[tuple[set[Known], frozenset[Symbol]]]
    ) -> list[int]:
        """The row with most of the group, and those that overlap it, since a group may be given pair by pair."""
        shares = {
            position: share
            for position, (states, _) in enumerate(rows)
            if position not in self.group_of_row and len(share := states.intersection(group.states)) > 1
        }
        own = sorted(shares, key=lambda position: -len(shares[position]))[:1]
        for position in own:
            own += [other for other, share in shares.items() if other not in own and share & shares[position]]
        return own
