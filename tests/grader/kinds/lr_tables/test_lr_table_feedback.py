"""Follow-through, misconceptions, witnesses and worked solutions of `lr-table`."""

from itertools import product
from random import Random

import pytest
from hypothesis import assume, given

from grader.drawing.graphs import Graph
from grader.engine.grammars.convention import DRAGON, PRESETS
from grader.framework.findings import Outcome
from grader.framework.own_work import OwnAutomaton, OwnFollow
from grader.framework.worked import Table
from grader.notation.grammars.grammars import read_grammar
from tests.grader import plain
from tests.grader.kinds.asking import Question, check_contract, faults, lost, rows_of, with_cell
from tests.grader.kinds.sheets import Sheet
from tests.grader.lectures import LECTURES
from tests.grader.spaced import grammar_of
from tests.grader.strategies import grammars, methods, presets, randoms, seeded

SUM, SUM_LR0 = LECTURES["right-sum"]["grammar"], LECTURES["right-sum"]["lr0_table"]
SUM_SLR = "state,x,+,$,E,T\n1,s5,,,2,3\n2,,,acc,,\n3,,s4,r2,,\n4,s5,,,6,3\n5,,r3,r3,,\n6,,,r1,,\n"
ASSIGNMENT = LECTURES["assignment"]["grammar"]


def cells_of(table):
    header, *rows = rows_of(table)
    return {row[0]: dict(zip(header, row, strict=True)) for row in rows}


def done(work, score=0.8):
    return Outcome(round(10 * score), 10, [], [], "", work=work)


def sum_automaton(score=0.8, *, slip=True):
    """In the lecture's numbers. The slip sends T from state 4 to a new state that has only E -> T ."""
    cores = [
        [(0, 0), (1, 0), (2, 0), (3, 0)],
        [(0, 1)],
        [(1, 1), (2, 1)],
        [(1, 2), (1, 0), (2, 0), (3, 0)],
        [(3, 1)],
        [(1, 3)],
        *[[(2, 1)]] * slip,
    ]
    moves = [{"x": 4, "E": 1, "T": 2}, {}, {"+": 3}, {"x": 4, "E": 5, "T": 6 if slip else 2}, {}, {}, {}]
    labels = list("1234567")[: len(cores)]
    label_of = Question(SUM, "lr-table", method="slr1").grade(SUM_SLR).work.label_of
    items = [dict.fromkeys(state, frozenset()) for state in cores]
    return done(OwnAutomaton("lr0", labels, items, moves[: len(cores)], label_of), score)


FOLLOWED = with_cell(SUM_SLR, "4", "T", "7") + "7,,,r2,,\n"


@pytest.fixture(scope="module")
def slr():
    return Question(SUM, "lr-table", method="slr1")


@pytest.mark.parametrize("method", ["slr1", "lalr1"])
def test_the_table_of_the_students_own_automaton_earns_full_marks(method):
    question = Question(SUM, "lr-table", method=method)
    outcome = question.grade(FOLLOWED, sum_automaton())
    assert (outcome.score, outcome.findings) == (1, [])
    assert ("7", "$") in outcome.carried
    assert question.grade(FOLLOWED).score < 1


def test_a_new_slip_beside_a_carried_one_costs_once(slr):
    outcome = slr.grade(with_cell(FOLLOWED, "5", "+", ""), sum_automaton())
    assert (lost(outcome), faults(outcome)) == (1, [("missing-reduction-on-follow", "5", "+")])


def test_a_poor_automaton_is_not_followed_and_a_right_table_needs_none(slr):
    assert slr.grade(FOLLOWED, sum_automaton(0.4))[:2] == slr.grade(FOLLOWED)[:2]
    assert slr.grade(SUM_SLR, sum_automaton()).score == 1


@pytest.mark.parametrize("answer", ["", "state,x\n4,s5"])
def test_the_solution_keeps_the_numbers_of_the_students_automaton(slr, answer):
    outcome = slr.grade(answer, sum_automaton(0.1, slip=False))
    assert cells_of(outcome.solution) == cells_of(SUM_SLR)


