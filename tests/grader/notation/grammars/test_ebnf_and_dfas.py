import re
from itertools import product

import pytest
from hypothesis import given

from grader.notation.errors import InputError
from grader.notation.grammars.dfas import grammar_for, read_dfa
from grader.notation.grammars.ebnf import OPERATORS, read_ebnf
from tests.grader import plain
from tests.grader.strategies import randoms, seeded

STRINGS = [string for length in range(5) for string in product("ab", repeat=length)]


def expression(random, depth):
    """As EBNF, and as a Python regular expression."""
    if not depth:
        return (letter := random.choice("ab")), letter
    forms = [("{0} {1}", "{0}{1}"), ("( {0} | {1} )", "({0}|{1})"), ("{{ {0} | {1} }}", "({0}|{1})*")]
    forms += [("[ {0} ]", "({0})?"), *((f"({{0}}){mark}", f"({{0}}){mark}") for mark in "*+?")]
    operands = zip(*(expression(random, random.randrange(depth)) for _ in range(2)), strict=True)
    return tuple(form.format(*texts) for form, texts in zip(random.choice(forms), operands, strict=True))


@seeded(100)
@given(randoms())
def test_lowered_ebnf_has_the_language_of_the_regular_expression(random):
    ebnf, pattern = expression(random, 4)
    grammar = read_ebnf(f"symbols: words\nS -> {ebnf}", OPERATORS).grammar
    assert plain.sentences(grammar, 4) == {s for s in STRINGS if re.fullmatch(pattern, "".join(s))}


def test_marks_are_terminals_unless_they_are_listed_and_bare():
    assert set(read_ebnf("S -> ( S ) { + S } '[' | * S").grammar.terminals) == set("()+[*")
    assert set(read_ebnf("S -> { S* } '*'", "*").grammar.terminals) == set("{}*")


@pytest.mark.parametrize(
    ("text", "operators", "words"),
    [
        ("S -> { ( a | b ) c }", None, "could be a terminal or"),
        ("S -> a* b", None, "could be a terminal or"),
        ("S -> (a b)+", None, "could be a terminal or"),
        ("S -> { a", None, "never closed"),
        ("S -> { a ]", None, "closes nothing"),
        ("S -> a | + b", "+", "nothing before it"),
    ],
)
def test_doubtful_or_broken_ebnf_is_refused(text, operators, words):
    with pytest.raises(InputError, match=words) as caught:
        read_ebnf(text, operators)
    assert caught.value.column


@seeded(60)
@given(randoms())
def test_the_grammar_of_a_dfa_derives_what_the_dfa_accepts(random):
    states = ["0", "a", "Q0", "p"]  # a number, a terminal, and the name that the number would get
    moves = {pair: random.choice(states) for pair in product(states, "ab") if random.random() < 0.8}
    moves["0", "a"] = final = random.choice(states)
    form = random.choice(("{} {} -> {}", "{}, {} → {}", "{} '{}' {}"))
    lines = [form.format(*pair, target) for pair, target in moves.items()]
    grammar = grammar_for(read_dfa("\n".join([*lines, "Start: 0", f"final: {{{final}}}"])))

    def end_of(string, state="0"):
        return end_of(string[1:], moves.get((state, string[0]))) if string else state

    assert plain.sentences(grammar, 4) == {string for string in STRINGS if end_of(string) == final}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("accept: p\np a -> p", "one start state"),
        ("start: p\naccept: z\np a -> p", "state “z”"),
        ("start: p\naccept: p\np a -> p\np b, a -> q", "two moves"),
        ("start: p\naccept: p\np ε -> p", "cannot move"),
        ("start: p\naccept: p\np -> p", "not a move"),
    ],
)
def test_what_is_no_dfa_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read_dfa(text)
