"""Is the grammar in these classes? Each verdict is a unit, and so is the evidence for a "no" if asked for."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.engine.analysis import CLASSES, Analysis
from grader.framework.findings import Finding, Outcome, Wording, combined
from grader.framework.options import Option
from grader.framework.own_work import Earlier
from grader.framework.protocol import GrammarKind, Reference
from grader.framework.topics import NO_VERDICT
from grader.framework.variation import Variation
from grader.framework.widgets import EVIDENCE, Choice, Label
from grader.framework.worked import Step
from grader.kinds.top_down.shared.class_facts import AskedClass, class_facts
from grader.kinds.top_down.shared.class_steps import construction_steps
from grader.kinds.top_down.shared.own_tables import Evidence, own_conflicts
from grader.messages import Message, Template, Text, sentences, verbatim
from grader.notation.answers.lookahead_strings import LookaheadNotation
from grader.notation.answers.verdicts import (
    ALL_CLASS_NAMES,
    NO_SUCH_CLASS,
    ClassVerdict,
    class_name,
    read_cell_name,
    read_verdicts,
)
from grader.notation.errors import Place, input_error, reading
from grader.notation.fields import Fields
from grader.notation.text import EPSILON

_TWO_ITEMS = "A → a • b; B → a •"
_CELL_NOTE = Message("classify.note-cell", "a cell with two rules")
_ITEMS_NOTE = Message("classify.note-items", "two items that clash")
_CELL_HELP = Template("classify.help-cell", "Write a cell with two rules as in `{examples: or }`.")
_ITEMS_HELP = Template("classify.help-items", "Write two items that clash as in `{examples: or }`.")

_WRONG_VERDICT = Template(
    "classify.wrong-hint",
    "This verdict is wrong. Build the {name} table, and look for a cell with two entries.",
)
_CELL = Template(
    "classify.conflict-cell",
    "In row `{row}`, column `{column}`, the table has both `{first}` and `{second}`.",
)
_ITEMS = Template(
    "classify.conflict-items",
    "In the state for the prefix `{prefix}`, the items `{first}` and `{second}` clash on `{terminal}`.",
)
# The sentence before a conflict, where that is not the finding's hint.
_BEFORE_CONFLICT = {
    **dict.fromkeys(
        ("has-ll-conflict", "has-lr-conflict"),
        Template("classify.not-in-class", "The grammar is not {name}."),
    ),
    **dict.fromkeys(("no-cell", "no-items"), Template("classify.no-evidence", "The evidence is missing.")),
}

_LEFT_RECURSION = re.compile(
    r"(?P<denied>(?:\bno[tn]?|n't)[\s-]+)?(?:\ba\s+)?left[\s-]*recurs\w*", re.IGNORECASE
)
_NAME = re.compile(r"<[^<>]+>|\w+(?:-\w+)*'*")


def _naming_a_conflict(hint: Template, conflict: Template) -> Wording:
    """The conflict waits for the release: else a guess would buy the evidence and the table's hardest cell."""
    return Wording(hint, conflict, is_spoiler=True)


class _OfferedEvidence(NamedTuple):
    readings: Sequence[Evidence]
    code: str  # of the finding, if no reading is a conflict
    item: str = ""  # one that the grammar lacks, or a nonterminal that is said to be left-recursive
    is_true_recursion: bool = False


