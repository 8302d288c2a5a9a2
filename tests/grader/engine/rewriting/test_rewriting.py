from itertools import pairwise

from hypothesis import given

from grader.engine.analysis import Analysis
from grader.engine.grammars.convention import DRAGON
from grader.engine.rewriting.requirements import left_recursions
from grader.engine.rewriting.search import rewrite
from tests.grader import plain
from tests.grader.spaced import grammar_of, productions
from tests.grader.strategies import grammars, methods, presets, seeded


def rules_of(grammar):
    return {(rule.head, rule.body) for rule in grammar.rules}


def test_the_dragon_books_example_of_indirect_left_recursion():
    draft = rewrite(grammar_of("S -> A a | b\nA -> A c | S d | ε"), ["no-left-recursion"], DRAGON)
    expected = productions("S -> A a | b\nA -> b d A' | A'\nA' -> c A' | a d A' | ε")
    assert rules_of(draft.grammar) == {rule[:2] for rule in expected}


@seeded(120)
@given(grammars(useful=True))
def test_every_step_keeps_the_language_and_the_last_has_the_form(grammar):
    draft = rewrite(grammar, ["no-left-recursion", "left-factored"], DRAGON)
    if draft is None:
        assert plain.left_recursive(grammar), "only substitution can outgrow the bound"
        return
    sentences = plain.sentences(grammar, 3)
    assert all(plain.sentences(step.grammar, 3) == sentences for step in draft.steps[:4] + draft.steps[-1:])
    assert not plain.left_recursive(draft.grammar)
    beginnings = [(rule.head, rule.body[0]) for rule in draft.grammar.rules if rule.body]
    assert len(beginnings) == len(set(beginnings))


@seeded(30)
@given(grammars(useful=True), presets, methods)
def test_a_grammar_found_for_a_class_is_in_it(grammar, convention, method):
    if len(grammar.rules) > 5:
        return
    if draft := rewrite(grammar, ["ll1"], convention):
        assert all(len(rules) == 1 for rules in plain.ll_table(draft.grammar).values())
        assert plain.sentences(draft.grammar, 4) == plain.sentences(grammar, 4)
    if (draft := rewrite(grammar, [method], convention)) and not draft.grammar.is_augmented:
        assert plain.LR(draft.grammar, convention).conflicts(method) == (0, 0)
        assert plain.sentences(draft.grammar, 4) == plain.sentences(grammar, 4)


@seeded(100)
@given(grammars())
def test_each_left_recursion_has_a_derivation_that_shows_it(grammar):
    found = left_recursions(Analysis(grammar))
    assert {recursion.head for recursion in found} == plain.left_recursive(grammar)
    for head, _, derivation in found:
        forms = [(head,), *(form for form, _ in derivation.steps)]
        assert forms[-1][0] == head
        for before, after in pairwise(forms):
            erased = before[: len(before) - len(after)]
            by_rule = any(rule.body + before[1:] == after for rule in grammar.rules_of[before[0]])
            assert by_rule or (erased and erased + after == before and set(erased) <= plain.nullable(grammar))
