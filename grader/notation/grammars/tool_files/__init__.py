"""Grammar files of other tools. Each is known by its content, and its reader is imported only then."""

import re

from grader.engine.grammars.grammar import Grammar

_COMMENTS = r"(?:\s++|//[^\n\r]*+|/\*.*?\*/)*+"
_OURS = re.compile(r"\s*+symbols\s*+:\s*+(?:words|letters)\b", re.IGNORECASE)
_JFLAP = re.compile(r"\s*+(?:<\?xml|<!--|<!DOCTYPE|<structure(?:>\s*+[<&]|\s++type=))")
_ANTLR = re.compile(rf"{_COMMENTS}(?:(?:lexer|parser)\s++)?grammar\s++\w++{_COMMENTS};", re.DOTALL)
_YACC = re.compile(r"(?:^|[\n\r])[^\S\n\r]*+(?:%\{|%%[^\S\n\r]*+(?:[\n\r/]|$))|%%\s*+[\w.-]++\s*+:(?![:=])")
# Rules alone, as slides show them. Read as ours, the code would become terminals.
_YACC_ACTION = re.compile(r"\{\s*+\$\$\s*+=")
_YACC_RULE = re.compile(r"^[^\S\n]*+\w++\s*+:(?![:=])", re.MULTILINE)


def read_grammar_file(text: str) -> Grammar | None:
    """The grammar in a file of yacc, Bison, ANTLR or JFLAP, or None for any other text."""
    if _OURS.match(text):
        return None
    if _JFLAP.match(text):
        from grader.notation.grammars.tool_files.jflap import read_jflap

        return read_jflap(text)
    if _ANTLR.match(text):
        from grader.notation.grammars.tool_files.antlr import read_antlr

        return read_antlr(text)
    if _YACC.search(text) or (_YACC_ACTION.search(text) and _YACC_RULE.search(text)):
        from grader.notation.grammars.tool_files.yacc import read_yacc

        return read_yacc(text)
    return None
