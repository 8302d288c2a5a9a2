"""The shortest string that one parsing table accepts and another does not."""

from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from grader.engine.grammars.grammar import Symbol
from grader.engine.grammars.trees import Form
from grader.engine.parsers.machines import LRMachine, Machine

MAX_MOVES = 30_000

_Stacks = tuple[tuple[Any, ...], ...]  # sorted


class Disagreement(NamedTuple):
    string: Form
    is_accepted: bool  # by the given table


class _GaveUp(Exception):
    pass


def shortest_disagreement(
    given: Machine[Any], expected: Machine[Any], terminals: Sequence[Symbol], end: Symbol
) -> Disagreement | None:
    """A table with conflicts accepts what some choice of moves accepts, at the end of the input. None says only
    that the bounded search found nothing."""
    runner = _Runner(end)
    order = {terminal: position for position, terminal in enumerate(terminals)}
    seen: set[tuple[_Stacks, _Stacks]] = set()
    pending: deque[tuple[_Stacks, _Stacks, Form, int]] = deque()

    def disagreement_at(ours: _Stacks, theirs: _Stacks, prefix: Form) -> Disagreement | None:
        """A prefix is tried as soon as it is found, but paid for when its turn comes."""
        seen.add((ours, theirs))
        before = runner.moves_left
        is_accepted = bool(runner.read(given, ours, end))
        if is_accepted != bool(runner.read(expected, theirs, end)):
            return Disagreement(prefix, is_accepted)
        pending.append((ours, theirs, prefix, before - runner.moves_left))
        runner.moves_left = before
        return None

    with suppress(_GaveUp):
        if found := disagreement_at((given.initial,), (expected.initial,), ()):
            return found
        while pending:
            ours, theirs, prefix, cost = pending.popleft()
            runner.moves_left -= cost
            if runner.moves_left <= MAX_MOVES // 4:
                break
            lookaheads = terminals
            if isinstance(given, LRMachine) and isinstance(expected, LRMachine):
                awaited = given.expects(ours) | expected.expects(theirs)
                lookaheads = sorted(order.keys() & awaited, key=order.__getitem__)
            runner.moves_left -= (len(order) - len(lookaheads)) * (len(ours) + len(theirs))  # the errors
            for terminal in lookaheads:
                after = runner.read(given, ours, terminal), runner.read(expected, theirs, terminal)
                is_new = after != ((), ()) and after not in seen
                if is_new and (found := disagreement_at(*after, (*prefix, terminal))):
                    return found
    return None


class _Runner:
    def __init__(self, end: Symbol) -> None:
        self._end = end
        self.moves_left = MAX_MOVES

    def read(self, machine: Machine[Any], stacks: _Stacks, lookahead: Symbol) -> _Stacks:
        """The stacks once `lookahead` is consumed; for the end marker, those that accept."""
        if len(stacks) == 1 and isinstance(machine, LRMachine):
            count, after = machine.run(stacks[0], lookahead)
            if count and (after is None or lookahead != self._end):
                self.moves_left -= count
                return () if after is None else (after,)
        return self._read_with_choices(machine, stacks, lookahead) if stacks else ()

    def _read_with_choices(self, machine: Machine[Any], stacks: _Stacks, lookahead: Symbol) -> _Stacks:
        results = set()
        for origin in stacks:
            seen, pending, has_chosen = {origin}, [origin], False
            for stack in pending:
                self.moves_left -= 1
                if self.moves_left < 0:
                    raise _GaveUp
                moves = list(machine.moves(stack, lookahead))
                has_chosen |= len(moves) > 1
                for move, after in moves:
                    if move.kind == "accept":
                        results.update([after] * (lookahead == self._end))
                    elif move.consumes and lookahead != self._end:
                        results.add(after)
                    elif len(after) > len(origin) + machine.reach + 1:
                        if has_chosen:  # otherwise it is a loop, which never accepts
                            raise _GaveUp
                    elif after not in seen:
                        seen.add(after)
                        pending.append(after)
        return tuple(sorted(results))
