import pytest

from grader.notation.errors import InputError
from tests.grader.kinds.asking import Question, faults
from tests.grader.lectures import LECTURES, each_lecture_with

NAMES = {"ll1": "LL(1)", "lr0": "LR(0)", "slr1": "SLR(1)", "lalr1": "LALR(1)", "lr1": "LR(1)"}


def ask(lecture, *classes, **options):
    return Question(LECTURES[lecture]["grammar"], "classify", classes=list(classes), **options)


@each_lecture_with("classes")
def test_the_lectures_verdicts_earn_full_marks_and_their_opposites_nothing(lecture):
    question = Question(lecture["grammar"], "classify", classes=list(lecture["classes"]))
    for words, score in ((("no", "yes"), 1), (("yes", "no"), 0)):
        answer = "\n".join(f"{NAMES[name]}: {words[holds]}" for name, holds in lecture["classes"].items())
        assert question.grade(answer).score == score


@pytest.mark.parametrize(("convention", "score"), [("dragon", 1), ("yacc", 1), ("strict", 0)])
def test_whether_blocks_are_lr0_depends_on_the_convention(convention, score):
    assert ask("blocks", "lr0", convention=convention).grade("LR(0): yes").score == score


@pytest.mark.parametrize("answer", ["no", "No.", "slr: N", "SLR (1) - false", "slr1 = no, because of else"])
def test_the_spelling_of_a_verdict_makes_no_difference(answer):
    assert ask("dangling-else", "slr1").grade(answer).score == 1


def test_a_verdict_left_open_costs_its_own_unit():
    outcome = ask("blocks", "ll1", "lr0").grade("LR(0): yes")
    assert (outcome.score, faults(outcome)) == (1 / 2, [("no-verdict", "ll1", "")])


def test_a_wrong_yes_is_shown_the_clash():
    (message,) = ask("right-sum", "lr0").messages("yes")
    assert "`E → T • + E` and `E → T •`" in message


def test_a_hint_does_not_tell_the_clash():
    (hint,) = ask("right-sum", "lr0").messages("yes", in_full=False)
    assert "`" not in hint


@pytest.mark.parametrize("cell", ["S', e", "S' e", "M[S', e]", "row S', column e", "(S′,e)"])
def test_the_conflicting_cell_is_evidence(cell):
    assert ask("if-factored", "ll1", evidence=True).grade(f"LL(1): no; {cell}").score == 1


@pytest.mark.parametrize(
    "items",
    [
        "S -> L . = R; R -> L .",
        "R→L• and S→L•=R",
        "[S -> L · = R, $] [R -> L ·, =/$]",
        "S -> L . = R, id; R -> L ., *",
        "{S -> L.=R, R -> L.}",
    ],
)
def test_the_clashing_items_are_evidence_whatever_their_lookaheads(items):
    assert ask("assignment", "slr1", evidence=True).grade(f"SLR(1): no; {items}").score == 1


def test_the_accepting_item_is_evidence_where_it_is_a_reduction():
    question = ask("left-sum", "lr0", evidence=True, convention="strict")
    assert question.grade("no; E' -> E .; E -> E . + n").score == 1


@pytest.mark.parametrize(
    ("name", "evidence", "code"),
    [
        ("ll1", "", "no-cell"),
        ("ll1", "T, x", "cell-has-no-conflict"),
        ("lr0", "", "no-items"),
        ("lr0", "E -> T . + E; T -> x .", "items-do-not-clash"),
        ("lr0", "E -> T . x; E -> T .", "no-such-item"),
    ],
)
def test_a_guessed_no_earns_half(name, evidence, code):
    outcome = ask("right-sum", name, evidence=True).grade(f"no; {evidence}")
    assert (outcome.score, faults(outcome)) == (1 / 2, [(code, name, "evidence")])


@pytest.mark.parametrize("lecture", ["right-sum", "nested-lists"])
@pytest.mark.parametrize("answer", ["maybe", "LR(1): no", "no\nno", "no; Q -> x .; Q -> . x", "no; look"])
def test_an_answer_is_unreadable_whatever_the_right_verdict(lecture, answer):
    with pytest.raises(InputError) as raised:
        ask(lecture, "lr0", evidence=True).grade(answer)
    assert raised.value.line == answer.count("\n") + 1


@pytest.mark.parametrize("arrow", ["=>", "->", "::="])
def test_an_arrow_that_is_a_terminal_may_stand_in_evidence(arrow):
    question = Question(f"T -> T {arrow} T | x", "classify", classes=["lr1"], evidence=True)
    assert question.grade(f"no; T → T {arrow} T •; T → T • {arrow} T").score == 1


@pytest.mark.parametrize(
    ("rules", "evidence", "codes"),
    [
        ("E + T | T", "E is left-recursive", []),
        ("E + T | T", "because of left recursion.", []),
        ("E + T | T", "left recursion in E -> E + T", []),
        ("E + T | T", "T is left recursive", ["not-left-recursive"]),
        ("T + E | T", "left recursion", ["no-left-recursion"]),
    ],
)
def test_left_recursion_is_evidence_if_it_is_there(rules, evidence, codes):
    question = Question(f"E -> {rules}\nT -> x", "classify", classes=["ll1"], evidence=True)
    assert [finding.code for finding in question.grade(f"LL(1): no; {evidence}").findings] == codes
    assert len(question.messages(f"no; {evidence}")) == len(codes)
