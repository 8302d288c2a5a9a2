from hypothesis import given

from grader.engine.analysis import Analysis
from tests.grader import plain
from tests.grader.lectures import LECTURES, each_lecture_with
from tests.grader.spaced import analysis_of
from tests.grader.strategies import grammars, presets, seeded


def first(analysis):
    sets = analysis.sets
    return {
        name: {*sets.terminals.members(sets.first[name]), *"ε" * (name in sets.nullable)}
        for name in analysis.grammar.nonterminals
    }


def follow(analysis):
    return {name: set(analysis.terminals.members(bits)) for name, bits in analysis.sets.follow.items()}


def ll_table(analysis):
    return {cell: [rule.number for rule in rules] for cell, rules in analysis.ll1_table.items()}


@seeded(150)
@given(grammars(), presets)
def test_sets_and_ll_table_are_the_textbook_fixed_points(grammar, convention):
    analysis = Analysis(grammar, convention)
    assert analysis.sets.nullable == plain.nullable(grammar)
    assert first(analysis) == plain.first(grammar)
    assert follow(analysis) == plain.follow(grammar, convention.end_marker)
    assert ll_table(analysis) == plain.ll_table(grammar, convention.end_marker)


@seeded(150)
@given(grammars())
def test_ll1_means_no_conflict_and_no_left_recursion(grammar):
    has_conflict = any(len(rules) > 1 for rules in plain.ll_table(grammar).values())
    assert Analysis(grammar).is_in("ll1") == (not has_conflict and not plain.left_recursive(grammar))


@each_lecture_with("first")
def test_first_is_the_lectures(lecture):
    assert first(analysis_of(lecture["grammar"])) == {
        name: set(each) for name, each in lecture["first"].items()
    }


@each_lecture_with("follow")
def test_follow_is_the_lectures(lecture):
    expected = {name: set(members) for name, members in lecture["follow"].items()}
    assert follow(analysis_of(lecture["grammar"])) == expected


def test_the_optional_else_conflicts_in_one_cell():
    table = ll_table(analysis_of(LECTURES["if-factored"]["grammar"]))
    assert [cell for cell, rules in table.items() if len(rules) > 1] == [("S'", "e")]


def test_follow_flows_round_mutual_recursion():
    analysis = analysis_of("S -> A x | z B y | w C\nA -> a B\nB -> b C\nC -> c A | d")
    assert follow(analysis) == {"S": {"$"}} | {name: {"x", "y", "$"} for name in "ABC"}


def test_first_looks_past_a_nullable_left_recursive_symbol():
    assert first(analysis_of("S -> A b\nA -> A a | ε")) == {"S": {"a", "b"}, "A": {"a", "ε"}}


def test_a_nullable_body_that_is_not_empty_is_chosen_on_first_and_on_follow():
    table = ll_table(analysis_of("S -> A c\nA -> B\nB -> b | ε"))
    assert {column: rules for (row, column), rules in table.items() if row == "A"} == {"b": [2], "c": [2]}


def test_a_grammar_that_uses_the_end_marker_gets_another():
    assert follow(analysis_of("S -> S $ | a")) == {"S": {"$", "#"}}
