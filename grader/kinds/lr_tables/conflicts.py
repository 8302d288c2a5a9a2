"""The conflicts of an LR table. Each has two units: its place and its type."""

import re
from collections.abc import Iterator, Sequence

from grader.engine.analysis import Analysis
from grader.engine.bottom_up.automaton import METHODS, Method
from grader.engine.conflicts.conflicts import Conflict, ConflictType, conflicts_in, types_of
from grader.framework.findings import Finding, Outcome, Wording
from grader.framework.options import method_option
from grader.framework.protocol import Reference
from grader.framework.topics import MISSING_CONFLICT
from grader.framework.worked import Step
from grader.kinds.lr_tables.shared.claims import Claim, RightAndOwnTables
from grader.kinds.lr_tables.shared.conflict_list import WORDING, ConflictList
from grader.kinds.lr_tables.shared.conflict_words import write_types
from grader.kinds.lr_tables.shared.scoresheet import summed_up
from grader.kinds.lr_tables.shared.worked_steps import TableSteps
from grader.messages import ByValue, Message, Template, sentences
from grader.notation.answers.conflicts import read_types
from grader.notation.errors import Place
from grader.notation.fields import Fields
from grader.notation.printing import CLASS_NAMES

_WEAKER_METHODS: dict[Method, tuple[Method, ...]] = {"slr1": ("lr0",), "lalr1": ("slr1", "lr0")}
_QUESTION = Template(
    "conflicts.question", "Give the state, lookahead and type of each conflict in the {method} table."
)
_QUESTION_LR0 = Template(
    "conflicts.question-lr0", "Give the state and type of each conflict in the {method} table."
)
_IGNORE_PRECEDENCE = Message("conflicts.ignore-precedence", "Ignore the precedence declarations.")

_METHOD = method_option(*METHODS)


class Conflicts(ConflictList[ConflictType]):
    title = Message("conflicts.title", "Conflicts")
    summary = Message("conflicts.summary", "find each one and name its type")
    position = 2
    options = (_METHOD,)
    topics = {
        "misconception-other-method": Message(
            "topic.other-method", "Using another LR method than the one asked for"
        ),
        "missing-conflict": MISSING_CONFLICT,
    }
    last_key = "type"
    last_heading = Message("heading.type", "Type")
    last_help = Message("conflicts.help-type", "The type is `shift/reduce`, `reduce/reduce`, or `both`.")
    place_units = 1
    wording = WORDING | {
        "missing-type": Wording(
            Template("conflicts.missing-type-hint", "The type is missing."),
            ByValue(
                "type",
                {
                    "shift/reduce": Template(
                        "conflicts.missing-type-shift-reduce",
                        "The type is missing. On `{symbol}`, this is a shift/reduce conflict: `{items}`.",
                    ),
                    "reduce/reduce": Template(
                        "conflicts.missing-type-reduce-reduce",
                        "The type is missing. On `{symbol}`, this is a reduce/reduce conflict: `{items}`.",
                    ),
                    "shift/reduce and reduce/reduce": Template(
                        "conflicts.missing-type-both",
                        "The type is missing. On `{symbol}`, this is a shift/reduce and reduce/reduce "
                        "conflict: `{items}`.",
                    ),
                },
            ),
        ),
        "wrong-type": Wording(
            Template(
                "conflicts.wrong-type-hint", "The type is wrong. List every action that the state has here."
            ),
            ByValue(
                "type",
                {
                    "shift/reduce": Template(
                        "conflicts.wrong-type-shift-reduce",
                        "On `{symbol}`, this is a shift/reduce conflict: `{items}`.",
                    ),
                    "reduce/reduce": Template(
                        "conflicts.wrong-type-reduce-reduce",
                        "On `{symbol}`, this is a reduce/reduce conflict: `{items}`.",
                    ),
                    "shift/reduce and reduce/reduce": Template(
                        "conflicts.wrong-type-both",
                        "On `{symbol}`, this is a shift/reduce and reduce/reduce conflict: `{items}`.",
                    ),
                },
            ),
        ),
        "misconception-other-method": Wording(
            Template(
                "conflicts.misconception-other-method",
                "These are the conflicts of the {other} table. {method} reduces on fewer lookaheads.",
            )
        ),
    }

    def __init__(self, analysis: Analysis, options: Fields) -> None:
        super().__init__(analysis, options)
        self.method = _METHOD.chosen(options)

    @property
    def question(self) -> Message:
        question = _QUESTION_LR0 if self.method == "lr0" else _QUESTION
        ignoring = _IGNORE_PRECEDENCE if self.analysis.grammar.precedence else None
        return sentences(question(method=CLASS_NAMES[self.method]), ignoring)

    def worked(self, reference: Reference) -> Iterator[Step]:
        return TableSteps(self.analysis, self.method).finding_the_conflicts()

    def read_last_column(self, text: str) -> frozenset[ConflictType]:
        return read_types(re.sub(r"(?<=[A-Za-z]) ?[0-9]+", "", text))  # a cell, such as s4/r1, shows its type

    def write_last_column(self, conflict: Conflict) -> str:
        return write_types(self.words.types(conflict))

    def is_right(self, stated: frozenset[ConflictType], conflict: Conflict) -> bool:
        """Accepting comes from a complete item, so it may always be called a reduction. Where it waits for
        the end marker, it may also be called that marker's shift, as yacc does."""
        waits = self.method != "lr0" or self.analysis.convention.accept != "reduction"
        return any(stated == types_of(conflict.actions, accept_is_reduction=way) for way in (True, not waits))

    def why_wrong(self, stated: frozenset[ConflictType], conflict: Conflict) -> tuple[str, dict[str, str]]:
        return "wrong-type" if stated else "missing-type", {}

    def with_misconception(
        self, outcome: Outcome, claims: Sequence[Claim[ConflictType]], tables: RightAndOwnTables
    ) -> Outcome:
        """The needless entries may be just those that a weaker method adds."""
        explained = [finding for finding in outcome.findings if finding.code == "no-conflict"]
        needless = {(state, claim.terminal) for claim in claims if not claim.sites for state in claim.states}
        for other in _WEAKER_METHODS.get(self.method, ()) if explained else ():
            table = self.analysis.unsettled_table(other)
            cells = {
                conflict[:2] for conflict in conflicts_in([table.row(state) for state in range(len(table))])
            }
            if needless == cells - tables.right.conflicts.keys():
                params = {"other": CLASS_NAMES[other], "method": CLASS_NAMES[self.method]}
                return summed_up(outcome, Finding("misconception-other-method", Place(), params), explained)
        return outcome


KIND = Conflicts