class Classify(GrammarKind):
    title = Message("classify.title", "Classify")
    summary = Message("classify.summary", "say whether the grammar is LL(1), LR(0) and so on")
    position = 4
    options = (
        Option(
            "classes",
            Message("classify.option-classes", "Classes"),
            control="choices",
            choices=ALL_CLASS_NAMES,
            default=CLASSES,
        ),
        Option(
            "evidence",
            Message("classify.option-evidence", "Ask for evidence"),
            Message("classify.help-evidence", "Each “no” needs a real conflict."),
            control="flag",
        ),
    )
    topics = {
        "no-verdict": NO_VERDICT,
        "has-": Message("topic.classify-has", "Saying yes to a class in which the grammar has a conflict"),
        "has-no-conflict": Message(
            "topic.classify-has-no-conflict", "Saying no to a class that the grammar is in"
        ),
        "is-left-recursive": Message(
            "topic.classify-is-left-recursive", "Taking a left-recursive grammar for LL"
        ),
        **dict.fromkeys(
            ("no-cell", "no-items"), Message("topic.classify-no-cell", "Giving no evidence for a no")
        ),
        **dict.fromkeys(
            ("cell-has-no-conflict", "items-do-not-clash", "not-left-recursive", "no-left-recursion"),
            Message("topic.classify-cell-has-no-conflict", "The evidence shows no conflict"),
        ),
    }
    may_use_own_grammar = True
    wording = {
        "no-verdict": Wording(Template("classify.no-verdict", "Say yes or no.")),
        "has-no-conflict": Wording(
            _WRONG_VERDICT,
            Template(
                "classify.has-no-conflict", "The grammar is {name}: no cell of its table has two entries."
            ),
        ),
        "has-ll-conflict": _naming_a_conflict(_WRONG_VERDICT, _CELL),
        "has-lr-conflict": _naming_a_conflict(_WRONG_VERDICT, _ITEMS),
        "is-left-recursive": Wording(
            _WRONG_VERDICT,
            Template(
                "classify.is-left-recursive", "The grammar is not {name}. `{nonterminal}` is left-recursive."
            ),
        ),
        "no-cell": _naming_a_conflict(Template("classify.no-cell", "Name a cell with a conflict."), _CELL),
        "no-items": _naming_a_conflict(Template("classify.no-items", "Name two items that clash."), _ITEMS),
        "cell-has-no-conflict": _naming_a_conflict(
            Template("classify.cell-has-no-conflict", "This cell holds at most one rule."), _CELL
        ),
        "not-left-recursive": _naming_a_conflict(
            Template("classify.not-left-recursive", "`{item}` is not left-recursive."), _CELL
        ),
        "no-left-recursion": _naming_a_conflict(
            Template("classify.no-left-recursion", "The grammar has no left recursion."), _CELL
        ),
        "items-do-not-clash": _naming_a_conflict(
            Template("classify.items-do-not-clash", "These two items do not clash in any state."), _ITEMS
        ),
        "no-such-item": _naming_a_conflict(
            Template("classify.no-such-item", "`{item}` is not an item of this grammar."), _ITEMS
        ),
    }

    def __init__(self, analysis: Analysis, options: Fields) -> None:
        super().__init__(analysis, options)
        keys = (
            CLASSES
            if options.get("classes") is None
            else options.choices("classes", ALL_CLASS_NAMES, NO_SUCH_CLASS)
        )
        self.classes = [AskedClass(key) for key in keys]
        self.asks_evidence = options.flag("evidence")

    @property
    def is_bottom_up(self) -> bool:
        return not all(asked.is_ll for asked in self.classes)

    @property
    def question(self) -> Message:
        first, *others = self.classes
        back = Message("classify.question-evidence", "Back each “no” with a conflict.")
        return sentences(
            Message("classify.question", "Is this grammar {name}?", name=class_name(first.key)),
            *map(_further_question, others),
            back if self.asks_evidence else None,
        )

    @property
    def widget(self) -> Choice:
        if not self.asks_evidence:
            return Choice(tuple(map(_label, self.classes)))
        labels = (_label(asked, _CELL_NOTE if asked.is_ll else _ITEMS_NOTE) for asked in self.classes)
        examples: dict[Template, dict[str, None]] = {}
        for asked in self.classes:
            example = f"A, {' '.join('bcd'[: asked.k])}" if asked.is_ll else _TWO_ITEMS
            examples.setdefault(_CELL_HELP if asked.is_ll else _ITEMS_HELP, {})[example] = None
        advice = sentences(*(write(examples=list(forms)) for write, forms in examples.items()))
        return Choice(tuple(labels), help=advice, keys=(EPSILON, "→", "•"))

    def place_name(self, place: Place) -> Text:
        name = class_name(place.row)
        return Message("classify.place-evidence", "{name}, evidence", name=name) if place.column else name

    def explain(self, finding: Finding, *, in_full: bool) -> Message:
        """A finding stores the English name of its class, so the name is taken from its place."""
        if finding.code not in self.wording:
            return super().explain(finding, in_full=in_full)
        wording = self.wording[finding.code]
        params: dict[str, Text] = {**finding.params, "name": class_name(finding.place.row)}
        message = wording.message(params, in_full=in_full)
        if not (in_full and wording.is_spoiler):
            return message
        before = _BEFORE_CONFLICT.get(finding.code)
        return sentences(before(**params) if before else wording.message(params, in_full=False), message)

    def reference(self) -> Reference:
        return {
            asked.key: class_facts(self.analysis, asked, with_evidence=self.asks_evidence)
            for asked in self.classes
        }

    def solution(self, reference: Reference) -> str:
        rows = []
        for asked in self.classes:
            facts = reference[asked.key]
            evidence = self._write_evidence(asked, facts) if self._needs_evidence(facts) else ""
            rows.append(["yes" if facts["holds"] else "no", evidence])
        return self.widget.to_text(rows)

    def grade(self, reference: Reference, answer: str, earlier: Earlier) -> Outcome:
        verdicts = read_verdicts(answer, [asked.key for asked in self.classes])
        if all(verdict.holds is None for verdict in verdicts.values()):
            return self.unanswered(reference)
        outcomes = [
            self._mark(
                asked, verdicts.get(asked.key, ClassVerdict(None, "", 0)), reference[asked.key], earlier
            )
            for asked in self.classes
        ]
        return combined(outcomes, self.solution(reference))

    def worked(self, reference: Reference) -> Iterator[Step]:
        for asked in self.classes:
            facts = reference[asked.key]
            yield from construction_steps(self.analysis, asked)
            conclusion = Finding(_verdict_code(asked, facts), Place(asked.key), facts["example"])
            yield Step(self.explain(conclusion, in_full=True))

    def _mark(self, asked: AskedClass, verdict: ClassVerdict, facts: Reference, earlier: Earlier) -> Outcome:
        place, evidence_place = Place(asked.key), Place(asked.key, EVIDENCE)
        # Read whatever the verdict, so that "unreadable" gives nothing away.
        with reading(line=verdict.line, place=evidence_place):
            offered = self._read_evidence(asked, verdict)
        tables = own_conflicts(self.analysis, asked, earlier)
        own = [table for table in tables if table.is_conflict_free == verdict.holds]
        params = {"name": ALL_CLASS_NAMES[asked.key], **facts["example"]}
        total = 1 + self._needs_evidence(facts)
        if verdict.holds != facts["holds"]:
            # Left recursion shows in the grammar, even where it does not in the table.
            if own and (facts["holds"] or facts["conflicts"]):
                return Outcome(total, total, [], [], "", carried=[place])
            code = "no-verdict" if verdict.holds is None else _verdict_code(asked, facts)
            return Outcome(0, total, [Finding(code, place, params)], [], "")
        if not self._needs_evidence(facts):
            return Outcome(total, total, [], [place], "")
        if offered.is_true_recursion or any(each in facts["conflicts"] for each in offered.readings):
            return Outcome(total, total, [], [place, evidence_place], "")
        if any(table.shows(each) for table in own for each in offered.readings):
            return Outcome(total, total, [], [place], "", carried=[evidence_place])
        finding = Finding(offered.code, evidence_place, params | {"item": offered.item})
        return Outcome(1, total, [finding], [place], "")

    def _needs_evidence(self, facts: Reference) -> bool:
        return self.asks_evidence and bool(facts["conflicts"])

    def _write_evidence(self, asked: AskedClass, facts: Reference) -> str:
        if not asked.is_ll:
            return "{first}; {second}".format_map(facts["example"])
        row, *column = facts["conflicts"][0]
        return f"{row}, {LookaheadNotation(self.alphabet, asked.k).spell(column)}"

    def _read_evidence(self, asked: AskedClass, verdict: ClassVerdict) -> _OfferedEvidence:
        if not (self.asks_evidence and verdict.holds is False and verdict.evidence):
            return _OfferedEvidence([], "no-cell" if asked.is_ll else "no-items")
        if asked.is_ll and (claim := _LEFT_RECURSION.search(verdict.evidence)) and not claim["denied"]:
            return self._left_recursion(verdict.evidence.replace(claim[0], " "))
        if asked.is_ll:
            notation = LookaheadNotation(self.alphabet, asked.k)
            row, column = read_cell_name(verdict.evidence, self.analysis.grammar.nonterminals, notation)
            return _OfferedEvidence([[row, *column]], "cell-has-no-conflict")
        items = self.rule_reader.items(verdict.evidence)
        if len(items) != 2:
            raise input_error(
                "classify.not-two-items", "Give exactly two items, as in: {example}", example=_TWO_ITEMS
            )
        for written, readings in items:
            if not readings:
                return _OfferedEvidence([], "no-such-item", written)
        pairs = [
            sorted([[one.rule, one.dot], [other.rule, other.dot]])
            for one in items[0][1]
            for other in items[1][1]
        ]
        return _OfferedEvidence(pairs, "items-do-not-clash")

    def _left_recursion(self, words: str) -> _OfferedEvidence:
        """A claim of left recursion: about the first nonterminal that it names, or else about the grammar."""
        recursive = self.analysis.defects.left_recursive
        for symbol in map(self.alphabet.lookup, _NAME.findall(words)):
            if symbol is not None and symbol in self.analysis.grammar.rules_of:
                return _OfferedEvidence([], "not-left-recursive", symbol, symbol in recursive)
        return _OfferedEvidence([], "no-left-recursion", "", bool(recursive))

    @property
    def variation(self) -> Variation:
        return Variation(asked_classes=[each.key for each in self.classes])


def _further_question(asked: AskedClass) -> Message:
    if asked.key.startswith("strong"):
        return Message("classify.question-also-strong", "Strong LL({k})?", k=asked.k)
    return Message("classify.question-also", "{name}?", name=class_name(asked.key))


def _label(asked: AskedClass, note: Text = "") -> Label:
    return Label.worded(asked.key, verbatim(class_name(asked.key)), note)


def _verdict_code(asked: AskedClass, facts: Reference) -> str:
    if facts["holds"]:
        return "has-no-conflict"
    if not facts["conflicts"]:
        return "is-left-recursive"
    return "has-ll-conflict" if asked.is_ll else "has-lr-conflict"


KIND = Classify
