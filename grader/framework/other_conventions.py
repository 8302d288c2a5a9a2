"""Finds out whether a wrong answer is right under another convention."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

from grader.engine.analysis import Analysis
from grader.engine.grammars.convention import Convention
from grader.framework.findings import Finding, Outcome
from grader.framework.protocol import OTHER_CONVENTIONS, Kind, Reference
from grader.notation.errors import InputError, Place, reading
from grader.notation.fields import Fields

MAX_LENGTH = 30_000  # of the answer and the solution, since each rival grades it all again


class Rivals:
    """The same part with one switch of its convention changed."""

    def __init__(self, kind: Kind, options: Fields) -> None:
        self._kind, self._options = kind, options

    def explain(self, outcome: Outcome, answer: str) -> Outcome:
        if outcome.score == 1 or any(finding.code == "unanswered" for finding in outcome.findings):
            return outcome
        if max(len(answer), len(outcome.solution)) > MAX_LENGTH:
            return outcome
        for code, kind, reference in self._rivals:
            if self._kind.rules_out(kind, reference, outcome):
                continue
            with suppress(InputError), reading():
                if kind.earns_full_marks(reference, answer):
                    wrong = [*outcome.wrong, *(finding.place for finding in outcome.findings)]
                    return outcome._replace(findings=[Finding(code, Place())], wrong=list(filter(any, wrong)))
        return outcome

    @cached_property
    def _rivals(self) -> list[tuple[str, Kind, Reference]]:
        if not self._kind.is_bottom_up and not self._kind.convention_notes:
            return []
        own = self._kind.analysis
        solutions = {solved[2] for solved in self._solved(own.convention)}
        rivals = []
        for code, (switch, value, _) in OTHER_CONVENTIONS.items():
            if getattr(own.convention, switch) != value:
                for kind, reference, solution in self._solved(own.convention._replace(**{switch: value})):
                    # The empty state is optional, so it shows in no solution.
                    if solution not in solutions or switch == "empty_state":
                        rivals.append((code, kind, reference))
                        solutions.add(solution)
        return rivals

    def _solved(self, convention: Convention) -> Iterator[tuple[Kind, Reference, str]]:
        """Nothing, if the part cannot be set under that convention."""
        with suppress(InputError), reading():
            kind = type(self._kind)(Analysis(self._kind.analysis.grammar, convention), self._options)
            reference = kind.reference()
            yield kind, reference, kind.solution(reference)
