from hypothesis import given

from grader.engine.analysis import CLASSES, Analysis
from tests.grader import plain
from tests.grader.spaced import analysis_of
from tests.grader.strategies import grammars, seeded


@seeded(200)
@given(grammars())
def test_defects_follow_their_definitions(grammar):
    defects = Analysis(grammar).defects
    assert set(defects.unproductive) == plain.unproductive(grammar)
    assert sorted(defects.useless) == sorted(plain.useless(grammar))
    assert set(defects.left_recursive) == plain.left_recursive(grammar)
    assert set(defects.cyclic) == plain.left_recursive(grammar, alone=True)


def test_a_symbol_used_only_beside_an_unproductive_one_is_useless():
    defects = analysis_of("S -> a | A B\nA -> a\nB -> B b").defects
    assert (defects.unproductive, defects.unreachable) == (("B",), ("A",))


def test_left_recursion_is_seen_behind_a_nullable_symbol():
    assert analysis_of("S -> A S a | b\nA -> ε").defects.left_recursive == ("S",)


def test_a_barren_cycle_is_reported_and_kept():
    analysis = analysis_of("S -> E\nE -> E")
    assert analysis.defects.cyclic == ("E",)
    assert analysis.defects.unproductive == ("S", "E")
    assert analysis.state_count("lr0") == 3
    assert not any(analysis.is_in(name) for name in CLASSES)


def test_repeated_rules_are_reported_with_their_numbers():
    assert [rule.number for rule in analysis_of("S -> a | b | a").defects.repeated] == [1, 3]
