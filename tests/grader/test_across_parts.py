"""What takes a whole exercise: follow-through along a chain, the student's own grammar, other conventions."""

import json

import pytest

import grader
from grader.grading import load
from tests.grader.lectures import LECTURES

REWRITE = """
grammar: S -> a S b | a S c | ε
parts:
  - {id: own, kind: rewrite, require: [left-factored]}
  - {id: follow, kind: follow, of: own}
  - {id: table, kind: ll-table, of: own}
  - {id: class, kind: classify, classes: [ll1], of: own}
"""
FACTORED = {
    "own": "S -> a S Tail | ε\nTail -> c | b",
    "follow": "FOLLOW(S) = b c $\nFOLLOW(Tail) = b c $",
    "table": ",a,b,c,$\nS,1,2,2,2\nTail,,4,3,",
    "class": "yes",
}


def scores(report):
    return {part_id: part["score"] for part_id, part in report["parts"].items()}


def codes(report, part_id):
    return [finding["code"] for finding in report["parts"][part_id]["findings"]]


def test_later_parts_are_about_the_students_own_grammar():
    assert grader.grade(REWRITE, FACTORED)["score"] == 1


def test_right_work_on_a_slightly_wrong_grammar_is_carried_over():
    answers = {
        "own": "S -> a S Tail | ε\nTail -> c | b | a",
        "follow": "FOLLOW(S) = a b c $\nFOLLOW(Tail) = a b c $",
        "table": ",a,b,c,$\nS,1/2,2,2,2\nTail,5,4,3,",
        "class": "no",
    }
    report = grader.grade(REWRITE, answers)
    assert 0.5 <= scores(report)["own"] < 1
    assert [scores(report)[part_id] for part_id in ("follow", "table", "class")] == [1, 1, 1]
    assert report["parts"]["follow"]["carried"] == ["FOLLOW(S)", "FOLLOW(Tail)"]


def test_a_trivial_grammar_earns_nothing_for_the_parts_built_on_it():
    report = grader.grade(REWRITE, {"own": "S -> a", "follow": "FOLLOW(S) = $", "class": "yes"})
    assert (scores(report)["follow"], scores(report)["class"]) == (0, 0)
    assert codes(report, "follow") == ["no-own-grammar"]


def test_of_must_name_an_earlier_grammar():
    with pytest.raises(grader.InputError, match=r"line 4.*There is none"):
        grader.solve("grammar: S -> a\nparts:\n- {id: sets, kind: first}\n- {kind: follow, of: sets}")


def test_a_part_that_would_show_a_hidden_grammar_is_refused():
    with pytest.raises(grader.InputError, match=r"line 4.*another part hides"):
        grader.solve("grammar: S -> a S | b\nparts:\n- {kind: write-grammar}\n- {kind: first}")


def test_one_slip_in_follow_costs_once_through_table_and_verdict():
    exercise = """
        grammar: S -> a S b | ε
        parts: [{kind: first}, {kind: follow}, {kind: ll-table}, {kind: classify, classes: [ll1]}]
    """
    answers = {
        "first": "S = a ε",
        "follow": "S = a b $",
        "ll-table": ",a,b,$\nS,1/2,2,2",
        "classify": "no",
    }
    report = grader.grade(exercise, answers)
    assert scores(report) == {"first": 1, "follow": pytest.approx(2 / 3), "ll-table": 1, "classify": 1}
    assert report["parts"]["ll-table"]["carried"] == ["Row S, column a"]


@pytest.mark.parametrize(
    ("convention", "verdict", "code"),
    [
        ("strict", "yes", "misconception-convention-at-end"),
        ("dragon", "no", "misconception-convention-reduction"),
    ],
)
def test_a_verdict_from_another_lecture_hall_is_named_and_earns_nothing(convention, verdict, code):
    parts = [{"kind": "classify", "classes": ["lr0"]}]
    exercise = {"convention": convention, "grammar": LECTURES["blocks"]["grammar"], "parts": parts}
    report = grader.grade(json.dumps(exercise), {"classify": verdict})
    assert (report["score"], codes(report, "classify")) == (0, [code])


