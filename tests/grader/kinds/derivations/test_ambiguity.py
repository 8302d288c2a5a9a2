import pytest
from hypothesis import assume, given

from grader.engine.derivations.ambiguity import two_trees
from grader.notation.errors import InputError
from tests.grader.kinds.asking import Question, check_contract
from tests.grader.kinds.derivations.by_hand import (
    DANGLING_ELSE,
    LAYERED,
    SUMS,
    bracketed,
    codes,
    in_quotes,
    random_derivation,
)
from tests.grader.strategies import awkward_grammars, grammars, presets, randoms, seeded

ELSE = Question(DANGLING_ELSE, "ambiguity")
INNER, OUTER = "S(i S(i S(a) e S(a)))", "S(i S(i S(a)) e S(a))"
INNER_STEPS, OUTER_STEPS = "S => iS => iiSeS => iiaeS => iiaea", "S => iSeS => iiSeS => iiaeS => iiaea"


def test_the_search_finds_the_lectures_two_trees():
    assert ELSE.solution.startswith("i i a e a\n")
    assert set(ELSE.kind.preview(ELSE.solution)) == set(ELSE.kind.preview(f"{INNER}\n{OUTER}"))
    check_contract(ELSE, "iiaea", "S", "S => iS", f"{INNER}\nS(i S(a))", f"{INNER}\nS => iiaea", "ee")


@pytest.mark.parametrize(
    "answer",
    [
        f"iiaea\n{INNER}\n{OUTER}",
        f"{INNER} {OUTER}",
        f"w = iiaea\n1. {INNER}\n2. {OUTER}",
        f"String: i i a e a\nTree 1: {INNER}\n\nTree 2:\n{OUTER}",
        f"{INNER_STEPS}\n{OUTER_STEPS}",
        f"iiaea\n{INNER_STEPS}\n{OUTER}",
        f"{INNER_STEPS}\n\n{OUTER_STEPS}".replace(" => ", "\n"),
        f"{INNER_STEPS}\n{OUTER_STEPS}".replace(" => ", "\n  ⇒ "),
        f"{INNER_STEPS}\nS => iSeS => iSea => iiSea => iiaea",
        f"S(i {INNER})\n[S i [S i [S i [S a]] e [S a]]]",
    ],
)
def test_any_two_different_trees_or_derivations_count(answer):
    assert ELSE.grade(answer).score == 1


@pytest.mark.parametrize(
    ("answer", "agreed", "code"),
    [
        (f"{INNER}\n{INNER}", 2, "same-tree"),
        (f"{INNER}\n{INNER_STEPS}", 2, "same-tree"),
        (f"{INNER_STEPS}\nS => iS => iiSeS => iiSea => iiaea", 2, "misconception-two-orders"),
        (INNER, 2, "missing"),
        (f"iaea\n{INNER}\n{OUTER}", 2, "other-string"),
        ("iiaea", 1, "missing"),
        ("S(i S(a) e S(a))", 0, "one-tree"),
        ("S => iSeS => iaeS => iaea\nS => iSeS => iSea => iaea", 0, "one-tree"),
    ],
)
def test_trees_earn_credit_only_for_an_ambiguous_string(answer, agreed, code):
    outcome = ELSE.grade(answer)
    assert (outcome.agreed, outcome.total, codes(outcome)[0]) == (agreed, 3, code)


def test_the_preview_draws_the_second_tree_before_it_is_closed():
    assert [tree.frontier() for tree in ELSE.kind.preview(f"iiaea\n{INNER}\nS(i S(i")] == [
        tuple("iiaea"),
        tuple("ii"),
    ]


@pytest.mark.parametrize("grammar", [LAYERED, "S -> a | a"])
def test_a_grammar_with_no_known_ambiguity_is_refused_with_the_searchs_reach(grammar):
    with pytest.raises(InputError, match=r"up to [1-9][0-9]* symbols"):
        Question(grammar, "ambiguity")


def test_an_example_reaches_beyond_the_search():
    string = "a " * 40
    check_contract(Question(f"S -> A | {string}\nA -> {string}", "ambiguity", example=string))
    with pytest.raises(InputError, match="only one parse tree"):
        Question(SUMS, "ambiguity", example="a+a")


@seeded(60)
@given(grammars() | awkward_grammars(), presets, randoms())
def test_two_leftmost_derivations_count_exactly_if_they_differ(grammar, convention, random):
    by_string = {}
    for forms, rules in filter(None, (random_derivation(grammar, random, "leftmost") for _ in range(12))):
        by_string.setdefault(forms[-1], {})[bracketed(grammar, rules, "{}({})")] = tuple(forms)
    for string, trees in by_string.items():
        if len(trees) > 1:
            assert len(two_trees(grammar, string)) == 2
            question = Question(grammar, "ambiguity", convention, example=in_quotes(string))
            first, second, *_ = trees
            assert question.grade(f"{first}\n{second}").score == 1
            check_contract(question, f"{first}\n{first}")
            assume(trees[first] != trees[second])
            steps = [" ⇒ ".join(map(in_quotes, trees[tree])) for tree in (first, second)]
            assert question.grade("\n".join(steps)).score == 1
            break


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ("n + n + n\n1, 1, 2, 2, 2\n1, 2, 1, 2, 2", []),
        ("11222\n12122", []),
        ("n+n+n\nDerivation 1: 1 1 2 2 2\nDerivation 2: 1 2 1 2 2", []),
        ("n+n+n\n1) 1 1 2 2 2\n2) 1 2 1 2 2", []),
        ("1 2 1 2 2\nE(E(E(n) + E(n)) + E(n))", []),
        ("1 1 2 2 2\nE(E(E(n) + E(n)) + E(n))", ["same-tree"]),
        ("n+n+n\n1 1 2 2 2\n1 1 2 2 2", ["same-tree"]),
        ("n+n+n\n1 1 2 2 2\n1 2 1 2", ["unfinished"]),
        ("n+n+n\n1 1 2 2 2\n1 2 2 1 2", ["rule-after-the-end"]),
    ],
)
def test_a_derivation_may_be_a_list_of_rule_numbers(answer, expected):
    question = Question("E -> E + E | n", "ambiguity")
    assert [finding.code for finding in question.grade(answer).findings] == expected
    assert len(question.messages(answer)) == len(expected)


def test_rule_numbers_are_told_from_a_string_of_digits():
    question = Question("S -> S S | 1", "ambiguity")
    assert question.grade("1 1 1\n1 1 2 2 2\n1 2 1 2 2").score == 1
    check_contract(question)
