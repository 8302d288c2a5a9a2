import pytest

from grader.notation.alphabet import Alphabet
from grader.notation.answers.lookahead_strings import LookaheadNotation
from grader.notation.errors import InputError
from tests.grader.spaced import analysis_of


def members(text, terminals="a b", k=2, preset="dragon", reaches_end=True):
    notation = LookaheadNotation(Alphabet(analysis_of(f"S -> {terminals}", preset)), k)
    return {" ".join(member) for member in notation.read_set(text, reaches_end=reaches_end)}


@pytest.mark.parametrize(
    "text",
    [
        "{ a b, b $, $ }",
        "ab, b$, $$",
        "ab b$ $$",
        "$ b$ ab",
        "{ab;b#;##}",
        '{"ab", "b$", "$"}',
        "a·b, b $ $, $ $",
    ],
)
def test_spacing_and_padding_make_no_difference(text):
    assert members(text) == {"a b", "b $", "$"}


@pytest.mark.parametrize(
    ("text", "k", "expected"),
    [
        ("a b", 2, {"a b"}),
        ("a ε", 2, {"a", ""}),
        ("aa b", 2, {"a a", "b"}),
        ("a $$", 3, {"a $"}),
        ("∅", 2, set()),
    ],
)
def test_a_set_without_commas_is_read_as_it_was_meant(text, k, expected):
    assert members(text, k=k) == expected


def test_where_epsilon_ends_the_input_a_short_lookahead_needs_no_mark():
    assert members("b, ε, a b", preset="epsilon-end") == {"b ε", "ε", "a b"}
    assert members("b, ε", preset="epsilon-end", reaches_end=False) == {"b", ""}


def test_a_comma_in_quotes_is_a_terminal():
    assert members("{ a ',', ',' a }", "a ,") == {"a ,", ", a"}


@pytest.mark.parametrize(
    ("text", "terminals", "k"),
    [("{ a ,, , a }", "a ,", 2), ("a,", "a ,", 2), ("ab a", "a b", 3), ("a b b a", "a b", 2)],
)
def test_a_set_with_two_readings_is_asked_about(text, terminals, k):
    with pytest.raises(InputError, match="could be"):
        members(text, terminals, k)
