from itertools import pairwise

import pytest
from hypothesis import assume, given

from grader.engine.analysis import Analysis
from grader.engine.bottom_up.automaton import METHODS
from grader.engine.grammars.convention import PRESETS
from grader.engine.grammars.grammar import Grammar, PrecedenceLevel
from tests.grader import plain
from tests.grader.lectures import LECTURES, each_lecture_with
from tests.grader.spaced import analysis_of, productions
from tests.grader.strategies import grammars, presets, seeded


def state_after(table, prefix):
    state = 0
    for symbol in prefix:
        state = table.automaton.transitions[state][symbol]
    return state


def reductions_after(table, prefix):
    row = table.row(state_after(table, prefix.split()))
    return {(symbol, number) for symbol, cell in row.items() for kind, number in cell if kind == "reduce"}


@pytest.mark.parametrize("method", METHODS)
@seeded(80)
@given(grammars(), presets)
def test_automaton_table_and_conflicts_are_the_textbooks(method, grammar, convention):
    # LALR is defined on the LR(0) automaton, which merged LR(1) states make up only if all is productive.
    assume(method != "lalr1" or not plain.unproductive(grammar))
    textbook = plain.LR(grammar, convention)
    expected, table = textbook.table(method), Analysis(grammar, convention).table(method)
    items = table.automaton.items
    ours = {0: 0}
    for state, row in enumerate(expected.rows):
        for symbol, cell in row.items():
            for kind, target in cell:
                if kind in ("shift", "goto"):
                    ours.setdefault(target, table.automaton.transitions[ours[state]][symbol])
    assert sorted(ours.values()) == list(range(len(table)))
    for state, row in enumerate(expected.rows):
        closure = {
            (items.rule[item].number, items.dot[item]) for item in table.automaton.closure(ours[state])
        }
        assert closure == {item[:2] for item in expected.states[state]}
        assert {symbol: set(cell) for symbol, cell in table.row(ours[state]).items()} == {
            symbol: {(kind, ours[number] if kind in ("shift", "goto") else number) for kind, number in cell}
            for symbol, cell in row.items()
        }
    assert table.conflicts == textbook.conflicts(method)


@seeded(300)
@given(grammars(useful=True), presets)
def test_each_class_lies_within_the_next(grammar, convention):
    analysis = Analysis(grammar, convention)
    for smaller, larger in (*pairwise(METHODS), ("ll1", "lr1")):
        assert analysis.is_in(larger) or not analysis.is_in(smaller)


@seeded(40)
@given(grammars())
def test_each_viable_prefix_leads_to_its_state(grammar):
    table = Analysis(grammar).table("lr1")
    assert [state_after(table, prefix) for prefix in table.automaton.viable_prefixes()] == list(
        range(len(table))
    )


@each_lecture_with("classes")
def test_classes_are_the_lectures(lecture):
    analysis = analysis_of(lecture["grammar"])
    assert {name: analysis.is_in(name) for name in lecture["classes"]} == lecture["classes"]


@pytest.mark.parametrize("preset", ["strict", "single-action", "epsilon-end"])
@each_lecture_with("strict_classes")
def test_classes_are_the_lectures_where_accepting_is_a_reduction(lecture, preset):
    analysis = analysis_of(lecture["grammar"], preset)
    assert {name: analysis.is_in(name) for name in lecture["strict_classes"]} == lecture["strict_classes"]


@each_lecture_with("states")
def test_state_counts_are_the_lectures(lecture):
    for method, count in lecture["states"].items():
        assert analysis_of(lecture["grammar"]).state_count(method) == count
        assert analysis_of(lecture["grammar"], empty_state=True).state_count(method) == count + 1
        assert analysis_of(lecture["grammar"], "yacc").state_count(method) == count + 1


def test_ambiguous_sums_have_the_lectures_conflicts():
    lecture = LECTURES["ambiguous-sums"]
    assert analysis_of(lecture["grammar"]).table("lalr1").conflicts == (
        lecture["lalr1_shift_reduce_conflicts"],
        0,
    )


def test_left_sum_has_the_lectures_items():
    lecture = LECTURES["left-sum"]
    assert len(analysis_of(lecture["grammar"]).table("lr0").automaton.items.rule) == lecture["lr0_items"]


@pytest.mark.parametrize("method", ["slr1", "lalr1", "lr1"])
def test_lookaheads_pass_through_two_nullable_symbols(method):
    table = analysis_of("S -> A B C d\nA -> a\nB -> b | ε\nC -> c | ε").table(method)
    assert reductions_after(table, "a") == {("b", 2), ("c", 2), ("d", 2)}


def test_merging_states_keeps_every_lookahead():
    analysis = analysis_of("S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c")
    assert reductions_after(analysis.table("lr1"), "a c") == {("d", 5), ("e", 6)}
    assert reductions_after(analysis.table("lalr1"), "a c") == {("d", 5), ("e", 5), ("d", 6), ("e", 6)}
    assert (analysis.is_in("lalr1"), analysis.is_in("lr1")) == (False, True)


@pytest.mark.parametrize("preset", PRESETS)
def test_an_augmented_grammar_is_not_augmented_twice(preset):
    bare, augmented = (
        analysis_of(start + "E -> E + n | n", preset).table("lr1") for start in ("", "E' -> E\n")
    )
    assert [augmented.row(state) for state in range(len(augmented))] == [
        bare.row(state) for state in range(len(bare))
    ]


def test_a_primed_start_that_is_used_again_is_an_ordinary_symbol():
    assert analysis_of("S' -> S\nS -> a S' | b").augmented_rules[0][:3] == (0, "S''", ("S'",))


def test_precedence_settles_cells_but_not_the_class():
    levels = [PrecedenceLevel("left", ("+",)), PrecedenceLevel("left", ("*",))]
    analysis = Analysis(Grammar(productions(LECTURES["ambiguous-sums"]["grammar"]), precedence=levels))
    table = analysis.table("lalr1")
    assert reductions_after(table, "E + E") == {("+", 1), ("$", 1)}
    assert reductions_after(table, "E * E") == {("+", 2), ("*", 2), ("$", 2)}
    assert table.conflicts == (0, 0)
    assert not analysis.is_in("lalr1")
