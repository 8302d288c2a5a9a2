"""Derivations made and checked literally, without the engine."""

from tests.grader import plain
from tests.grader.lectures import LECTURES

HANDLES = LECTURES["handles"]["grammar"]
SUMS = LECTURES["ambiguous-sums"]["grammar"]
DANGLING_ELSE = LECTURES["dangling-else"]["grammar"]
PARENTHESES = LECTURES["parentheses"]["grammar"]
LAYERED = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id"


def steps_from(grammar, form, order):
    """Each rule for the leftmost or rightmost nonterminal, with its position and the new form."""
    positions = [at for at, symbol in enumerate(form) if symbol in grammar.nonterminals]
    for at in positions[:1] if order == "leftmost" else positions[-1:]:
        for rule in grammar.rules:
            if rule.head == form[at]:
                yield rule, at, form[:at] + rule.body + form[at + 1 :]


def random_derivation(grammar, random, order):
    """Its forms and its rules, or None if no short one turns up."""
    for _ in range(20):
        forms, rules = [(grammar.start,)], []
        while len(rules) < 14 and (steps := list(steps_from(grammar, forms[-1], order))):
            rule, _, form = random.choice(steps)
            forms.append(form)
            rules.append(rule)
        if set(forms[-1]) <= set(grammar.terminals):
            return forms, rules
    return None


def in_quotes(form):
    return " ".join(f'"{symbol}"' for symbol in form) or "ε"


def bracketed(grammar, rules, template):
    """The tree of a leftmost derivation, with its terminals in quotes."""
    remaining = iter(rules)

    def subtree(symbol):
        if symbol in grammar.terminals:
            return in_quotes([symbol])
        return template.format(symbol, " ".join(map(subtree, next(remaining).body)) or "ε")

    return subtree(grammar.start)


def symbols(text):
    return tuple(symbol for symbol in text.split() if symbol != "ε")


def derives(grammar, string):
    return tuple(string) in plain.sentences(grammar, len(string))


def codes(outcome):
    return [finding.code for finding in outcome.findings]
