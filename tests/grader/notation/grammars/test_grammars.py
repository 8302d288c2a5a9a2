import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.notation.errors import InputError
from grader.notation.grammars.grammars import read_grammar, write_grammar
from tests.grader.lectures import each_lecture_with
from tests.grader.spaced import grammar_of
from tests.grader.strategies import awkward_grammars, grammars, grammars_with_precedence, randoms, seeded


def meaning(grammar):
    return grammar.start, grammar.rules, grammar.precedence


@each_lecture_with("grammar")
def test_a_spaced_lecture_grammar_is_read_symbol_by_symbol(lecture):
    assert read_grammar(lecture["grammar"]).rules == grammar_of(lecture["grammar"]).rules


@each_lecture_with("typed")
def test_a_grammar_typed_as_on_the_slide_reads_as_its_spaced_form(lecture):
    assert read_grammar(lecture["typed"]).rules == grammar_of(lecture["grammar"]).rules


@pytest.mark.parametrize(
    ("typed", "spaced"),
    [
        ("S ::= a S b | eps", "S -> a S b | ε"),
        ("S → aSb | λ", "S -> a S b | ε"),
        ("S -> aSb |", "S -> a S b | ε"),
        ("S : a S b\n  | %empty\n  ;", "S -> a S b | ε"),
        ("# comment\r\n1. S -> a S b\r\n\r\n2. S -> ε\r\n", "S -> a S b | ε"),
        ("<list> ::= <list> ',' x | x", "list -> list , x | x"),
        ("E → T E’\nE’ → − T E’ | ϵ\nT → id", "E -> T E'\nE' -> - T E' | ε\nT -> id"),
        ("E → E+T | T\nT → T*F | F\nF → (E) | id", "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id"),
        ("S → iEtS | iEtSeS | a\nE → b", "S -> i E t S | i E t S e S | a\nE -> b"),
        (
            "exp → exp-term | term\nterm → number | (exp)",
            "exp -> exp - term | term\nterm -> number | ( exp )",
        ),
        ("S -> if E then S | other\nE -> id", "S -> if E then S | other\nE -> id"),
        ("S -> S a ; | b ;", "S -> S a ; | b ;"),
        ("symbols: letters\nS -> a | ab", "S -> a | a b"),
        ("symbols: words\nS -> a | ab", "S -> a | ab"),
    ],
)
def test_customary_spellings_are_read(typed, spaced):
    assert read_grammar(typed).rules == grammar_of(spaced).rules


@seeded(200)
@given(st.one_of(grammars(), grammars_with_precedence(), awkward_grammars()))
def test_a_written_grammar_reads_back_the_same(grammar):
    assert meaning(read_grammar(write_grammar(grammar))) == meaning(grammar)


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        ("", 1, None, "no rules"),
        ("S -> a | ab", 1, 10, "could be one terminal or 2"),
        ("S -> a\n  A b", 2, 3, "no arrow"),
        ("S -> a\nA B -> b", 2, 1, "One nonterminal"),
        ("S -> a A -> b", 1, 10, "second arrow"),
        ("S -> 'a", 1, 6, "never closed"),
        ("S -> a ε", 1, 8, "must stand alone"),
        ("S -> a • b", 1, 8, "no dots"),
        ("S -> a \\foo b", 1, 8, "LaTeX"),
        ("S -> a /* the end", 1, 8, "comment"),
        ("S -> a %prec b", 1, 14, "no precedence"),
        ("S -> 'a '", 1, 6, "space"),
        ("%left S\nS -> a", 1, 7, "has rules"),
        ("%start T\nS -> a", 1, 8, "%start"),
        ("%lft a\nS -> a", 1, None, "%left"),
        ("S -> a\nS -> \x07", 2, None, "invisible"),
    ],
)
def test_an_error_gives_its_cause_and_place(text, line, column, cause):
    with pytest.raises(InputError, match=cause) as raised:
        read_grammar(text)
    assert (raised.value.line, raised.value.column) == (line, column)


SCRAPS = (
    *"SSAab1ε|||   \n'\"<>;.:#\\-(•→_²",
    *(
        "->",
        "\nA -> ",
        "\n<b c> ::= ",
        "\neps -> ",
        "\nε -> ",
        "\n%left ",
        "\n%start ",
        "\n%token ",
        " %prec ",
    ),
    *("eps", "''", "S'", "<b c>", "<a>", "'a'", "\nsymbols: letters\n"),
)


@seeded(100)
@given(randoms())
def test_any_text_is_refused_with_its_line_or_read_as_a_grammar_that_can_be_stored(random):
    for _ in range(20):
        text = "S -> " + "".join(random.choices(SCRAPS, k=random.randint(0, 8)))
        try:
            grammar = read_grammar(text)
        except InputError as error:
            line = error.line
            assert 1 <= line <= text.count("\n") + 1
        else:
            assert meaning(read_grammar(write_grammar(grammar))) == meaning(grammar), text
            assert "ε" not in grammar.symbols
