"""The parts of a grammar that matter to its language."""

from grader.engine.grammars.grammar import Grammar, Production, Symbol
from grader.engine.grammars.sets import deriving_only


def productions_of(grammar: Grammar) -> list[Production]:
    """Each once, and without precedence."""
    return list(dict.fromkeys(Production(rule.head, rule.body) for rule in grammar.rules))


def size_of(grammar: Grammar) -> int:
    return sum(1 + len(rule.body) for rule in grammar.rules)


def reached_from(grammar: Grammar, start: Symbol) -> set[Symbol]:
    reached = {start}
    pending = [start]
    while pending:
        for rule in grammar.rules_of.get(pending.pop(), ()):
            pending += set(rule.body) - reached
            reached.update(rule.body)
    return reached


def reachable_part(grammar: Grammar) -> Grammar:
    reached = reached_from(grammar, grammar.start)
    return Grammar([rule for rule in productions_of(grammar) if rule.head in reached], grammar.start)


def useful_part(grammar: Grammar) -> Grammar | None:
    """None if the language is empty."""
    barren = set(grammar.nonterminals) - deriving_only(grammar, grammar.terminals)
    if grammar.start in barren:
        return None
    rules = [rule for rule in productions_of(grammar) if barren.isdisjoint(rule.body)]
    return reachable_part(Grammar(rules, grammar.start))
