"""Table-driven parsers, one move at a time. The table may be anyone's: with conflicts, gaps or loops."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple, Protocol, TypeVar

from grader.engine.bottom_up.lr_table import Action
from grader.engine.grammars.grammar import Rule, Symbol

Entry = TypeVar("Entry", Symbol, int)


class Move(NamedTuple):
    kind: Literal["expand", "match", "shift", "reduce", "accept"]
    number: int = 0  # the rule, or the state shifted to

    @property
    def consumes(self) -> bool:
        return self.kind in ("match", "shift")


class Machine(Protocol[Entry]):
    """A stack's top is its last entry. The end marker stays in the input when it is shifted."""

    initial: tuple[Entry, ...]
    reach: int  # how far a stack can grow without reading, if there is no conflict and no loop

    def moves(self, stack: tuple[Entry, ...], lookahead: Symbol) -> Iterator[tuple[Move, tuple[Entry, ...]]]:
        """Each possible move, with the stack after it. None is an error, and several are a conflict."""


class LLMachine:
    """The stack holds symbols, without the end marker below them."""

    def __init__(
        self, cells: Mapping[tuple[Symbol, Symbol], Sequence[Rule]], start: Symbol, end: Symbol
    ) -> None:
        self._cells, self._end = cells, end
        self.initial: tuple[Symbol, ...] = (start,)
        longest = max((len(rule.body) for rules in cells.values() for rule in rules), default=0)
        self.reach = longest * len({row for row, _ in cells})

    def moves(
        self, stack: tuple[Symbol, ...], lookahead: Symbol
    ) -> Iterator[tuple[Move, tuple[Symbol, ...]]]:
        if not stack:
            if lookahead == self._end:
                yield Move("accept"), stack
        elif stack[-1] == lookahead:
            yield Move("match"), stack[:-1]
        else:
            for rule in self._cells.get((stack[-1], lookahead), ()):
                yield Move("expand", rule.number), stack[:-1] + rule.body[::-1]


class LRMachine:
    """The stack holds positions in `rows`. `rules` are by number, rule 0 being the added one."""

    def __init__(
        self, rows: Sequence[Mapping[Symbol, Sequence[Action]]], rules: Sequence[Rule], start: int = 0
    ) -> None:
        self._rows, self._rules = rows, rules
        self.initial: tuple[int, ...] = (start,)
        self.reach = len(rows)
        self._reductions = {number: (rule.head, len(rule.body)) for number, rule in enumerate(rules)}

    def expects(self, stacks: Iterable[tuple[int, ...]]) -> set[Symbol]:
        """The symbols that are no error on top of some of these stacks."""
        symbols: set[Symbol] = set()
        for stack in stacks:
            symbols.update(self._rows[stack[-1]])
        return symbols

    def run(self, stack: tuple[int, ...], lookahead: Symbol) -> tuple[int, tuple[int, ...] | None]:
        """A shortcut through `moves`: the number of stacks on the way, and the one after the shift, or None after
        an error. The number is 0 for a run that meets a conflict, a loop or an accept."""
        rows, top, depth, count = self._rows, stack[-1], len(stack) - 1, 1
        # The stack is now stack[:depth] with `top` on it, so that a reduction copies nothing.
        while actions := rows[top].get(lookahead):
            kind, number = actions[0]
            if len(actions) > 1 or kind == "accept" or count == self.reach:
                return 0, None
            if kind != "reduce":
                return count, (*stack[:depth], top, number)
            head, length = self._reductions.get(number) or ("", depth + 1)
            if not length:
                stack = (*stack[:depth], top)
            depth += 1 - length
            if depth < 1 or not (gotos := rows[stack[depth - 1]].get(head)):
                break
            kind, top = gotos[0]
            if len(gotos) > 1 or kind != "goto":
                return 0, None
            count += 1
        return count, None

    def moves(self, stack: tuple[int, ...], lookahead: Symbol) -> Iterator[tuple[Move, tuple[int, ...]]]:
        for kind, number in self._rows[stack[-1]].get(lookahead, ()):
            if kind == "accept":
                yield Move("accept"), stack
            elif kind != "reduce":
                yield Move("shift", number), (*stack, number)
            elif number < len(self._rules) and len((rule := self._rules[number]).body) < len(stack):
                below = stack[: len(stack) - len(rule.body)]
                for action in self._rows[below[-1]].get(rule.head, ()):
                    if action.kind in ("goto", "shift"):
                        yield Move("reduce", number), (*below, action.number)