def test_a_dragon_table_under_yacc_is_one_finding():
    exercise = (
        'convention: yacc\ngrammar: "S -> ( L ) | x\\nL -> S | L , S"\nparts: [{kind: lr-table, method: lr0}]'
    )
    report = grader.grade(exercise, {"lr-table": LECTURES["nested-lists"]["lr0_table"]})
    assert codes(report, "lr-table") == ["misconception-convention-at-end"]


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        (
            "[{kind: lr-automaton, method: lr1}, {kind: merge-states, list_states: true}]",
            "would show the answer",
        ),
        ("[{kind: rewrite, require: [ll1]}, {kind: first, strings: [a S], of: rewrite}]", "cannot go with"),
    ],
)
def test_parts_that_do_not_go_together_are_refused(parts, message):
    with pytest.raises(grader.InputError, match=message):
        grader.solve(f"grammar: S -> a S b | a S c | ε\nparts: {parts}")


def on_rewritten(grammar, **options):
    parts = [
        {"id": "own", "kind": "rewrite", "require": ["no-left-recursion"]},
        {"id": "it", "of": "own", **options},
    ]
    return json.dumps({"grammar": grammar, "parts": parts})


def score_on_rewritten(grammar, own, answer, **options):
    return scores(grader.grade(on_rewritten(grammar, **options), {"own": own, "it": answer}))["it"]


@pytest.mark.parametrize(
    ("options", "answer", "score"),
    [
        ({"kind": "follow"}, "S={$}\nX={$}", 1),
        ({"kind": "follow"}, "S={$}\nX={$}\nA={}", 1),
        ({"kind": "follow"}, "S={$,c}\nX={$,c}\nA={}", 1),
        ({"kind": "follow"}, "S={$}\nX={a}", 1 / 3),
        ({"kind": "follow", "k": 2}, "S={$}\nX={$}\nA={}", 1),
        ({"kind": "first"}, "S={b}\nX={c,ε}", 1),
        ({"kind": "ll-table"}, ",b,c,$\nS,1,,\nX,,3,4", 1),
        ({"kind": "ll-table"}, ",b,c,$\nS,1,,\nA,2,,\nX,,3,4", 1),
        ({"kind": "ll-table"}, ",b,c,$\nS,1,,\nA,2,,\nX,,3/4,4", 1),
        ({"kind": "ll-table"}, ",b,c,$\nS,1,,\nX,,4,4", 2 / 3),
        ({"kind": "classify", "classes": ["ll1", "slr1"]}, "LL(1): yes\nSLR(1): yes", 1),
    ],
)
def test_rules_that_were_left_aside_may_stay_aside(options, answer, score):
    own = "S->bX\nA->Sc\nX->caX|ε"
    assert score_on_rewritten("S -> A a | b\nA -> S c", own, answer, **options) == pytest.approx(score)


@pytest.mark.parametrize(
    ("own", "rows", "score"),
    [
        ("S'->S\nS->bA\nA->aA|ε", "S',,1,\nS,,2,\nA,3,,4", 1),
        ("S'->S\nS->bA\nA->aA|ε", "S',,0,\nS,,1,\nA,2,,3", 1),
        ("S'->S\nS->bA\nA->aA|ε", "S',,1,\nS,,2,\nA,3,,3", 3 / 4),
        ("2. S->bA\n3. A->ε\n1. A->aA", "S,,2,\nA,1,,3", 1),
        ("2. S->bA\n3. A->ε\n1. A->aA", "S,,1,\nA,3,,2", 1),
        ("(10) S->bA\n(20) A->ε\n(30) A->aA", "S,,10,\nA,30,,30", 2 / 3),
        ("0) S->bA\n1) A->ε\n2) A->aA", "S,,0,\nA,2,,1", 1),
        ("3. S->bA\n1. A->aA|ε", "S,,3,\nA,1,,2", 1),
    ],
)
def test_a_table_may_number_the_rules_as_the_student_would(own, rows, score):
    assert score_on_rewritten("S -> S a | b", own, f",a,b,$\n{rows}", kind="ll-table") == pytest.approx(score)


def test_the_help_on_a_students_grammar_keeps_its_notes():
    def help_of(grammar="S -> S a | b", **options):
        return str(load(on_rewritten(grammar, **options))[0].parts[1].kind.widget.help)

    assert "{ a b, b c }" in help_of(kind="follow", k=2)
    assert "ends in one `$`" in help_of(kind="follow", k=2)
    assert "numbered from 1" in help_of("S -> S a | b | c | d | e", kind="ll-table", k=2)
    assert help_of(kind="ll-table", table="full").count("by a nonterminal") == 1
