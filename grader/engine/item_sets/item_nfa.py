"""The nondeterministic automaton whose states are the LR(0) items."""

from grader.engine.analysis import Analysis
from grader.engine.grammars.grammar import Rule, Symbol
from grader.engine.item_sets.closures import LRItem

Move = tuple[Symbol | None, LRItem]  # None is ε


def item_nfa(analysis: Analysis) -> dict[LRItem, list[Move]]:
    """Each item's moves, the start item first. Of a repeated rule only the first copy has items."""
    rules_of: dict[Symbol, dict[tuple[Symbol, ...], Rule]] = {}
    for rule in analysis.augmented_rules:
        rules_of.setdefault(rule.head, {}).setdefault(rule.body, rule)
    nfa: dict[LRItem, list[Move]] = {}
    for rule in sorted(rule for rules in rules_of.values() for rule in rules.values()):
        for dot, symbol in enumerate(rule.body):
            predicted = ((None, LRItem(each.number, 0)) for each in rules_of.get(symbol, {}).values())
            nfa[LRItem(rule.number, dot)] = [(symbol, LRItem(rule.number, dot + 1)), *predicted]
        nfa[LRItem(rule.number, len(rule.body))] = []
    return nfa
