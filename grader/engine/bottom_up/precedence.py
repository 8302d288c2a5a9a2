"""How %left, %right, %nonassoc and %prec settle shift/reduce conflicts, as in yacc."""

from collections.abc import Sequence

from grader.engine.bottom_up.automaton import Reductions
from grader.engine.grammars.bitsets import Terminals, TerminalSet
from grader.engine.grammars.grammar import PrecedenceLevel, Rule


class Precedence:
    def __init__(
        self, levels: Sequence[PrecedenceLevel], rules: Sequence[Rule], terminals: Terminals
    ) -> None:
        self._levels = levels
        self._rules = rules
        self._terminals = terminals
        self._rank = {terminal: rank for rank, level in enumerate(levels) for terminal in level.terminals}

    def settle(self, shifts: TerminalSet, reductions: Reductions) -> tuple[TerminalSet, Reductions]:
        """What remains of one state's shifts and reductions."""
        remaining = dict(sorted(reductions.items()))
        for number, lookaheads in remaining.items():
            if not shifts & lookaheads or (rule_rank := self._rule_rank(self._rules[number])) is None:
                continue
            for terminal in self._terminals.members(shifts & lookaheads):
                if (rank := self._rank.get(terminal)) is None:
                    continue
                tie = self._levels[rank].associativity if rank == rule_rank else None
                if rank < rule_rank or tie in ("left", "nonassoc"):
                    shifts &= ~self._terminals.bit[terminal]
                if rank > rule_rank or tie in ("right", "nonassoc"):
                    remaining[number] &= ~self._terminals.bit[terminal]
        return shifts, remaining

    def _rule_rank(self, rule: Rule) -> int | None:
        """That of its %prec, or else of its last terminal."""
        terminals = [symbol for symbol in rule.body if symbol in self._terminals.bit]
        decisive = rule.prec or (terminals[-1] if terminals else None)
        return None if decisive is None else self._rank.get(decisive)
