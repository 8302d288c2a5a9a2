"""Reads evidence for ambiguity in which a derivation is a line of rule numbers."""

import re
from contextlib import suppress
from typing import NamedTuple

from grader.engine.grammars.grammar import Grammar, Production
from grader.engine.grammars.trees import Form
from grader.notation.alphabet import Alphabet
from grader.notation.answers.ambiguity import EvidenceReader, Exhibit
from grader.notation.answers.derivations import DerivationReader
from grader.notation.answers.strings import read_string
from grader.notation.answers.trees import check_length
from grader.notation.errors import InputError, reading
from grader.notation.lines import numbered_lines

_HEADING = re.compile(
    r"\s*(?:(?:(?:first|second|leftmost|rightmost|parse|tree|derivation|rules)\s*){1,4}[12]?\s*:"
    r"|[12][.):](?=\s[^.)]*$))",
    re.IGNORECASE,
)


class RuleList(NamedTuple):
    rules: list[Production]


def read_with_rule_lists(
    text: str, grammar: Grammar, alphabet: Alphabet
) -> tuple[Form | None, list[Exhibit | RuleList]] | None:
    """The string and the exhibits. None if no line is such a list."""
    lines = numbered_lines(text)
    check_length(lines)
    derivations, evidence = DerivationReader(grammar, alphabet), EvidenceReader(grammar, alphabet)
    others = [""] * (lines[-1][0] if lines else 0)
    lists: dict[int, RuleList] = {}
    for number, line in lines:
        # Where digits are terminals, the string looks like a list too.
        is_string = number == lines[0][0] and len(lines) > 2 and _is_string(line, alphabet)
        bare = line[heading.end() :] if (heading := _HEADING.match(line)) else line
        with reading(line=number):
            rules = None if is_string else derivations.numbered_rules([(number, bare)])
        if rules is None:
            others[number - 1] = line
        else:
            lists[number] = RuleList(rules)
    if not lists:
        return None
    string, exhibits = evidence.read("\n".join(others))
    before = len(evidence.read("\n".join(others[: min(lists)]), is_draft=True).exhibits)
    return string, [*exhibits[:before], *lists.values(), *exhibits[before:]]


def _is_string(line: str, alphabet: Alphabet) -> bool:
    with suppress(InputError):
        read_string(line, alphabet, terminals_only=True)
        return True
    return False
