import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from grader.notation.errors import InputError
from tests.grader.kinds.asking import Question, check_contract, faults, lost
from tests.grader.kinds.derivations.by_hand import HANDLES, LAYERED, SUMS, codes, in_quotes, random_derivation
from tests.grader.lectures import LECTURES
from tests.grader.strategies import awkward_grammars, grammars, presets, randoms, seeded

RIGHTMOST = Question(HANDLES, "derivation", input="abbcde", order="rightmost")
LONG = Question(LAYERED, "derivation", input="id + id * id")
STEPS = ["E", "E+T", "T+T", "F+T", "id+T", "id+T*F", "id+F*F", "id+id*F", "id+id*id"]


def test_the_solution_is_the_lectures_derivation():
    assert "".join(RIGHTMOST.solution.split()).split("⇒") == LECTURES["handles"]["rightmost_derivation"]
    check_contract(RIGHTMOST, "S", "1", "1 1 1 1 1", "S => abbcde", "S => aABe => abBe", "S -> a, S -> b")


@pytest.mark.parametrize(
    "answer",
    [
        "S ⇒ aABe ⇒ aAde ⇒ aAbcde ⇒ abbcde",
        "S=>a A B e=>a A d e=>a A b c d e=>a b b c d e.",
        "S -> aABe -> aAde -> aAbcde -> abbcde",
        "S ⇒rm aABe ⇒_rm aAde ==> aAbcde ⟹ abbcde",
        "S\naABe\naAde\n\naAbcde\nabbcde",
        "1. S\n2. aABe\n3. aAde\n4. aAbcde\n5. abbcde",
        "aABe\naAde\naAbcde\nabbcde",
        "S => aABe (1)\n  => aAde (rule 4)\n  => aAbcde (2)\n  => abbcde (3)",
        "S => aABe\nS => aAde\nS => aAbcde\nS => abbcde",
        "S => aABe\naABe => aAde\naAde => aAbcde\naAbcde => abbcde",
        "1, 4, 2, 3",
        "0 1 4 2 3",
        "1423",
        "r1\nr4\nr2\nr3",
        "S -> aABe, B -> d, A -> Abc, A -> b",
    ],
)
def test_the_spelling_makes_no_difference(answer):
    assert RIGHTMOST.grade(answer).score == 1


@pytest.mark.parametrize("answer", ["S => aABe => aAbcBe => abbcBe => abbcde", "1 2 3 4"])
def test_the_other_order_is_named_once(answer):
    assert codes(RIGHTMOST.grade(answer)) == ["misconception-other-order"]


@pytest.mark.parametrize("answer", ["abbcde => aAbcde => aAde => aABe => S", "3 2 4 1"])
def test_the_reductions_of_a_parser_are_named(answer):
    assert codes(RIGHTMOST.grade(answer)) == ["misconception-backwards"]


@pytest.mark.parametrize(
    ("steps", "fault"),
    [
        ([*STEPS[:3], "F*T", *STEPS[4:]], ("no-step", "3", "")),
        ([*STEPS[:3], *STEPS[4:]], ("skipped-steps", "3", "")),
        ([*STEPS[:4], "F+T*F", *STEPS[5:]], ("out-of-order", "4", "")),
        ([*STEPS[:2], "E+T+T", *STEPS[3:]], ("wrong-turn", "2", "")),
        ([*STEPS[:5], "id+T+F", "id+F+F", "id+id+F", "id+id+id"], ("no-step", "5", "")),
        (STEPS[:-1], ("unfinished", "", "")),
    ],
)
def test_one_wrong_step_costs_once(steps, fault):
    outcome = LONG.grade(" => ".join(steps))
    assert (outcome.agreed, outcome.total, faults(outcome)) == (7, 8, [fault])


@pytest.mark.parametrize("answer", ["1 2 4 6 3 4 6", "1 2 4 5 3 4 6 6", "1 2 6 3 4 6 6", "1 2 4 4 6 3 4 6 6"])
def test_one_wrong_number_costs_once(answer):
    assert (lost(LONG.grade(answer)), len(LONG.grade(answer).findings)) == (1, 1)


def test_a_slip_costs_once_in_a_tree_that_is_not_the_references():
    question = Question("S -> A | B\nA -> a A | a\nB -> a B | a", "derivation", input="aaaa")
    for name in "AB":
        assert lost(question.grade("S => X => X a => aaX => aaaX => aaaa".replace("X", name))) == 1
        assert lost(question.grade("S => aa => aX => aaX => aaaX => aaaa".replace("X", name))) == 1


@pytest.mark.parametrize(
    "answer",
    [
        "E => id+id*id",
        "E => id => id id => id id id => id+id*id",
        " => ".join("E" + "+T" * count for count in range(40)),
        "1 " * 30,
        "E => " * 30 + "E",
    ],
)
def test_junk_earns_little(answer):
    assert LONG.grade(answer).score < 0.15


def test_going_round_a_cycle_earns_nothing_but_is_allowed():
    question = Question("S -> S | S S | a | ε", "derivation", input="aa")
    assert question.grade("S => " * 30 + "S").score == 0
    assert codes(question.grade("2 " * 500))[0] == "detour"
    assert question.grade("S => S => SS => SSS => SS => aS => aa").score == 1


@pytest.mark.parametrize("answer", ["S => aSb => aεb => ab", "S => aSb => a ε b = a b", "S => aSb => aεb"])
def test_an_empty_body_may_be_written_before_it_is_dropped(answer):
    assert Question("S -> a S b | ε", "derivation", input="ab").grade(answer).score == 1


def test_a_wrong_turn_tells_the_right_rule_only_in_full():
    question, answer = Question(SUMS, "derivation", input="a+a"), "E => E*E => a*E => a*a"
    assert "`E → E + E`" in question.messages(answer)[0]
    assert "+" not in question.messages(answer, in_full=False)[0]


@pytest.mark.parametrize(
    ("answer", "message"),
    [("S\n=> aXe", "line 2: “aXe”"), ("1 9", "no rule 9"), ("S =>* abbcde", "every step")],
)
def test_an_unreadable_answer_is_not_graded(answer, message):
    with pytest.raises(InputError, match=message):
        RIGHTMOST.grade(answer)


def test_a_string_outside_the_language_is_refused():
    with pytest.raises(InputError, match="does not derive"):
        Question(HANDLES, "derivation", input="abe")


def test_a_string_whose_smallest_tree_is_huge_is_refused():
    doubling = "\n".join(f"A{level} -> A{level + 1} A{level + 1}" for level in range(40)) + "\nA40 -> ε"
    with pytest.raises(InputError, match="tree nodes"):
        Question(doubling, "derivation", input="ε")


@seeded(60)
@given(
    st.one_of(grammars(), awkward_grammars()), presets, st.sampled_from(["leftmost", "rightmost"]), randoms()
)
def test_any_derivation_counts_and_none_that_stops_short(grammar, convention, order, random):
    assume(made := random_derivation(grammar, random, order))
    forms, rules = made
    question = Question(grammar, "derivation", convention, input=in_quotes(forms[-1]), order=order)
    assert question.grade(" ⇒ ".join(map(in_quotes, forms))).score == 1
    assert question.grade(", ".join(str(rule.number) for rule in rules)).score == 1
    check_contract(question, " ⇒ ".join(map(in_quotes, forms[:-1])))
