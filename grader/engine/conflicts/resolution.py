"""The one action that yacc keeps in a cell with a conflict, and why."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from grader.engine.analysis import Analysis
from grader.engine.bottom_up.lr_table import Action
from grader.engine.grammars.grammar import PrecedenceLevel, Rule, Symbol

Reason = Literal[
    "lookahead-tighter", "rule-tighter", "left", "right", "nonassoc", "default-shift", "earlier-rule"
]


class Resolution(NamedTuple):
    winner: Action | None  # None makes the cell an error
    reason: Reason
    rule: Rule  # the reduction that the reason is about
    operator: Symbol | None = None  # the terminal that lends the rule its precedence

    @property
    def is_default(self) -> bool:
        return self.reason in ("default-shift", "earlier-rule")


def resolve(
    analysis: Analysis,
    terminal: Symbol,
    actions: Sequence[Action],
    levels: Sequence[PrecedenceLevel] | None = None,
) -> Resolution:
    """As in Bison, the shift meets the reductions in the order of their rules, until one of them beats it.
    `levels` stand in for the grammar's declarations."""
    levels = analysis.grammar.precedence if levels is None else levels
    numbers = sorted(action.number for action in actions if action.kind == "reduce")
    rules = [analysis.augmented_rules[number] for number in numbers]
    shift = next((action for action in actions if action.kind != "reduce"), None)
    if shift is None:
        return Resolution(Action("reduce", numbers[0]), "earlier-rule", rules[0])
    duels = [_duel(analysis, levels, terminal, shift, rule) for rule in rules]
    undecided = None
    for duel in duels:
        if duel.winner != shift:
            if duel.winner and undecided:
                return Resolution(Action("reduce", undecided.rule.number), "earlier-rule", undecided.rule)
            return duel
        if duel.is_default:
            undecided = undecided or duel
    return undecided or (
        duels[0] if duels else Resolution(shift, "default-shift", analysis.augmented_rules[0])
    )


def _duel(
    analysis: Analysis, levels: Sequence[PrecedenceLevel], terminal: Symbol, shift: Action, rule: Rule
) -> Resolution:
    rank = {symbol: rank for rank, level in enumerate(levels) for symbol in level.terminals}
    terminals = (symbol for symbol in reversed(rule.body) if symbol in analysis.terminals.bit)
    operator = rule.prec or next(terminals, None)
    reduce = Action("reduce", rule.number)
    if operator is None or operator not in rank or terminal not in rank:
        return Resolution(shift, "default-shift", rule)
    if rank[terminal] > rank[operator]:
        return Resolution(shift, "lookahead-tighter", rule, operator)
    if rank[terminal] < rank[operator]:
        return Resolution(reduce, "rule-tighter", rule, operator)
    associativity = levels[rank[terminal]].associativity
    if associativity == "precedence":
        return Resolution(shift, "default-shift", rule)
    winner = {"left": reduce, "right": shift, "nonassoc": None}[associativity]
    return Resolution(winner, associativity, rule, operator)
