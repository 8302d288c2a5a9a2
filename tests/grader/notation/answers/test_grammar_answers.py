import pytest
from hypothesis import given

from grader.notation.answers.grammars import read_own_grammar, write_own_grammar
from grader.notation.errors import InputError
from tests.grader.spaced import productions
from tests.grader.strategies import awkward_grammars, seeded

TERMINALS = ("+", "(", ")", "id")
SUMS = "E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id"


def read(text, terminals=TERMINALS):
    return [rule[1:3] for rule in read_own_grammar(text, terminals, "E")[0].rules]


@pytest.mark.parametrize(
    "text",
    [
        "E→TE'\nE'→+TE'|ε\nT→(E)|id",
        "E ::= TE’\r\nE’ ::= +TE’ | λ\r\n\r\nT ::= (E) | id",
        "1. E -> TE`\n2. E` -> +TE` / ∈\n3. T -> (E) / id",
        "# mine\nE => T E'\nE' => '+' T E'\n   | epsilon\nT => \"(\" E \")\" |\n  id",
        "E : T E' ;\nE' : + T E' | %empty\n ;\nT : ( E ) | id ;",
        "E -> TE', E' -> +TE' | eps; T -> (E) | id.",
        "E = TE'\nE' = +TE' |\nT = (E) | id",
        "<E> ::= <T><E'>\n<E'> ::= +<T><E'> | ''\n<T> ::= (<E>) | id",
        "E -> TE'\nE' -> +TE'\n   -> ε\nT -> (E)\nT -> id",
    ],
)
def test_spelling_makes_no_difference(text):
    assert read(text) == [rule[:2] for rule in productions(SUMS)]


@pytest.mark.parametrize("name", ["Tail", "A1", "E_rest", "E''", "more-terms", "idlist"])
def test_new_nonterminals_have_any_name(name):
    assert read(f"E->id{name}\n{name}->+E|ε")[0] == ("E", ("id", name))


def test_punctuation_that_is_a_terminal_stays_one():
    assert read("E -> a / E ;\nF -> a '|' ;", ("a", "/", ";", "|")) == [
        ("E", ("a", "/", "E", ";")),
        ("F", ("a", "|", ";")),
    ]


@pytest.mark.parametrize(
    ("text", "line", "column", "words"),
    [
        ("E -> id\nE -> id+TE", 2, 9, "“T” is not a terminal"),
        ("E -> idE'", 1, 6, "has no rules"),
        ("E -> ID", 1, 6, "Did you mean “id”"),
        ("E -> id | e", 1, 11, "empty string"),
        ("E -> id $", 1, 9, "end marker"),
        ("E -> id { + id }", 1, 9, "without EBNF"),
        ("E -> id E -> +", 1, 11, "second arrow"),
        ("E -> id\nid -> +", 2, None, "is a terminal"),
        ("E id", 1, 1, "no arrow"),
        ("%left +\nE -> id", 1, None, "Precedence"),
        ("%start X\nE -> id", 1, None, "%start"),
        pytest.param("E -> " + "+" * 1001, None, None, "limit", id="long"),
    ],
)
def test_unreadable_grammars_have_a_cause_and_a_place(text, line, column, words):
    with pytest.raises(InputError, match=words) as caught:
        read(text)
    assert (caught.value.line, caught.value.column) == (line, column)


@pytest.mark.parametrize(
    ("text", "starts"),
    [
        ("Z -> E | ε\nE -> id", ["Z"]),
        ("T -> id\nE -> T + T", ["E", "T"]),
        ("T -> ( E ) | id\nE -> T + T", ["T", "E"]),
        ("%start T\nE -> T + T\nT -> id", ["T"]),
        ("X -> id\nY -> X", ["X"]),
    ],
)
def test_the_start_symbol(text, starts):
    assert [grammar.start for grammar in read_own_grammar(text, TERMINALS, "E")] == starts


@seeded(300)
@given(awkward_grammars())
def test_what_is_written_reads_back(grammar):
    text = write_own_grammar(grammar, grammar.terminals)
    assert read_own_grammar(text, grammar.terminals, grammar.start)[0].rules == grammar.rules


def test_angled_names_are_nonterminals_beside_angle_brackets():
    assert read("<E> ::= <E> < a > | a", ("<", ">", "a"))[0] == ("E", ("E", "<", "a", ">"))