def test_slips_in_the_automaton_and_in_follow_cost_nothing_in_the_table_or_its_conflicts(slr):
    automaton = Question(SUM, "lr-automaton", method="lr0").grade(
        """state,items,transitions
I1,E' -> .E; E -> .T+E; E -> .T; T -> .x,E -> 2; T -> 3; x -> 5
I2,E' -> E.,
I3,E -> T.+E; E -> T.,+ -> 4
I4,E -> T+.E; E -> .T+E; E -> .T; T -> .x,E -> 6; T -> 3
I5,T -> x.,
I6,E -> T+E.,"""
    )
    follow = Question(SUM, "follow").grade("FOLLOW(E) = { +, $ }\nFOLLOW(T) = { +, $ }")
    answer = with_cell(with_cell(with_cell(SUM_SLR, "4", "x", ""), "3", "+", "s4/r2"), "6", "+", "r1")
    table = slr.grade(answer, automaton, follow)
    assert (table.score, sorted(table.carried)) == (1, [("3", "+"), ("4", "x"), ("6", "+")])
    conflicts = Question(SUM, "conflicts", method="slr1")
    assert [
        conflicts.grade("3,+,s/r", *work).score for work in ([automaton, follow], [table], [automaton])
    ] == [1, 1, 0]


def test_an_slr_table_follows_the_students_follow_sets(slr):
    follow = done(OwnFollow(1, {"E": frozenset([("$",), ("x",)]), "T": frozenset([("$",)])}))
    answer = with_cell(with_cell(with_cell(SUM_SLR, "5", "+", ""), "3", "x", "r2"), "6", "x", "r1")
    outcome = slr.grade(answer, follow)
    assert (outcome.score, outcome.findings) == (1, [])
    assert sorted(outcome.carried) == [("3", "x"), ("5", "+"), ("6", "x")]
    assert lost(Question(SUM, "lr-table", method="lalr1").grade(answer, follow)) == 3


@pytest.mark.parametrize(
    ("asked", "given", "code"),
    [
        ("lalr1", "slr1", "slr-for-lalr"),
        ("lalr1", "lr1", "other-method"),
        ("lr1", "lalr1", "other-method"),
        ("lr1", "slr1", "other-method"),
        ("lr0", "slr1", "other-method"),
        ("slr1", "lr0", "whole-row"),
        ("lalr1", "lr0", "whole-row"),
    ],
)
@pytest.mark.parametrize("preset", ["dragon", "strict", "epsilon-end"])
def test_another_methods_table_is_named_once(asked, given, code, preset):
    answer = Sheet(grammar_of(ASSIGNMENT), PRESETS[preset], given).text(Random(1))
    question = Question(ASSIGNMENT, "lr-table", preset, method=asked)
    outcome = question.grade(answer)
    assert [finding.code for finding in outcome.findings] == [f"misconception-{code}"]
    assert outcome.wrong
    check_contract(question, answer)


def test_a_slip_beside_a_misconception_is_still_reported(slr):
    outcome = slr.grade(with_cell(SUM_LR0, "4", "x", "s6"))
    assert faults(outcome) == [("misconception-whole-row", "", ""), ("wrong-target", "4", "x")]
    assert sorted(map("".join, outcome.wrong)) == ["3+", "3x", "5x", "6+", "6x"]
    assert lost(outcome) == 6


def test_follow_without_the_end_marker_is_named(slr):
    answer = "state,x,+,$,E,T\n1,s5,,,2,3\n2,,,acc,,\n3,,s4,,,\n4,s5,,,6,3\n5,,r3,,,\n6,,,,,"
    assert faults(slr.grade(answer)) == [("misconception-follow-without-end", "", "")]


@pytest.mark.parametrize("method", ["slr1", "lalr1", "lr1"])
def test_a_closure_stopped_after_one_round_is_named(method):
    """No state gets the item T -> . x."""
    answer = "state,x,+,$,E,T\n1,,,,2,3\n2,,,acc,,\n3,,s4,r2,,\n4,,,,6,3\n6,,,r1,,"
    outcome = Question(SUM, "lr-table", method=method).grade(answer)
    assert faults(outcome) == [("misconception-shallow-closure", "", "")]


def test_one_missing_cell_is_no_misconception(slr):
    assert faults(slr.grade(with_cell(SUM_SLR, "5", "$", ""))) == [("missing-reduction-on-follow", "5", "$")]


def accepts(rows, grammar, string):
    """For a table without conflicts."""
    stack, rest = [0], [*string, "$"]
    for _ in range(200):
        kind, number = next(iter(rows[stack[-1]].get(rest[0], ())), ("error", 0))
        if kind in ("accept", "error"):
            return kind == "accept"
        if kind == "shift":
            rest.pop(0)
        else:
            rule = grammar.rule(number)
            stack = stack[: max(len(stack) - len(rule.body), 0)]
            if not stack or not rows[stack[-1]].get(rule.head):
                return False
            [(_, number)] = rows[stack[-1]][rule.head]
        stack.append(number)
    return False


