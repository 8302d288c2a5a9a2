import pytest

from grader.notation.errors import InputError
from tests.grader.kinds.asking import Question, faults
from tests.grader.lectures import LECTURES, each_lecture_with

AN_BN = LECTURES["a-n-b-n"]["grammar"]


def lines(function, sets, form="{{ {} }}", joint=", "):
    return "\n".join(f"{function}({name}) = {form.format(joint.join(each))}" for name, each in sets.items())


@each_lecture_with("first")
def test_the_lectures_first_sets_earn_full_marks(lecture):
    assert Question(lecture["grammar"], "first").grade(lines("FIRST", lecture["first"])).score == 1


@pytest.mark.parametrize(("form", "joint"), [("{{ {} }}", ", "), ("{{{}}}", ","), ("{}", " "), ("{}", ", ")])
@each_lecture_with("follow")
def test_the_lectures_follow_sets_earn_full_marks_in_any_order(lecture, form, joint):
    backwards = {name: members[::-1] for name, members in reversed(lecture["follow"].items())}
    assert Question(lecture["grammar"], "follow").grade(lines("Follow", backwards, form, joint)).score == 1


@pytest.mark.parametrize(
    ("kind", "members", "score", "code", "reason"),
    [
        ("first", "ε", 1 / 2, "missing-member", "`S ⇒ a S b`"),
        ("first", "a", 1 / 2, "missing-epsilon", "`S ⇒ ε`"),
        ("first", "a ε b", 2 / 3, "extra-member", "`b`"),
        ("first", "a ε $", 2 / 3, "extra-end", "`$`"),
        ("first", "a ε S", 2 / 3, "extra-nonterminal", "`S`"),
        ("follow", "$", 1 / 2, "missing-member", "`S ⇒ a S b`"),
        ("follow", "b", 1 / 2, "missing-end-of-start", "start symbol"),
        ("follow", "b $ a", 2 / 3, "extra-member", "`a`"),
        ("follow", "b $ ε", 2 / 3, "extra-epsilon", "`ε`"),
    ],
)
def test_each_member_is_a_unit_with_a_reason(kind, members, score, code, reason):
    question, answer = Question(AN_BN, kind), f"S = {members}"
    assert (question.grade(answer).score, faults(question.grade(answer))) == (score, [(code, "S", "")])
    assert reason in question.messages(answer)[0]


def test_a_hint_does_not_tell_what_is_missing():
    question = Question(AN_BN, "first")
    assert question.messages("S = a", in_full=False) == question.messages("S = ε", in_full=False)


def test_epsilon_ends_the_input_under_its_convention():
    assert Question(AN_BN, "follow", "epsilon-end").grade("FOLLOW(S) = { b, ε }").score == 1


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("FIRST(S) = { a, z }", "“z”"),
        ("FIRST(Q) = { a }", "“Q”"),
        ("FOLLOW(S) = { b }", "asks for FIRST"),
        ("a", "a line"),
    ],
)
def test_an_unreadable_line_is_refused_with_its_number(line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        Question(AN_BN, "first").grade(f"\n{line}")
    assert raised.value.line == 2


def test_an_empty_set_is_an_answer_and_a_blank_is_not():
    question = Question("S -> S a", "first")
    assert [question.grade(f"FIRST(S) = {members}").score for members in ("{ }", "∅", "")] == [1, 1, 0]


@pytest.mark.parametrize("answer", ["FIRST(E) = FIRST(T) = FIRST(F) = { (, = }", "E = T = = (\nF = ( ="])
def test_equal_sets_may_share_a_line(answer):
    assert Question("E -> E + T | T\nT -> F\nF -> ( E ) | =", "first").grade(answer).score == 1


@pytest.mark.parametrize(
    ("grammar", "k", "members"), [(AN_BN, 1, "{a,∈}"), (AN_BN, 2, "aa, ab, ∈"), ("S -> ∈ a | ε", 1, "∈ ε")]
)
def test_the_element_sign_is_epsilon_unless_it_is_a_terminal(grammar, k, members):
    assert Question(grammar, "first", k=k).grade(f"S = {members}").score == 1
