"""Precedence declarations for an edited grammar, where its model has some."""

from random import Random

from grader.engine.analysis import Analysis
from grader.engine.conflicts.conflicts import conflicts_in
from grader.engine.grammars.grammar import Grammar, PrecedenceLevel, Production, Symbol


def with_precedence(analysis: Analysis, model: Grammar, random: Random) -> Grammar:
    """The model's levels where they still apply, and a place for each new terminal in a conflict."""
    grammar = analysis.grammar
    used = {*grammar.terminals, *(rule.prec for rule in grammar.rules)}
    levels = [(kind, [each for each in terminals if each in used]) for kind, terminals in model.precedence]
    for terminal in _contested(analysis):
        if not any(terminal in terminals for _, terminals in levels):
            if random.random() < 0.3:
                random.choice(levels)[1].append(terminal)
            else:
                levels.insert(random.randint(0, len(levels)), (random.choice(levels)[0], [terminal]))
    return Grammar(
        [Production(*rule[1:]) for rule in grammar.rules],
        grammar.start,
        [PrecedenceLevel(kind, tuple(terminals)) for kind, terminals in levels if terminals],
    )


def is_settled(analysis: Analysis) -> bool:
    return not any(analysis.table("lalr1").conflicts)


def _contested(analysis: Analysis) -> list[Symbol]:
    """The lookaheads of the conflicts, and the terminals that give their rules a precedence."""
    table, terminals = analysis.unsettled_table("lalr1"), analysis.grammar.terminals
    found = set()
    for conflict in conflicts_in([table.row(state) for state in range(len(table))]):
        found.add(conflict.terminal)
        for action in conflict.actions:
            if action.kind == "reduce" and not (rule := analysis.augmented_rules[action.number]).prec:
                found.update([symbol for symbol in rule.body if symbol in terminals][-1:])
    return [terminal for terminal in terminals if terminal in found]