@seeded(40)
@given(grammars(useful=True), randoms())
def test_the_witness_is_a_shortest_string_that_the_table_treats_wrongly(grammar, random):
    assume(not any(plain.LR(grammar, DRAGON).conflicts("lalr1")))
    sheet = Sheet(grammar, DRAGON, "lalr1")
    sheet.redirect(random.choice(sheet.moves()), random.choice([None, *sheet.rows]))
    assume(sheet.rows[0].get("S") or sum(map(bool, sheet.rows[0].values())) > 1)
    outcome = Question(grammar, "lr-table", method="lalr1").grade(sheet.text(random))
    found = outcome.remarks
    strings = [tuple(finding.params["string"].replace("ε", "").split()) for finding in found]
    longest = min(len(strings[0]) - 1, 4) if strings else 3
    language = plain.sentences(grammar, max([3, *map(len, strings)]))
    for length in range(longest + 1):
        for string in product(grammar.terminals, repeat=length):
            assert accepts(sheet.rows, grammar, string) == (string in language)
    for finding, string in zip(found, strings, strict=True):
        is_accepted = finding.code == "accepts-bad-string"
        assert accepts(sheet.rows, grammar, string) == is_accepted != (string in language)


def test_the_hint_carries_the_witness(slr):
    (remark,) = slr.grade(with_cell(SUM_SLR, "5", "+", "")).remarks
    assert ("x + x", True) in slr.kind.explain(remark, in_full=False).spans()


@pytest.mark.parametrize("method", ["lr0", "slr1"])
@pytest.mark.parametrize("column", ["+", "x"])
def test_a_barely_started_table_is_read_from_its_start_state(method, column):
    outcome = Question(SUM, "lr-table", method=method).grade(f"state,{column}\n0,s1")
    prefixes = {(finding.place.row, finding.params.get("prefix")) for finding in outcome.findings}
    assert {prefix for row, prefix in prefixes if row == "0"} == {"ε"}
    assert ("", "ε") not in prefixes


def test_a_row_is_not_explained_by_a_state_that_it_hardly_resembles(slr):
    answer = with_cell(SUM_SLR, "4", "E", "").replace("6,,,r1,,", "9,r2,r2,r2,,")
    assert [fault for fault in faults(slr.grade(answer)) if fault[1] == "9"] == [("extra-state", "9", "")]


def test_the_worked_solution_highlights_the_lectures_conflict():
    question = Question(SUM, "lr-table", method="lr0")
    exhibits = [step.exhibit for step in question.kind.worked(question.reference)]
    [graph] = [exhibit for exhibit in exhibits if isinstance(exhibit, Graph)]
    table = [exhibit for exhibit in exhibits if isinstance(exhibit, Table)][-1]
    [(row, column)] = table.highlighted
    assert (table.header[column], table.rows[row][column][-3:]) == ("+", "/r2")
    assert [bool(node.highlighted) for node in graph.nodes] == [state == row for state in range(6)]


def test_the_worked_solution_ends_with_the_table_after_precedence():
    question = Question(read_grammar("%left +\nE -> E + E | a"), "lr-table", method="lalr1")
    *_, last = question.kind.worked(question.reference)
    assert ([list(row) for row in last.exhibit.rows], last.exhibit.highlighted) == (
        rows_of(question.solution)[1:],
        set(),
    )


@seeded(20)
@given(grammars(), methods, presets, methods, randoms())
def test_any_methods_table_is_graded_within_the_contract(grammar, method, convention, other, random):
    assume(convention.table_shape != "single-action" or (method == "lr0") == (other == "lr0"))
    question = Question(grammar, "lr-table", convention, method=method)
    answer = Sheet(grammar, convention, other).text(random)
    check_contract(question, *[answer] * (question.grade(answer).score < 1))


def test_rule_numbers_that_are_one_too_high_are_named_once(slr):
    answer = SUM_SLR.replace("r3", "r4").replace("r2", "r3").replace("r1", "r2")
    assert faults(slr.grade(answer)) == [("misconception-rules-from-one", "", "")]


def test_a_hint_tells_neither_follow_nor_the_winner_of_a_conflict(slr):
    settled = Question(read_grammar("%left +\nE -> E + E | a"), "lr-table", method="slr1")
    both = "state,+,a,$,E\n0,,s2,,1\n1,s3,,acc,\n2,r2,,r2,\n3,,s2,,4\n4,s3/r1,,r1,"
    beyond = with_cell(SUM_SLR, "5", "x", "r3")
    assert settled.messages(both, in_full=False) == slr.messages(beyond, in_full=False)
    assert "precedence" in settled.messages(both)[0]
    assert "FOLLOW(T)" in slr.messages(beyond)[0]


def test_the_end_marker_follows_the_start_symbol_without_a_derivation(slr):
    assert "`E` is the start symbol" in slr.messages(with_cell(SUM_SLR, "3", "$", ""))[0]
