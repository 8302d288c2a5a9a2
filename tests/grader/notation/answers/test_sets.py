import pytest

from grader.notation.alphabet import Alphabet
from grader.notation.answers.sets import read_set
from grader.notation.errors import InputError
from tests.grader.spaced import analysis_of


def members(text, terminals):
    return set(read_set(text, Alphabet(analysis_of(f"S -> {terminals}"))))


@pytest.mark.parametrize(
    ("text", "terminals", "expected"),
    [
        ("{ ), ',' }", ") ,", ") ,"),
        ("{ ), , }", ") ,", ") ,"),
        ("{,,)}", ") ,", ") ,"),
        (") , $", ") , a", None),
        ("{ ), $ }", ") ,", ") $"),
        ("{ ) , $ a }", ") , a", ") , $ a"),
        ("{ {, ( }", "{ } (", "{ ("),
        ("{ ), } }", "{ } )", ") }"),
        ("{, (, }", "{ } (", "{ ( }"),
        ("{ ), }", ") ,", None),
        ("{ ∅ }", "∅", "∅"),
        ("{ ∅ }", "a", ""),
        ("{id;eps}", "i d id", "id ε"),
        ("EOF #", "#", "$ #"),
    ],
)
def test_punctuation_that_is_a_terminal_is_read_or_asked_about(text, terminals, expected):
    if expected is None:
        with pytest.raises(InputError, match="member or a separator"):
            members(text, terminals)
    else:
        assert members(text, terminals) == set(expected.split())


def test_a_symbol_in_the_wrong_case_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean “id”"):
        members("{ ID }", "id")
