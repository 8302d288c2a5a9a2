from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.engine.analysis import Analysis
from grader.engine.derivations.chart import parse
from grader.engine.grammars.grammar import Grammar, Production
from grader.engine.limits import LimitExceeded
from grader.engine.lookahead.llk import full_table, strong_table
from grader.engine.lookahead.lookahead_witnesses import first_witness, follow_witness, rule_witness
from grader.engine.lookahead.lookaheads import Budget, LookaheadSets
from grader.engine.lookahead.lrk import LRkCollection
from tests.grader import plain
from tests.grader.plain_k import Lookaheads
from tests.grader.spaced import analysis_of
from tests.grader.strategies import grammars, presets, seeded

ks = st.sampled_from([2, 3])


def padded(member, k):
    return (member + member[-1:] * k)[:k]


def numbered(cells, k):
    return {padded(column, k): [rule.number for rule in rules] for column, rules in cells.items()}


def last_form(grammar, derivation):
    """Checks each step on the way."""
    forms = [(tuple(derivation.start.split()), True), *derivation.steps]
    for (before, _), (after, is_direct) in pairwise(forms):
        if is_direct:
            assert any(
                before[:at] + rule.body + before[at + 1 :] == after
                for at, symbol in enumerate(before)
                for rule in grammar.rules_of.get(symbol, ())
            )
        else:
            rules = [Production("from", before), *(Production(*rule[1:]) for rule in grammar.rules)]
            assert parse(Grammar(rules), after).trees
    return forms[-1][0]


@seeded(60)
@given(grammars(useful=True), presets, ks)
def test_the_sets_and_the_strong_table_are_the_textbooks(grammar, convention, k):
    sets, textbook = (
        LookaheadSets(Analysis(grammar, convention), k),
        Lookaheads(grammar, k, convention.end_marker),
    )
    assert {name: set(members) for name, members in sets.first.items()} == textbook.first
    assert {
        name: {padded(each, k) for each in sets.follow[name]} for name in sets.follow
    } == textbook.follow()
    table = {row.nonterminal: numbered(cells, k) for row, cells in strong_table(sets).items()}
    assert table == textbook.strong_table()


@seeded(40)
@given(grammars())
def test_one_symbol_of_lookahead_gives_the_usual_sets_even_with_useless_symbols(grammar):
    sets = LookaheadSets(Analysis(grammar), 1)
    assert {name: {"".join(each) or "ε" for each in sets.first[name]} for name in sets.first} == plain.first(
        grammar
    )
    assert {name: {each[0] for each in sets.follow[name]} for name in sets.follow} == plain.follow(grammar)


@seeded(30)
@given(grammars(useful=True))
def test_the_full_table_is_the_textbooks(grammar):
    table = {
        (row.nonterminal, frozenset(padded(each, 2) for each in row.follow)): numbered(cells, 2)
        for row, cells in full_table(LookaheadSets(Analysis(grammar), 2)).items()
    }
    assert table == Lookaheads(grammar, 2).full_table()


@seeded(30)
@given(
    grammars(useful=True).filter(lambda grammar: len(grammar.rules) < 7),
    presets,
    st.sampled_from([1, 2, 2, 3]),
)
def test_the_lr_conflicts_are_the_textbooks(grammar, convention, k):
    collection = LRkCollection(LookaheadSets(Analysis(grammar, convention), k))
    items, pairs = collection.items, [clash[1:] for state in collection.states() for clash in state.clashes]
    acting = {
        tuple(sorted((items.rule[item].number, items.dot[item]) for item in pair))
        for pair in pairs
        if items.predicts[pair[0]] is None
    }
    assert acting == Lookaheads(grammar, k).lr_conflicts()
    assert bool(pairs) == bool(acting)


@seeded(40)
@given(grammars(), st.sampled_from([1, 2, 3]))
def test_each_member_has_a_derivation_that_shows_it(grammar, k):
    sets = LookaheadSets(Analysis(grammar), k)
    for rule in grammar.rules:
        for member in sets.first_of(rule.body, Budget()):
            by_rule = rule_witness(sets, rule, member)
            assert (by_rule.start, by_rule.steps[0][0]) == (rule.head, rule.body)
            assert last_form(grammar, by_rule)[:k] == member
            assert last_form(grammar, first_witness(sets, rule.body, member))[:k] == member
    for name in grammar.nonterminals:
        for member in sets.follow[name]:
            derivation = follow_witness(sets, name, member)
            form = (*last_form(grammar, derivation), *["$"] * (derivation.start == grammar.start))
            assert any(form[at : at + k + 1] == (name, *member) for at in range(len(form)))


def test_sets_that_are_too_large_are_refused(monkeypatch):
    monkeypatch.setattr("grader.engine.lookahead.lookaheads.MAX_STEPS", 5_000)
    analysis = analysis_of("S -> T T T\nT -> " + " | ".join(f"t{number}" for number in range(20)))
    with pytest.raises(LimitExceeded):
        _ = LookaheadSets(analysis, 3).first
