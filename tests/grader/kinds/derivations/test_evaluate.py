import pytest
from hypothesis import given

from grader.notation.errors import InputError, Place
from grader.notation.grammars.grammars import read_grammar
from tests.grader.kinds.asking import Question, check_contract, faults
from tests.grader.kinds.derivations.by_hand import LAYERED, SUMS, codes
from tests.grader.lectures import LECTURES
from tests.grader.strategies import presets, randoms, seeded

CALCULATOR = LECTURES["calculator"]
FLAT = Question(CALCULATOR["grammar"], "evaluate", input="1 + 2 * 3")
WITH_MINUS = "E -> T R\nR -> + T R | - T R | ε\nT -> T * F | T / F | F\nF -> - F | P ^ F | P\nP -> ( E ) | n"


def value_of(grammar, expression, convention="dragon", **options):
    question = Question(grammar, "evaluate", convention, input=expression, ask="value", **options)
    return question.solution.removeprefix("Value: ").strip()


@pytest.mark.parametrize("spelling", ["grammar", "rewrite_of"])
@pytest.mark.parametrize(("expression", "tree"), CALCULATOR["trees"].items())
def test_the_calculator_gives_the_lectures_trees(spelling, expression, tree):
    question = Question(read_grammar(CALCULATOR[spelling]), "evaluate", input=expression)
    assert question.solution == "Prefix: {prefix}\nPostfix: {postfix}\nValue: {value}\n".format(**tree)
    check_contract(question, "Value: 0", "Prefix: 1 +\nPostfix: " + tree["prefix"])


@pytest.mark.parametrize(
    ("declarations", "name"), [("", "shift_preferred"), ("%left +\n%left *\n", "left_plus_then_left_times")]
)
def test_the_ambiguous_sums_have_the_lectures_values(declarations, name):
    for expression, value in LECTURES["ambiguous-sums"]["values"][name].items():
        for convention in ("dragon", "yacc", "epsilon-end"):
            assert value_of(read_grammar(declarations + SUMS), expression, convention) == str(value)


@pytest.mark.parametrize(
    ("grammar", "expression", "value"),
    [
        ("E -> T - E | T\nT -> n", "9-5-2", "6"),
        ("E -> T X\nX -> - E | ε\nT -> n", "9-5-2", "6"),
        ("E -> E - D | D\nD -> 2 | 5 | 9", "9-5-2", "2"),
        (LECTURES["polish"]["grammar"], "* + 1 2 + 3 4", "21"),
        ("S -> S S - | n", "9 5 2 - -", "6"),
        (WITH_MINUS, "1/3 - -0.5", "5/6"),
        (WITH_MINUS, "-2^3^2", "-512"),
    ],
)
def test_the_shape_of_the_grammar_decides(grammar, expression, value):
    assert value_of(grammar, expression) == value


@pytest.mark.parametrize(
    "answer",
    [
        "prefix: *+123\npostfix: 12+3*\nvalue = 9",
        "Prefix form: (* (+ 1 2) 3)\nPostfix: 1,2,+,3,×\nValue: 3*3 = 9.0",
    ],
)
def test_the_spelling_makes_no_difference(answer):
    assert FLAT.grade(answer).score == 1


def test_a_unary_minus_may_be_spelled_several_ways():
    question = Question(WITH_MINUS, "evaluate", input="-1 - 2", ask="prefix")
    answers = ("- neg 1 2", "- ~ 1 2", "- -1 2", "neg - 1 2")
    assert [question.grade(answer).score for answer in answers] == [1, 1, 1, 0]


def test_the_value_follows_through_from_the_students_own_form():
    outcome = FLAT.grade("Prefix: + 1 * 2 3\nPostfix: 1 2 3 * +\nValue: 7")
    assert (outcome.agreed, outcome.carried) == (1, [Place("value")])
    assert codes(outcome) == ["misconception-customary-precedence"]
    assert outcome.wrong == [Place("prefix"), Place("postfix")]


def test_a_form_of_another_expression_carries_nothing():
    assert FLAT.grade("Prefix: 7\nPostfix: 3 4 +\nValue: 7").score == 0


def test_a_value_alone_shows_no_misconception():
    assert faults(FLAT.grade("Value: 7"))[-1] == ("other-value", "value", "")


def test_swapped_forms_are_named_once():
    assert codes(FLAT.grade("Prefix: 1 2 + 3 *\nPostfix: * + 1 2 3\nValue: 9")) == ["misconception-swapped"]


@pytest.mark.parametrize(
    ("grammar", "expression", "message"),
    [
        (WITH_MINUS, "1/(2-2)", "divides by zero"),
        (WITH_MINUS, "9^9^9^9", "100 digits"),
        (LAYERED, "1 +", "does not derive"),
        (LAYERED, "1 - 2", "not a terminal"),
        (LAYERED, "1 + x", "not a number"),
        ("E -> E + E | id | num", "1 + 2", "operand"),
        ("E -> n n", "1 2", "not one of arithmetic"),
        ("%nonassoc +\nE -> E + E | n", "1 + 2 + 3", "rejects"),
    ],
)
def test_an_expression_with_no_value_is_refused(grammar, expression, message):
    with pytest.raises(InputError, match=message):
        value_of(read_grammar(grammar), expression)


@seeded(40)
@given(presets, randoms())
def test_customary_grammars_agree_with_python(convention, random):
    def expression(depth):
        if not depth or random.random() < 0.2:
            return str(random.randint(0, 12))
        template = random.choice(["{}+{}", "{}-{}", "{}*{}", "({}-{})", "-{}"])
        return template.format(expression(depth - 1), expression(depth - 1))

    declared = read_grammar(
        "%left + -\n%left *\n%right U\nE -> E + E | E - E | E * E | - E %prec U | ( E ) | n"
    )
    text = expression(3)
    assert value_of(WITH_MINUS, text, convention) == value_of(declared, text, convention) == str(eval(text))


@pytest.mark.parametrize(
    ("expression", "form", "score"),
    [
        ("2 * -4", "2 -4 *", 1),
        ("2 * -4", "2, (-4), *", 1),
        ("2 * -4", "2 4 - *", 1),
        ("2 * -4", "-2 4 *", 0),
        ("(5 - 2) * 4", "5 2 -4 *", 1),
        ("2 - 4", "2 -4", 0),
        ("-2 ^ 2", "-2 2 ^", 0),
    ],
)
def test_a_postfix_form_may_have_signed_numbers(expression, form, score):
    assert Question(WITH_MINUS, "evaluate", input=expression, ask="postfix").grade(form).score == score


def test_the_question_mentions_yacc_only_where_there_are_several_trees():
    assert "yacc" not in str(FLAT.kind.question)
    assert "yacc" in str(Question(SUMS, "evaluate", input="1 + 2 * 3").kind.question)
