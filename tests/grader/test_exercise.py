import pytest

from grader.engine.grammars.convention import PRESETS
from grader.exercise import exercise_from
from grader.grading import compute_references, grade, load, total_score
from grader.notation.errors import InputError

EXERCISE = """\
title: Sums
grammar: |
  E -> T + E | T
  T -> x
parts:
  - {id: sets, kind: first}
  - {id: table, kind: lr-table, method: lr0, points: 3}
"""


def test_a_part_is_worth_one_point_unless_it_says_otherwise():
    exercise, _ = load(EXERCISE)
    assert [(part.id, part.points) for part in exercise.parts] == [("sets", 1), ("table", 3)]


@pytest.mark.parametrize(("own", "used"), [(None, "strict"), ("yacc", "yacc")])
def test_an_exercise_may_override_the_courses_convention(own, used):
    data = {"convention": own, "grammar": "S -> a", "parts": [{"kind": "first"}]}
    assert exercise_from(data, PRESETS["strict"]).analysis.convention == PRESETS[used]


@pytest.mark.parametrize(
    ("right", "wrong", "line", "cause"),
    [
        ("title", "titel", 1, "Did you mean “title”"),
        ("title: Sums", "convention: tiger", 1, "no convention “tiger”"),
        ("T -> x", "T x", 4, "no arrow"),
        ("T -> x", "T -> x\n  U -> y", 2, "useless: U"),
        ("kind: first", "kind: frist", 6, "Did you mean “first”"),
        ("kind: first", "kind: first, method: lr0", 6, "no key “method”"),
        ("kind: first", "kind: classify, classes: [ll7]", 6, "no class “ll7”"),
        ("method: lr0, ", "", 7, "“method” is missing"),
        ("id: table", "id: sets", 7, "Two parts"),
        ("points: 3", "points: -3", 7, "must be a number"),
        ("points: 3", "points: nan", 7, "must be a number"),
        ("T -> x", "T -> " + "x " * 1_000, 7, "over the limit"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_error_gives_its_cause_and_its_line_in_the_file(right, wrong, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        load(EXERCISE.replace(right, wrong))
    assert raised.value.line == line


def test_useless_symbols_can_be_allowed():
    exercise, _ = load("allow_useless: true\n" + EXERCISE.replace("T -> x", "T -> x\n  U -> y"))
    assert exercise.analysis.grammar.nonterminals == ("E", "T", "U")


@pytest.mark.parametrize("key", ["title", "convention", "grammar", "symbols", "allow_useless", "parts"])
@pytest.mark.parametrize("value", [[[]], {"a": {}}])
def test_a_value_of_the_wrong_shape_is_refused_with_its_key(key, value):
    with pytest.raises(InputError) as raised:
        exercise_from({"grammar": "S -> a", "parts": [{"kind": "first"}], key: value})
    assert raised.value.path[0] == key


EVEN = {"kind": "write-grammar", "id": "even", "dfa": "start: p\naccept: p\np a -> q\nq a -> p"}


def test_a_dfa_gives_its_exercise_no_grammar():
    assert exercise_from({"parts": [EVEN]}).grammar is None


@pytest.mark.parametrize("grammar", ["", "P -> a Q | ε\nQ -> a P"])
def test_later_parts_are_about_the_language_of_the_dfa(grammar):
    later = [{"kind": "write-grammar", "id": "again", "require": "ll1"}, {"kind": "ll-table", "of": "even"}]
    exercise = exercise_from({"grammar": grammar, "parts": [EVEN, *later]})
    answers = {"even": "S -> a a S | ε", "again": "T -> a a T | ε", "ll-table": ",a,$\nS,1,2\n"}
    assert total_score(exercise, grade(exercise, compute_references(exercise), answers)) == 1


@pytest.mark.parametrize(
    ("parts", "path", "reason"),
    [
        ([{"kind": "first"}], ("grammar",), "“grammar” is missing"),
        ([EVEN, {"kind": "first"}], ("parts", 1), "another part hides"),
    ],
)
def test_a_part_that_needs_a_grammar_is_refused_without_one(parts, path, reason):
    with pytest.raises(InputError, match=reason) as refusal:
        exercise_from({"parts": parts})
    assert refusal.value.path == path
