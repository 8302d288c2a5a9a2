"""The contract of an exercise kind. An instance is one part of one exercise."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from grader.engine.analysis import Analysis
from grader.engine.grammars.grammar import Grammar
from grader.engine.grammars.trees import Tree
from grader.framework.findings import Finding, Outcome, Wording
from grader.framework.own_work import Earlier
from grader.framework.widgets import WHOLE, Widget
from grader.framework.worked import Step
from grader.messages import Message, Text
from grader.notation.alphabet import Alphabet
from grader.notation.answers.rules import RuleReader
from grader.notation.errors import Place
from grader.notation.fields import Fields

Reference = dict[str, Any]  # stored as JSON, which keeps the order of lists but not of keys

# By finding code: a switch, a value, and what it means.
OTHER_CONVENTIONS: dict[str, tuple[str, Any, str]] = {
    f"misconception-convention-{name}": rival
    for name, rival in {
        "at-end": ("accept", "at-end", "the parser accepts on the end marker only, without shifting it"),
        "reduction": ("accept", "reduction", "accepting is a reduction like any other"),
        "shift-end": ("accept", "shift-end", "the end marker is shifted"),
        "empty-state": ("empty_state", True, "the empty item set counts as a state"),
        "final-reduction": ("final_reduction", True, "a trace ends with a reduction by rule 0"),
        "no-final-reduction": ("final_reduction", False, "a trace accepts without reducing by rule 0"),
        "top-left": ("ll_stack_top", "left", "the top of the stack is on the left"),
        "top-right": ("ll_stack_top", "right", "the top of the stack is on the right"),
    }.items()
}
_SHARED_WORDING = {
    "unanswered": Wording("This part is not answered."),
    **{
        code: Wording(
            f"This would be right in a course where {difference}. This exercise's convention differs."
        )
        for code, (_, _, difference) in OTHER_CONVENTIONS.items()
    },
    "no-own-grammar": Wording(
        "This part builds on your grammar from part {number}, which must earn at least half its points first."
    ),
}


class Given(NamedTuple):
    """Notation that belongs to the question, such as its input string. It may have several lines."""

    label: str
    text: str


class Kind(ABC):
    options: ClassVar[tuple[str, ...]] = ()  # the keys that a part may have besides id, kind and points
    wording: ClassVar[Mapping[str, Wording]]  # by finding code
    asks_for_grammar: ClassVar[bool] = False  # then its outcome's work is an OwnGrammar

    def __init__(self, analysis: Analysis, options: Fields) -> None:
        """Checks the options. Anything slow waits for `reference`."""
        self.analysis = analysis

    @classmethod
    def supplied_grammar(cls, options: Fields) -> Grammar | None:
        """For an exercise with no grammar, one that the options imply."""
        return None

    @property
    def hides_grammar(self) -> bool:
        """Whether the exercise's grammar would give the answer away."""
        return False

    def gives_away(self, other: "Kind") -> bool:
        """Whether this part's question shows the answer to another."""
        return False

    @property
    def is_bottom_up(self) -> bool:
        """Whether rule 0, and how the convention accepts, matter here."""
        return False

    @property
    @abstractmethod
    def question(self) -> str: ...

    @property
    def given(self) -> Sequence[Given]:
        return ()

    @property
    def convention_notes(self) -> Sequence[Text]:
        """Sentences on the switches that only this kind depends on."""
        return ()

    @property
    @abstractmethod
    def widget(self) -> Widget:
        """The form. It is shown to students, so it tells nothing of the reference."""

    @abstractmethod
    def reference(self) -> Reference:
        """Raises InputError if the right answer cannot be settled, which refuses the exercise."""

    @abstractmethod
    def solution(self, reference: Reference) -> str:
        """An answer that earns full marks."""

    @abstractmethod
    def grade(self, reference: Reference, answer: str, earlier: Earlier) -> Outcome:
        """Raises InputError for an answer that cannot be read."""

    def earns_full_marks(self, reference: Reference, answer: str) -> bool:
        """Whether it earns full marks by itself. A kind may know sooner than by grading it."""
        return self.grade(reference, answer, Earlier()).score == 1

    def rules_out(self, rival: "Kind", reference: Reference, outcome: Outcome) -> bool:
        """Whether a wrong answer's outcome shows that it is wrong for this part under another convention too."""
        return False

    def worked(self, reference: Reference) -> Iterable[Step]:
        """How the solution is reached."""
        return ()

    def preview(self, answer: str) -> list[Tree]:
        """What a text widget with `has_preview` draws while the student types."""
        return []

    @abstractmethod
    def place_name(self, place: Place) -> str: ...

    def unanswered(self, reference: Reference) -> Outcome:
        return Outcome(0, 1, [Finding("unanswered", Place())], [], self.solution(reference))

    def where(self, place: Place) -> str:
        return self.place_name(place) if any(place) and place != WHOLE else ""

    def wording_of(self, finding: Finding) -> Wording:
        return _SHARED_WORDING.get(finding.code) or self.wording[finding.code]

    def explain(self, finding: Finding, *, in_full: bool) -> Message:
        return self.wording_of(finding).message(finding.params, in_full=in_full)

    @cached_property
    def alphabet(self) -> Alphabet:
        return Alphabet(self.analysis)

    @cached_property
    def rule_reader(self) -> RuleReader:
        return RuleReader(self.analysis, self.alphabet)
