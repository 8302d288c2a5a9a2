import re

import pytest
from hypothesis import given

from grader.notation.errors import InputError
from grader.notation.grammars.grammars import read_grammar
from tests.grader import plain
from tests.grader.notation.grammars.test_ebnf_and_dfas import STRINGS, expression
from tests.grader.notation.grammars.tool_files.samples import ANTLR, EBNF, JFLAP, rules
from tests.grader.strategies import randoms, seeded


def test_antlr_parser_rules_are_lowered_without_their_decorations():
    assert rules(read_grammar(ANTLR)) == [
        *("program -> statement program_1 EOF", "program_1 -> statement program_1", "program_1 ->"),
        *("statement -> ID = sum statement_1 ;", "statement -> print statement_2 ;"),
        *("statement_1 -> , sum statement_1", "statement_1 ->", "statement_2 -> sum", "statement_2 ->"),
        *("sum -> sum PLUS sum", "sum -> sum PLUS", "sum -> sum_1", "sum ->", "sum_1 -> ID", "sum_1 -> INT"),
    ]


@pytest.mark.parametrize(("body", "tokens"), [(".", "ABC"), ("~A", "BC"), ("~('a' | C)", "B")])
def test_antlr_wildcards_match_the_tokens_that_reach_the_parser(body, tokens):
    lexer = "A: 'a'; B: F; C: 'c' 'c'; fragment F: 'f'; W: ' ' -> channel(HIDDEN);"
    grammar = read_grammar(f"grammar G; s: {body}; {lexer}")
    assert plain.sentences(grammar, 1) == {(token,) for token in tokens}


@seeded(40)
@given(randoms())
def test_lowered_rules_have_the_language_of_the_regular_expression(random):
    ebnf, pattern = expression(random, 4)
    antlr = "grammar G; s: " + re.sub("[ab]", r"'\g<0>'", pattern) + ";"
    expected = {string for string in STRINGS if re.fullmatch(pattern, "".join(string))}
    for text in (antlr, f"notation: ebnf {{}} [] () * + ?\nsymbols: words\nS -> {ebnf}"):
        assert plain.sentences(read_grammar(text), 4) == expected


def test_each_character_of_a_jflap_rule_is_a_symbol():
    assert rules(read_grammar(JFLAP)) == ["S -> a S B", "S ->", "B -> < i d"]


def test_ebnf_is_never_guessed():
    assert rules(read_grammar("S -> { S } | [ a ]")) == ["S -> { S }", "S -> [ a ]"]
    assert rules(read_grammar("grammar : a ;\n")) == ["grammar -> a"]
    assert rules(read_grammar("<structure> ::= a")) == ["structure -> a"]


@pytest.mark.parametrize(
    ("text", "terminals"),
    [
        (EBNF, "( ) , ; name number"),
        ("E -> T { + T }\nT -> ( E ) | id", "( ) + id"),
        ("S -> a* { b+ } (c d)?", "a b c d"),
        ("# Wirth\nsum = term { '+' term } .\nterm = number | '(' ( sum ) ')' .", "( ) + number"),
        ("# Only a star\nNotation: EBNF *\nS -> { S* }", "{ }"),
    ],
)
def test_a_mark_in_ebnf_is_an_operator_if_listed_or_evident(text, terminals):
    assert sorted(read_grammar(text, ebnf=True).terminals) == terminals.split()


def test_ebnf_keeps_its_precedence():
    assert read_grammar("notation: ebnf\n%left +\nE -> E + E | [ - ] id").precedence == (("left", ("+",)),)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("grammar G;\ns: t;", 2, "“t” has no rule"),
        ("grammar G;\ns: A\nt: B;", 3, "“;” must come here"),
        ("grammar G;\ns: (A;", 2, "never closed"),
        ("grammar G;\ns: A;\ns: B;", 3, "already has a rule"),
        ("lexer grammar G;\nA: 'a';", 1, "no parser rules"),
        ("parser grammar G;\ns: ~A;", 2, "another file"),
        ("grammar G;\ns: " + "(" * 200, 2, "must come here"),
        ("grammar G;\ns: " + "(" * 200 + ";", 2, "100 levels"),
        (JFLAP.replace(">grammar<", ">fa<"), 1, "holds a “fa”"),
        (JFLAP.replace(">B<", ">aB<"), 6, "one capital letter"),
        (JFLAP.replace("aSB", "aSC"), 4, "“C” is a variable"),
        (JFLAP.replace("&lt;", "<"), 6, "damaged"),
        ('<?xml version="1.0"?>\n<!DOCTYPE s [<!ENTITY a "aa">]><structure>&a;</structure>', 2, "DOCTYPE"),
        ("notation: ebnf\nE -> E * E | a*", 2, "notation: ebnf { }"),
        ("notation: ebnf\nE -> ( E ) | ( a | b )", 2, "could be a terminal or"),
        ("notation: ebnf\nlist = item , { item } ;", 2, "comma"),
        ("\nnotation: ebnf < >\nS -> a", 2, "not an EBNF operator"),
        ("notation: yacc\nS : a", 1, "Delete this line"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_an_error_gives_its_cause_and_line(text, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        read_grammar(text)
    assert raised.value.line == line
