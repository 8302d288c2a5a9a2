"""The matching of a table with few slips: found by one walk, and then proved to be the only best one.

A pairing gains one for each cell that is filled in both tables, and one more for each that agrees. A state and a
row share a trait for each such gain that they could make, so their shared traits bound what the pair is worth.
"""

from collections.abc import Hashable

from grader.engine.matching.graph import Table


class _Traits:
    """By row: its filled columns, its cells without a target, and the cells that lead to it."""

    def __init__(self, table: Table) -> None:
        self.all: list[set[Hashable]] = []
        self.entries: list[set[Hashable]] = [set() for _ in table]
        self.moves: list[dict[Hashable, int]] = []
        copies: dict[Hashable, int] = {}
        for row in table:
            traits: set[Hashable] = set(row)
            moves: dict[Hashable, int] = {}
            for column, (content, target) in row.items():
                label = column, content
                if target is None:
                    traits.add(label)
                else:
                    moves[label] = target
                    entry = column, content, target
                    nth = copies[entry] = copies.get(entry, 0) + 1
                    self.entries[target].add((column, content, nth))
            self.all.append(traits)
            self.moves.append(moves)
        for traits, entries in zip(self.all, self.entries, strict=True):
            traits |= entries


def evident_pairing(answer: Table, reference: Table) -> list[int] | None:
    """Each state's row. None if another one-to-one pairing might lose as few cells."""
    if len(answer) != len(reference):
        return None
    states, rows = _Traits(reference), _Traits(answer)
    row_of = _walk(states, rows)
    return row_of if _is_only_best(states, rows, row_of) else None


def _walk(states: _Traits, rows: _Traits) -> list[int]:
    """Follows each move to a row that is just like its state. A state that is left takes the likest free row."""
    row_of: dict[int, int] = {}
    free = dict.fromkeys(range(len(rows.all)))
    votes: dict[int, list[int]] = {}
    for first, traits in enumerate(states.all):
        if first in row_of:
            continue
        named = votes.get(first, [])
        row_of[first] = min(free, key=lambda row: len(traits ^ rows.all[row]) - 2 * named.count(row))
        del free[row_of[first]]
        pending = [first]
        for state in pending:
            moves = rows.moves[row_of[state]]
            for label, target in states.moves[state].items():
                if target not in row_of and (row := moves.get(label, -1)) in free:
                    if rows.all[row] == states.all[target]:
                        row_of[target] = row
                        del free[row]
                        pending.append(target)
                    else:
                        votes.setdefault(target, []).append(row)
    return [row_of[state] for state in range(len(row_of))]


def _is_only_best(states: _Traits, rows: _Traits, row_of: list[int]) -> bool:
    """Any other pairing passes rows around in cycles. Bellman and Ford's method shows that no cycle gains."""
    worth, anchored = _worth(states, rows, row_of)
    if min(worth) <= 0:
        return False  # the state might as well have no row
    # A move that gains nothing counts as a slight gain, since it could make a tie. Not so where the bound counts
    # on every entry of an anchored state: the first such state to move breaks the entry from its parent.
    scale = len(row_of) + 1
    gained = [0] * len(row_of)  # by the best chain of moves that ends in taking this state's row
    pending = {
        state: None
        for state, traits in enumerate(states.all)
        if worth[state] < len(traits) or state not in anchored
    }
    offered = [rows.all[row] for row in row_of]
    for _ in range(2 * scale):
        if not pending:
            return True
        del pending[state := next(iter(pending))]
        traits, entries = states.all[state], states.entries[state]
        needed = worth[state] - gained[state] // scale - 1
        for holder in [holder for holder, row in enumerate(offered) if len(traits & row) >= needed]:
            may_tie = state not in anchored or not entries <= offered[holder]
            gain = gained[state] + scale * (len(traits & offered[holder]) - worth[state]) + may_tie
            if holder != state and gain > gained[holder]:
                gained[holder] = gain
                pending[holder] = None
    return False


def _worth(states: _Traits, rows: _Traits, row_of: list[int]) -> tuple[list[int], set[int]]:
    """What each state gives up by leaving its row, and the states that agreeing moves reach from the start."""
    worth = [len(traits & rows.all[row]) for traits, row in zip(states.all, row_of, strict=True)]
    unmet = [len(entries & rows.entries[row]) for entries, row in zip(states.entries, row_of, strict=True)]
    reached, broken = {0}, []
    for state, moves in enumerate(states.moves):
        given = rows.moves[row_of[state]]
        for label, target in moves.items():
            if given.get(label) != row_of[target]:
                broken.append((state, target))
                continue
            unmet[target] -= 1
            if state in reached:
                reached.add(target)
    for state, target in broken:
        worth[state] -= unmet[target] > 0  # another row might mend this move
    return [shared - entries for shared, entries in zip(worth, unmet, strict=True)], reached - {0}
