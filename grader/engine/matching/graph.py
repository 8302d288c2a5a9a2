"""A table seen as a graph: rows joined by the cells that name a state."""

from collections.abc import Hashable, Sequence
from itertools import chain
from typing import NamedTuple


class Cell(NamedTuple):
    content: tuple[str, ...]  # all that the cell says, but for the number of its target
    target: int | None = None  # position of the row that it shifts or goes to


Row = dict[str, Cell]  # the filled cells, by column
Table = Sequence[Row]


class Matching(NamedTuple):
    """`state_of[row]` is the state that a row stands for. A second row for a state is a duplicate: cells that
    lead to it are right, and its own cells are lost."""

    state_of: list[int | None]
    duplicates: frozenset[int] = frozenset()

    def agrees(self, given: Cell, expected: Cell | None) -> bool:
        if expected is None or given.content != expected.content:
            return False
        if given.target is None or expected.target is None:
            return given.target == expected.target
        return self.state_of[given.target] == expected.target

    def agreeing(self, given: Row, expected: Row) -> int:
        return len(self.agreeing_columns(given, expected))

    def agreeing_columns(self, given: Row, expected: Row) -> list[str]:
        """`agrees`, for a whole row at once."""
        state_of = self.state_of
        return [
            column
            for column, (content, target) in given.items()
            if expected.get(column) == (content, None if target is None else state_of[target])
            and (target is None or state_of[target] is not None)
        ]

    def tally(self, answer: Table, reference: Table) -> tuple[int, int]:
        """The cells that agree, and the cells that are filled in either table."""
        agreeing, filled = 0, sum(map(len, answer)) + sum(map(len, reference))
        for row, state in enumerate(self.state_of):
            if state is not None and row not in self.duplicates:
                agreeing += self.agreeing(answer[row], reference[state])
                filled -= len(answer[row].keys() & reference[state].keys())
        return agreeing, filled


def incoming(table: Table) -> list[list[tuple[int, str]]]:
    """For each row, the cells that lead to it, as (row, column)."""
    sources: list[list[tuple[int, str]]] = [[] for _ in table]
    for position, row in enumerate(table):
        for column, cell in row.items():
            if cell.target is not None:
                sources[cell.target].append((position, column))
    return sources


def colours(table: Table, *, by_incoming: bool) -> list[int]:
    """Numbers that do not depend on the order of rows, and are equal only for rows that behave alike.

    Colour refinement: rows are told apart by their cells, then by the colours of their neighbours.
    """
    sources = incoming(table)
    targets = [[cell.target for _, cell in sorted(row.items()) if cell.target is not None] for row in table]
    colour = _ranks(
        [
            tuple(sorted((column, cell.content, cell.target is None) for column, cell in row.items()))
            for row in table
        ]
    )
    for _ in range(_MAX_ROUNDS):
        refined = _ranks(
            [
                (
                    colour[row],
                    tuple(colour[target] for target in targets[row]),
                    tuple(sorted((colour[source], column) for source, column in sources[row] if by_incoming)),
                )
                for row in range(len(table))
            ]
        )
        if refined == colour:
            break
        colour = refined
    return colour


def has_twins(table: Table) -> bool:
    """Whether `colours`, by cells and targets alone, would give two rows the same number. It sorts no rows."""
    alike: dict[Hashable, list[int]] = {}
    for position, row in enumerate(table):
        shape = frozenset([(column, content, target is None) for column, (content, target) in row.items()])
        alike.setdefault(shape, []).append(position)
    colour = list(range(len(table)))
    for _ in range(_MAX_ROUNDS + 1):
        groups = [group for group in alike.values() if len(group) > 1]
        refined = colour.copy()
        for group in alike.values():
            for position in group:
                refined[position] = group[0]
        if not groups or refined == colour:
            break
        colour, alike = refined, {}
        for position in chain.from_iterable(groups):
            cells = table[position].items()
            targets = frozenset(
                [(column, colour[target]) for column, (_, target) in cells if target is not None]
            )
            alike.setdefault((colour[position], targets), []).append(position)
    return bool(groups)


_MAX_ROUNDS = 32  # rows that differ only further away than this are taken to be alike


def _ranks(signatures: Sequence[tuple[Hashable, ...]]) -> list[int]:
    rank = {signature: position for position, signature in enumerate(sorted(set(signatures)))}
    return [rank[signature] for signature in signatures]


def renumbered(table: Table, position_of: Sequence[int]) -> list[Row]:
    """The table with each row moved to `position_of[row]`. Of rows that share a position, one is kept."""
    moved = {
        position: {
            column: cell if cell.target is None else Cell(cell.content, position_of[cell.target])
            for column, cell in row.items()
        }
        for position, row in zip(position_of, table, strict=True)
    }
    return [moved[position] for position in range(len(moved))]
