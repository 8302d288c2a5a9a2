import pytest
from hypothesis import given

from grader.engine.grammars.grammar import Grammar, Production
from grader.engine.languages import prefixes
from grader.notation.errors import InputError
from tests.grader import plain
from tests.grader.kinds.asking import Question, check_contract
from tests.grader.kinds.derivations.by_hand import codes, derives
from tests.grader.lectures import LECTURES
from tests.grader.strategies import grammars, randoms, seeded

BLOCKS = Question(LECTURES["blocks"]["grammar"], "prefix-free")


def test_the_lectures_grammar_is_not_prefix_free():
    question = Question(LECTURES["prefix"]["grammar"], "prefix-free")
    assert question.solution == "Prefix-free: no; a, a b\n"
    check_contract(question, "yes", "no", "no; a, b")


@pytest.mark.parametrize(
    "answer",
    [
        "Prefix-free: no; a b, a b a b",
        "No, aabbab and aabb",
        "no ab abab",
        'no: "ab" is a prefix of "abaabb"',
    ],
)
def test_any_two_strings_that_show_it_count(answer):
    assert BLOCKS.grade(answer).score == 1


@pytest.mark.parametrize(
    ("answer", "code"),
    [
        ("no", "no-strings"),
        ("no; ab, aabb", "not-a-prefix"),
        ("no; ab, ab", "not-a-prefix"),
        ("no; a, ab", "not-a-sentence"),
    ],
)
def test_a_no_without_its_strings_earns_half(answer, code):
    assert (BLOCKS.grade(answer).score, codes(BLOCKS.grade(answer))) == (0.5, [code])


def test_a_comma_may_be_a_terminal():
    question = Question("L -> x | L , x", "prefix-free")
    assert question.grade("no; x,x, x,x,x").score == 1
    check_contract(question)


def test_the_empty_string_is_a_prefix():
    assert Question(LECTURES["a-n-b-n"]["grammar"], "prefix-free").grade("no; ε, ab").score == 1


@pytest.mark.parametrize(
    ("grammar", "proof"),
    [
        ("S -> A b | B c | S\nA -> a\nB -> a", "finite"),
        ("S -> a S | a A | b\nA -> a A | b", "right-linear"),
        (LECTURES["nested-lists"]["grammar"], "lr0"),
    ],
)
def test_a_yes_has_a_proof(grammar, proof):
    question = Question(grammar, "prefix-free")
    assert codes(question.grade("no")) == [f"proved-{proof}"]
    check_contract(question, "no", "no; ε, ε")


def test_a_language_that_cannot_be_settled_is_refused_with_the_searchs_reach():
    with pytest.raises(InputError, match="up to 40 symbols"):
        Question("S -> A | B\nA -> a A b | a b\nB -> a B c | a C c\nC -> ε", "prefix-free")


def test_a_right_linear_grammar_is_decided_beyond_the_search():
    assert Question(f"S -> b S | {'a ' * 45}| {'a ' * 46}", "prefix-free").solution.count("a") == 91


def check_claim(grammar, claim):
    if claim.pair:
        shorter, longer = claim.pair
        assert shorter == longer[: len(shorter)] != longer
        assert len(longer) > 7 or (derives(grammar, shorter) and derives(grammar, longer))
    else:
        language = plain.sentences(grammar, 5)
        assert not any(string[:end] in language for string in language for end in range(len(string)))


@seeded(60)
@given(grammars())
def test_every_claim_agrees_with_the_listed_language(grammar):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(prefixes, "MAX_LENGTH", 1)  # so that the proofs have to do the work
        claim = prefixes.settle_prefixes(grammar)
    if claim.pair or claim.proof:
        check_claim(grammar, claim)


@seeded(80)
@given(randoms())
def test_right_linear_grammars_are_always_settled(random):
    tails = [(), ("S",), ("A",), ("B",)]
    grammar = Grammar(
        [
            Production(head, (*random.choices("abc", k=random.randint(0, 2)), *random.choice(tails)))
            for head in "SSAABB"
        ]
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(prefixes, "MAX_LENGTH", 0)
        claim = prefixes.settle_prefixes(grammar)
    assert claim.pair or claim.proof
    check_claim(grammar, claim)
