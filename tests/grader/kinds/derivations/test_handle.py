from itertools import pairwise

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from grader.engine.derivations.handles import RightForms
from grader.notation.errors import InputError
from tests.grader.kinds.asking import Question, check_contract
from tests.grader.kinds.derivations.by_hand import (
    HANDLES,
    PARENTHESES,
    SUMS,
    codes,
    in_quotes,
    random_derivation,
    steps_from,
)
from tests.grader.lectures import LECTURES
from tests.grader.spaced import grammar_of
from tests.grader.strategies import awkward_grammars, grammars, presets, randoms, seeded

SENTENCE = Question(HANDLES, "handle", input="abbcde")


def test_the_lectures_handles_earn_full_marks():
    question = Question(HANDLES, "handle", strings=LECTURES["handles"]["rightmost_derivation"][1:])
    assert question.grade("aABe: S -> aABe\naAde: B -> d\naAbcde: A -> Abc\nabbcde: A -> b at 2").score == 1
    check_contract(question, "aAde: 4", "aAde: B -> e", "aAde: 1", "aAbcde: A -> b", "aABe: B -> d")


@pytest.mark.parametrize(
    "answer", ["A → b at 2", "A->b, position 2", "A -> b (2)", "3 at 2", "r3 @ 2", "b at 2", "A -> b after a"]
)
def test_the_spelling_makes_no_difference(answer):
    assert SENTENCE.grade(answer).score == 1


def test_the_right_rule_at_the_wrong_place_earns_half():
    assert SENTENCE.grade("A -> b at 3").score == 0.5
    assert SENTENCE.messages("A -> b at 3", in_full=False) == [
        "Reducing there by `A → b` gives `a b A c d e`, which no rightmost derivation reaches."
    ]


def test_a_body_that_occurs_twice_needs_its_position():
    with pytest.raises(InputError, match="2 places"):
        SENTENCE.grade("A -> b")


def test_a_body_may_end_in_punctuation():
    question = Question("S -> x ; | S ;", "handle", input="S ; ;")
    assert [question.grade(answer).score for answer in ("S -> S ; at 1", "S -> S ;, 1", "(S -> S ;, 1)")] == [
        1
    ] * 3


def test_an_empty_handle_has_a_position():
    question = Question(PARENTHESES, "handle", input="( )")
    assert [question.grade(f"S -> ε at {position}").score for position in (1, 2, 3)] == [0.5, 1, 0.5]


def test_each_handle_of_an_ambiguous_form_counts():
    question = Question(SUMS, "handle", input="E + E * a")
    assert question.grade("E -> a").score == question.grade("E -> E + E").score == 1
    assert codes(Question(SUMS, "handle", input="E + E * E").grade("E -> a")) == ["not-there"]


@pytest.mark.parametrize("form", ["S", "abBe", "ab"])
def test_a_form_that_is_not_right_sentential_is_refused(form):
    with pytest.raises(InputError, match="has no handle") as refusal:
        Question(HANDLES, "handle", strings=["aAde", form])
    assert refusal.value.path == ("strings", 1)


@pytest.mark.parametrize("text", [HANDLES, SUMS, "S -> A | A S\nA -> S | a | A b"])
def test_the_handles_are_the_last_steps_of_all_rightmost_derivations(text):
    grammar, expected, pending = grammar_of(text), {}, [(text[0],)]
    for form in pending:
        for rule, at, after in steps_from(grammar, form, "rightmost"):
            if len(after) <= (4 if "|" in text.split("\n")[0] else 8):
                pending += [after] * (after not in expected)
                expected.setdefault(after, set()).add((rule.head, rule.body, at))
    forms = RightForms(grammar)
    for form, handles in expected.items():
        assert {(rule.head, rule.body, at) for rule, at in forms.handles(form)} == handles


@seeded(50)
@given(st.one_of(grammars(), awkward_grammars()), presets, randoms())
def test_the_last_step_of_any_rightmost_derivation_counts(grammar, convention, random):
    assume(made := random_derivation(grammar, random, "rightmost"))
    before, form = random.choice(list(pairwise(made[0])))
    rule, at, _ = next(step for step in steps_from(grammar, before, "rightmost") if step[2] == form)
    question = Question(grammar, "handle", convention, input=in_quotes(form))
    answer = question.kind.widget.to_text([[f"{rule.head} → {in_quotes(rule.body)} at {at + 1}"]])
    assert question.grade(answer).score == 1
    check_contract(question)


@pytest.mark.parametrize("answer", ["01", "01 at 2", "0 1", "2", "r2 at 2", "0[01]1", "S -> 01 after 0"])
def test_a_body_of_digits_is_no_rule_number(answer):
    assert Question("S -> 0 S 1 | 0 1", "handle", input="0 0 1 1").grade(answer).score == 1


def test_a_digit_is_a_body_or_a_rule_number_whichever_is_the_handle():
    def score(form, answer):
        return Question("N -> N B | B\nB -> 0 | 1", "handle", input=form).grade(answer).score

    assert score("N 1 0", "1 at 2") == score("N 1 0", "1") == score("N B 1", "1") == 1
    assert score("N 1 0", "0") == score("N B 1", "1 at 3") == 0
    with pytest.raises(InputError, match="2 places"):
        score("N 1 1", "1")


def test_the_body_may_be_bracketed_in_its_form():
    scores = [SENTENCE.grade(answer).score for answer in ("a[b]bcde", "a (b) b c d e", "ab[b]cde")]
    assert scores == [1, 1, 0.5]
    assert Question(PARENTHESES, "handle", input="( )").grade("([])").score == 1
    with pytest.raises(InputError, match="does not name one rule"):
        SENTENCE.grade("a[bb]cde")


@pytest.mark.parametrize(
    "answer", ["E*E at 3-5", "E -> E * E, positions 3–5", "E*E (3..5)", "E*E from 3 to 5"]
)
def test_a_position_may_be_a_range(answer):
    assert Question(SUMS, "handle", input="E + E * E").grade(answer).score == 1
