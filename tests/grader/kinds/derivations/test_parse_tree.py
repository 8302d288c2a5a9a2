import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from grader.engine.grammars.trees import Tree
from grader.notation.errors import InputError
from tests.grader.kinds.asking import Question, check_contract, lost
from tests.grader.kinds.derivations.by_hand import (
    DANGLING_ELSE,
    LAYERED,
    PARENTHESES,
    SUMS,
    bracketed,
    codes,
    in_quotes,
    random_derivation,
)
from tests.grader.strategies import awkward_grammars, grammars, presets, randoms, seeded

PAIR = Question(PARENTHESES, "parse-tree", input="()")
SUM = Question(LAYERED, "parse-tree", input="id + id * id")


@pytest.mark.parametrize(
    "answer",
    [
        "S('(' S(ε) ')' S(ε))",
        'S("(", S(), ")", S(eps))',
        "[S ( [S ε] ) [S ε]]",
        "[.S ( [.S ] ) [.S ] ]",
        "S[( S[ε] ) S[ε]]",
        "(S '(' (S ε) ')' (S ε))",
        "S(\n  '('\n  S(ε)\n  ')'\n  S(ε)\n)",
        "S\n  (\n  S\n    ε\n  )\n  S\n    ε",
        "  S\r\n\t(\r\n\tS\r\n\t\tε\r\n\r\n\t)\r\n\tS\r\n\t\tε",
        "- S\n  - (\n  - S\n    - ε\n  - )\n  - S\n    - ε",
        "S\n├── (\n├── S\n│   └── ε\n├── )\n└── S\n    └── ε",
    ],
)
def test_the_notation_makes_no_difference(answer):
    assert PAIR.grade(answer).score == 1


def test_the_examples_in_the_help_are_read():
    grammars_by_example = {"S(a S(ε) b)": "S -> a S b | ε", "[S a [S ε] b]": "S -> a S b | ε"}
    for example, grammar in grammars_by_example.items():
        assert f"`{example}`" in str(PAIR.kind.widget.help)
        assert Question(grammar, "parse-tree", input="ab").grade(example).score == 1


def test_a_comma_parts_children_where_the_terminal_is_quoted():
    question = Question("L -> x | L , x", "parse-tree", input="x,x")
    assert [question.grade(answer).score for answer in ("L(L(x) , x)", "L(L(x), ',', x)")] == [1, 1]


def test_both_trees_of_the_dangling_else_count():
    question = Question(DANGLING_ELSE, "parse-tree", input="iiaea")
    assert question.grade("S(i S(i S(a) e S(a)))").score == question.grade("S(i S(i S(a)) e S(a))").score == 1


@pytest.mark.parametrize(
    ("answer", "code"),
    [
        ("E(E(T(F(id))) * T(T(F(id)) * F(id)))", "no-such-rule"),
        ("E(E(T(F(id))) + T(T(F(id)) * F))", "unexpanded"),
        ("E(T(T(T(F(id)) * F(id)) * F(id)))", None),
    ],
)
def test_one_wrong_node_costs_once(answer, code):
    outcome = SUM.grade(answer)
    if code:
        assert (outcome.agreed, outcome.total, codes(outcome)) == (7, 8, [code])
    check_contract(SUM, answer)


def test_a_slip_costs_once_in_any_tree_of_an_ambiguous_string():
    question = Question(SUMS, "parse-tree", input="a+a+a+a")
    for answer in ("E(E(E(E(a) + E(a)) + E(a)) * E(a))", "E(E(a) * E(E(a) + E(E(a) + E(a))))"):
        assert (lost(question.grade(answer)), codes(question.grade(answer))) == (1, ["wrong-turn"])


@pytest.mark.parametrize("answer", ["E", "E(id + id * id)", "id", "E(" * 50 + "id" + ")" * 50])
def test_junk_earns_nothing(answer):
    assert SUM.grade(answer).score == 0


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ("S(( S(ε) ) S(ε))", "put it in quotes"),
        ("S(\nS(ε", "line 2: The bracket of “S” is never closed"),
        ("S(ε))", "closes nothing"),
        ("S\n  (\n    S", "line 2: .* no children"),
        ("S(ε) S(ε)", "2 trees"),
        ("S(" * 5000 + ")" * 5000, "over the limit"),
    ],
    ids=lambda text: text[:20],
)
def test_an_unreadable_tree_is_not_graded(answer, message):
    with pytest.raises(InputError, match=message):
        PAIR.grade(answer)


def test_the_preview_draws_unfinished_and_wrong_text_as_it_stands():
    assert SUM.kind.preview("E(T(i") == [Tree("E", (Tree("T", (Tree("i"),)),))]
    assert SUM.kind.preview("[E + [F") == [Tree("E", (Tree("+"), Tree("F", ())))]
    text = "E(E(T(F('(' E(T(F(id))) ')'))) + T(F(id)))"
    assert all(SUM.kind.preview(text[:end]) for end in range(1, len(text)))


@seeded(60)
@given(st.one_of(grammars(), awkward_grammars()), presets, randoms())
def test_any_tree_counts(grammar, convention, random):
    assume(made := random_derivation(grammar, random, "leftmost"))
    forms, rules = made
    question = Question(grammar, "parse-tree", convention, input=in_quotes(forms[-1]))
    for template in ("{}({})", "[{} {}]"):
        assert question.grade(bracketed(grammar, rules, template)).score == 1
    check_contract(question, grammar.start)


@pytest.mark.parametrize("answer", ["[S [a] [S [ε]] [b]]", "(S (a) (S (eps)) b)", "S(a() S() b())"])
def test_a_leaf_may_have_brackets_of_its_own(answer):
    assert Question("S -> a S b | ε", "parse-tree", input="a b").grade(answer).score == 1


@pytest.mark.parametrize(
    ("string", "answer", "units"),
    [
        ("id", "E(T(id))", 1),
        ("id", "E(F(id))", 1),
        ("id", "E(id)", 2),
        ("id + id", "E(T(F(id)) + T(F(id)))", 1),
        ("id + id", "E(E(T(id)) + F(id))", 2),
        ("( id )", "[E [T ( [E [T [F id]]] )]]", 1),
    ],
)
def test_a_node_of_a_chain_that_is_left_out_costs_one_unit(string, answer, units):
    assert lost(Question(LAYERED, "parse-tree", input=string).grade(answer)) == units
