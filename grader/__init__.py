"""Parsegrade as a library. Only these names are public; each returns what its command prints for programs.

The imports are inside the functions so that the command starts quickly.
"""

from collections.abc import Mapping
from typing import Any

from grader.notation.errors import InputError

__all__ = ["InputError", "analyze", "export", "generate", "grade", "solve"]


def analyze(
    grammar: str, *, convention: str = "dragon", method: str | None = None, ebnf: bool = False
) -> dict[str, Any]:
    """The sets, classes, state counts and conflicts of a grammar."""
    from grader.engine.analysis import CLASSES, Analysis
    from grader.notation.fields import choose
    from grader.notation.grammars.conventions import read_convention
    from grader.notation.grammars.grammars import read_grammar
    from grader.report import analysis_report

    analysis = Analysis(read_grammar(grammar, ebnf=ebnf), read_convention(convention))
    return analysis_report(analysis, choose("method", method, CLASSES) if method else None)


def export(grammar: str, *, ebnf: bool = False) -> str:
    """The grammar as a file for Bison."""
    from grader.notation.grammars.grammars import read_grammar
    from grader.notation.grammars.tool_files.yacc_export import write_yacc

    return write_yacc(read_grammar(grammar, ebnf=ebnf))


def generate(
    like: str, *, count: int = 1, seed: int | str = 0, convention: str = "dragon", ebnf: bool = False
) -> list[dict[str, Any]]:
    """New grammars of the same classes as `like` and about its size, each of another structure."""
    from grader.engine.analysis import Analysis
    from grader.generation.listing import check_count, generated
    from grader.notation.grammars.conventions import read_convention
    from grader.notation.grammars.grammars import read_grammar

    check_count(count)
    return list(generated(Analysis(read_grammar(like, ebnf=ebnf), read_convention(convention)), count, seed))


def solve(exercise: str) -> dict[str, str]:
    """Answers by part id that earn full marks. `exercise` is the text of an exercise file."""
    from grader import grading

    return grading.solve(*grading.load(exercise))


def grade(exercise: str, answers: Mapping[str, str]) -> dict[str, Any]:
    """The score and findings for answers by part id."""
    from grader import grading

    loaded, references = grading.load(exercise)
    return grading.grade_report(loaded, grading.grade(loaded, references, answers))
