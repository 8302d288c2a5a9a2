import pytest

from grader.grading import grade, load
from grader.notation.errors import InputError
from tests.grader.kinds.asking import Question, check_contract

NESTED = "Secret -> a Secret b | ε"
ENDS_IN_A = "start: 0\naccept: 1\n0 a -> 1\n0 b -> 0\n1 a -> 1\n1 b -> 0\n1 c -> 2\n2 a, b, c -> 2"


def from_dfa(**options):
    return Question("S -> a | a S | b S", "write-grammar", dfa=ENDS_IN_A, **options)


def test_any_grammar_for_the_language_is_right():
    question = Question(NESTED, "write-grammar")
    check_contract(question, "S -> aSb | ab", "S -> aSbb | ε")
    assert question.grade("S -> A | ε\nA -> aAb | ab").score == 1


def test_nothing_that_is_shown_tells_of_the_hidden_grammar():
    question = Question(NESTED, "write-grammar", require="ll1")
    kind = question.kind
    assert kind.hides_grammar
    assert [(str(label), text) for label, text in kind.given] == [("Terminals", "a  b")]
    hints = question.messages("S -> aSb | ab", in_full=False)
    assert "Secret" not in f"{kind.question} {kind.widget} {hints}"
    assert "does not derive `ε`" in hints[0]


def test_the_right_language_outside_the_class_earns_half():
    outcome = Question(NESTED, "write-grammar", require="ll1").grade("S -> aSb | ab | ε")
    assert (outcome.score, [finding.code for finding in outcome.findings]) == (0.5, ["ll-conflict"])


@pytest.mark.parametrize(
    "answer", ["S -> ε", "S -> ab | ε", "S -> ε | ab | aabb | aaabbb", "S -> aS | bS | ε"]
)
def test_a_trivial_grammar_earns_next_to_nothing(answer):
    assert Question(NESTED, "write-grammar").grade(answer).score <= 0.05


def test_all_strings_earn_nothing_even_one_change_away():
    assert from_dfa().grade("S -> aS | bS | ε").score <= 0.05


def test_a_right_linear_answer_to_a_dfa_is_judged_exactly():
    question = from_dfa(require="right-linear")
    check_contract(question, "S -> aS | bS | b")
    outcome = question.grade("S -> aS | bS | a")
    assert (outcome.score, [remark.code for remark in outcome.remarks]) == (1, ["proved-equal"])
    assert question.messages("S -> Xa\nX -> aX | bX | ε") == [
        "`S → X a` is not right-linear: a nonterminal may stand only at the end."
    ]


def test_a_dead_state_may_have_its_rules():
    answer = "P -> aQ | bP\nQ -> aQ | bP | cD | ε\nD -> aD | bD | cD"
    assert from_dfa(require="right-linear").grade(answer).score == 1


def test_a_dfa_supplies_the_grammar_and_later_parts_use_the_students():
    parts = f'[{{id: g, kind: write-grammar, dfa: "{ENDS_IN_A}"}}, {{kind: first, of: g}}]'
    exercise, references = load("parts: " + parts.replace("\n", "\\n"))
    outcomes = grade(exercise, references, {"g": "X -> aX | bX | a", "first": "FIRST(X) = {a, b}"})
    assert [outcome.score for outcome in outcomes.values()] == [1, 1]


def test_a_class_that_no_known_grammar_is_in_refuses_the_exercise():
    with pytest.raises(InputError, match="right-linear"):
        Question(NESTED, "write-grammar", require="right-linear")
    with pytest.raises(InputError, match="accepts nothing"):
        Question(NESTED, "write-grammar", dfa="start: p\naccept: q\np a -> p\nq a -> q")
