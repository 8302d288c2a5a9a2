from itertools import combinations, permutations
from random import Random

import pytest

from grader.engine.grammars.grammar import Grammar, Production
from grader.generation.canonical import canonical_form, copies_in, fingerprint
from grader.notation.grammars.grammars import read_grammar
from tests.grader.strategies import random_productions


def by_brute_force(grammar):
    """The least list of rules over every renaming."""
    others = [head for head in grammar.nonterminals if head != grammar.start]
    forms = []
    for heads in permutations(others):
        for terminals in permutations(grammar.terminals):
            names = {head: f"N{number}" for number, head in enumerate((grammar.start, *heads))}
            names |= {terminal: f"t{number}" for number, terminal in enumerate(terminals)}
            forms.append(sorted({tuple(map(names.get, (rule.head, *rule.body))) for rule in grammar.rules}))
    return tuple(min(forms))


def disguised(grammar, random):
    symbols = grammar.nonterminals + grammar.terminals
    names = dict(zip(symbols, map(str, random.sample(range(1000), len(symbols))), strict=True))
    rules = [Production(names[rule.head], tuple(map(names.get, rule.body))) for rule in grammar.rules]
    return Grammar(random.sample(rules, len(rules)), names[grammar.start])


def rings(*lengths):
    """Every terminal looks alike from nearby: it stands once before another, and once after."""
    pairs = [
        (f"t{ring}.{at}", f"t{ring}.{(at + 1) % n}") for ring, n in enumerate(lengths) for at in range(n)
    ]
    return Grammar([Production("S", pair) for pair in pairs])


def test_forms_agree_exactly_where_brute_force_finds_a_renaming():
    random = Random(1)
    grammars = [Grammar(random_productions(random, "SAB", "abc", useful=False)) for _ in range(1500)]
    edges = list(permutations("abcd", 2))
    grammars += [Grammar([Production("S", edge) for edge in chosen]) for chosen in combinations(edges, 4)]
    pairs = {(canonical_form(grammar), by_brute_force(grammar)) for grammar in grammars}
    assert len({ours for ours, _ in pairs}) == len({theirs for _, theirs in pairs}) == len(pairs)
    assert 500 < len(pairs) < len(grammars) - 500


@pytest.mark.parametrize("lengths", [(6,), (3, 3), (2, 4), (2, 2, 3, 3, 6), (2,) * 10])
def test_symmetric_grammars_keep_their_form_in_any_disguise(lengths):
    grammar = rings(*lengths)
    assert {canonical_form(disguised(grammar, Random(seed))) for seed in range(4)} == {
        canonical_form(grammar)
    }


def test_grammars_that_look_alike_from_nearby_are_told_apart():
    assert len({canonical_form(rings(*lengths)) for lengths in [(6,), (3, 3), (2, 4), (2, 2, 2)]}) == 4


def test_the_start_symbol_matters():
    rules = [Production("A", ("a", "B")), Production("B", ("A",)), Production("B", ())]
    assert canonical_form(Grammar(rules, "A")) != canonical_form(Grammar(rules, "B"))


def test_a_start_rule_leaves_the_fingerprint():
    assert fingerprint(read_grammar("S' -> S\nS -> a S | b")) == fingerprint(read_grammar("E -> x | y E"))


@pytest.mark.parametrize(
    ("text", "is_copy"),
    [
        ("A -> y | [ B ]\nB -> B + A | A", True),
        ("L -> S | L , S\nS -> ( L ) | x", True),
        ("Z -> S end\nS -> ( L ) | x\nL -> S | L , S", True),
        ("S -> ( L ) | x | x | D\nL -> S | L , S\nD -> d D\nU -> u", True),
        ("S -> ( L ) | x\nL -> S | S , L", False),
        ("S -> ( L ) | x\nL -> S | L x S", False),
    ],
)
def test_a_copy_is_found_behind_other_names_and_extra_rules(text, is_copy):
    lists = read_grammar("S -> ( L ) | x\nL -> S | L , S")
    assert list(copies_in(read_grammar(text), {"lists": lists})) == ["lists"] * is_copy
