"""What an author should know about a grammar, in words."""

from collections.abc import Iterator
from typing import NamedTuple

from grader.engine.analysis import Analysis
from grader.notation.printing import write_rule


class GrammarWarning(NamedTuple):
    code: str
    message: str


def grammar_warnings(analysis: Analysis) -> Iterator[GrammarWarning]:
    grammar, defects = analysis.grammar, analysis.defects
    capitals = [name for name in grammar.terminals if name[0].isupper() and len(name.rstrip("'")) == 1]
    reports = (
        ("unproductive", defects.unproductive, "Useless, since they derive no string of terminals"),
        ("unreachable", defects.unreachable, "Useless, since no derivation of a sentence reaches them"),
        ("cycle", defects.cyclic, "On a cycle, deriving themselves"),
        ("left-recursion", defects.left_recursive, "Left-recursive"),
        ("repeated-rule", dict.fromkeys(map(write_rule, defects.repeated)), "Written more than once"),
        ("no-rules", capitals, "Read as terminals, since they have no rules"),
    )
    for code, names, description in reports:
        if names:
            yield GrammarWarning(code, f"{description}: {', '.join(names)}.")
    if (usual := analysis.convention.end_marker) != analysis.terminals.end:
        message = f"The grammar uses {usual} as a symbol, so the input ends with {analysis.terminals.end}."
        yield GrammarWarning("end-marker-taken", message)
