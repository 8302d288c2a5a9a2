from itertools import pairwise

import pytest
from hypothesis import given

from grader.notation.errors import InputError
from tests.grader import plain
from tests.grader.kinds.asking import Question, check_contract, faults
from tests.grader.kinds.derivations.by_hand import HANDLES, in_quotes, steps_from, symbols
from tests.grader.strategies import awkward_grammars, grammars, presets, randoms, seeded

QUESTION = Question(HANDLES, "membership", strings=["abbcde", "abbde", "abd", "ε", "b"])


def test_each_verdict_is_a_unit():
    outcome = QUESTION.grade("abbcde: Yes\na b b d e: no\nabd: yes")
    assert outcome.score == 2 / 5
    assert faults(outcome) == [("ends-early", "3", ""), ("no-verdict", "4", ""), ("no-verdict", "5", "")]


def test_a_wrong_verdict_has_a_witness():
    answer = "abbcde: no\nabbde: yes\nabd: no\nε: yes\nb: yes"
    assert QUESTION.messages(answer) == [
        "The grammar derives it: `S ⇒ a A B e ⇒ a A b c B e ⇒ a b b c B e ⇒ a b b c d e`.",
        "A sentence can begin with `a b b`, but none goes on with `d`.",
        "The start symbol cannot vanish.",
        "No sentence begins with `b`.",
    ]
    check_contract(QUESTION, answer)


def test_a_rule_that_never_ends_makes_no_prefix_readable():
    question = Question("S -> a | b A\nA -> b A", "membership", input="bb")
    assert question.messages("yes") == ["No sentence begins with `b`."]


def test_a_reply_that_is_no_verdict_is_not_graded():
    with pytest.raises(InputError, match="line 1: Say yes or no"):
        QUESTION.grade("abd: maybe")


@seeded(50)
@given(grammars() | awkward_grammars(), presets, randoms())
def test_verdicts_and_witnesses_agree_with_the_listed_language(grammar, convention, random):
    language = plain.sentences(grammar, 4)
    guesses = [tuple(random.choices(grammar.terminals, k=size)) for size in range(4) if grammar.terminals]
    strings = list(dict.fromkeys([(), *guesses, *sorted(language)[:3]]))
    question = Question(grammar, "membership", convention, strings=list(map(in_quotes, strings)))
    check_contract(question)
    wrong = question.kind.widget.to_text([["no" if each in language else "yes", ""] for each in strings])
    for string, finding in zip(strings, question.grade(wrong).findings, strict=True):
        if finding.code == "derivable" and all(symbol.isalpha() for symbol in grammar.symbols):
            forms = [symbols(text) for text in finding.params["derivation"].split(" ⇒* ")[0].split("⇒")]
            for before, after in pairwise(forms):
                assert after in [form for *_, form in steps_from(grammar, before, "leftmost")]
        if finding.code == "wrong-symbol" and all(symbol.isalpha() for symbol in grammar.symbols):
            dead = (*symbols(finding.params["prefix"]), finding.params["symbol"])
            assert string[: len(dead)] == dead
            assert all(sentence[: len(dead)] != dead for sentence in language)


def test_a_string_may_begin_as_the_reply_to_another_would():
    question = Question("S -> id | id = id", "membership", strings=["id", "id = id"])
    assert question.grade("id: yes\nid=id: yes").score == question.grade("id = yes\nid = id = yes").score == 1
