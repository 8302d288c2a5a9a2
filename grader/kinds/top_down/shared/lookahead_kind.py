"""The base of the kinds that take the option k."""

from functools import cached_property

from grader.engine.analysis import Analysis
from grader.engine.lookahead.lookaheads import MAX_K, LookaheadSets, lookahead_sets
from grader.framework.findings import Finding, Wording
from grader.framework.protocol import Kind
from grader.notation.answers.lookahead_strings import LookaheadNotation
from grader.notation.fields import Fields
from grader.notation.text import EPSILON


class LookaheadKind(Kind):
    def __init__(self, analysis: Analysis, options: Fields) -> None:
        super().__init__(analysis, options)
        self.k = options.number("k", range(1, MAX_K + 1), 1)

    @cached_property
    def sets(self) -> LookaheadSets:
        return lookahead_sets(self.analysis, self.k)

    @cached_property
    def notation(self) -> LookaheadNotation:
        return LookaheadNotation(self.alphabet, self.k)

    @property
    def end_help(self) -> str:
        if (end := self.alphabet.end) == EPSILON:
            return "A lookahead that reaches the end of the input just stops there."
        return f"A lookahead that reaches the end of the input ends in one `{end}`, or is padded with more."

    def wording_of(self, finding: Finding) -> Wording:
        """In full, a misconception also shows one of the findings that it stands for."""
        wording = super().wording_of(finding)
        if example := finding.params.get("example"):
            hint, full, _ = self.wording[example]
            return Wording(wording.hint, f"{wording.hint} Take {{where}}: {full or hint}")
        return wording
