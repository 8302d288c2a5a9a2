"""Cuts a text into numbered lines, in plain spelling."""

import re

from grader.notation.text import ARROW, plain_digits, with_plain_forms

_LATEX = re.compile(
    r"""(?<![\\'"])\\(?:to|(?:[lL]ong)?[rR]ightarrow|mid|(?:var)?epsilon|lambda|prime|begin|langle"""
    r"|(?:text|math)(?:tt|bf|it|rm|sf)?)(?![a-zA-Z])"
    rf"|\w_\{{\w{{1,20}}\}}'{{0,9}} ?(?:{ARROW})|^\$\w[\w']{{0,40}} ?(?:{ARROW})",
    re.MULTILINE,
)
_ANGLED_HEAD = re.compile(rf"[⟩〉] ?(?:{ARROW})")


def numbered_lines(text: str) -> list[tuple[int, str]]:
    """The lines that are not blank. Rules in LaTeX come out plain."""
    return [(number, plain_digits(line)) for number, line in lines_with_subscripts(text)]


def lines_with_subscripts(text: str) -> list[tuple[int, str]]:
    text = with_plain_forms(text)
    if _ANGLED_HEAD.search(text):
        text = re.sub(r"[⟨〈](\w[\w\- ']{0,80})[⟩〉]", r"<\1>", text)
    lines = list(enumerate(text.split("\n"), 1))
    if is_latex(text):
        from grader.notation.latex import from_latex  # rarely needed

        plain = from_latex(text)
        lines = plain if any(re.search(ARROW, line) for _, line in plain) else lines
    return [(number, line) for number, line in lines if line.strip()]


def is_latex(text: str) -> bool:
    """A command in a comment does not count."""
    return bool(_LATEX.search(re.sub(r"(?m)^[ \t]*(?:#|//).*", "", text)))
