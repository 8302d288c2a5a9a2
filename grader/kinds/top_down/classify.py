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
from grader.framework.worked import Step, say
from grader.kinds.top_down.shared.class_facts import AskedClass, class_facts
from grader.kinds.top_down.shared.own_tables import Evidence, own_verdicts
from grader.kinds.top_down.shared.verdict_steps import construction_steps
from grader.messages import Message
from grader.notation.answers.lookahead_strings import LookaheadNotation
from grader.notation.answers.verdicts import (
    ALL_CLASS_NAMES,
    NO_SUCH_CLASS,
    ClassVerdict,
    read_cell_name,
    read_verdicts,
)
from grader.notation.errors import InputError, Place, reading
from grader.notation.fields import Fields
from grader.notation.text import EPSILON

_ITEMS_NOTE = ("two items that clash", "A → a • b; B → a •")
_WRONG_VERDICT = "This verdict is wrong. Build the {name} table, and look for a cell with two entries."
_NOT_IN_CLASS = "The grammar is not {name}. "
_CELL = "In row `{row}`, column `{column}`, the table has both `{first}` and `{second}`."
_ITEMS = "In the state for the prefix `{prefix}`, the items `{first}` and `{second}` clash on `{terminal}`."
_LEFT_RECURSION = re.compile(
    r"(?P<denied>(?:\bno[tn]?|n't)[\s-]+)?(?:\ba\s+)?left[\s-]*recurs\w*", re.IGNORECASE
)
_NAME = re.compile(r"<[^<>]+>|\w+(?:-\w+)*'*")


def _naming_a_conflict(hint: str, conflict: str, lead: str = "") -> Wording:
    """A conflict is the evidence, and the hardest cell of the table, to be had for a guess."""
    return Wording(hint, (lead or f"{hint} ") + conflict, is_spoiler=True)


class _Offered(NamedTuple):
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
        "no-verdict": Wording("Say yes or no."),
        "has-no-conflict": Wording(
            _WRONG_VERDICT, "The grammar is {name}: no cell of its table has two entries."
        ),
        "has-ll-conflict": _naming_a_conflict(_WRONG_VERDICT, _CELL, _NOT_IN_CLASS),
        "has-lr-conflict": _naming_a_conflict(_WRONG_VERDICT, _ITEMS, _NOT_IN_CLASS),
        "is-left-recursive": Wording(_WRONG_VERDICT, _NOT_IN_CLASS + "`{nonterminal}` is left-recursive."),
        "no-cell": _naming_a_conflict("Name a cell with a conflict.", _CELL, "The evidence is missing. "),
        "no-items": _naming_a_conflict("Name two items that clash.", _ITEMS, "The evidence is missing. "),
        "cell-has-no-conflict": _naming_a_conflict("This cell holds at most one rule.", _CELL),
        "not-left-recursive": _naming_a_conflict("`{item}` is not left-recursive.", _CELL),
        "no-left-recursion": _naming_a_conflict("The grammar has no left recursion.", _CELL),
        "items-do-not-clash": _naming_a_conflict("These two items do not clash in any state.", _ITEMS),
        "no-such-item": _naming_a_conflict("`{item}` is not an item of this grammar.", _ITEMS),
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
    def question(self) -> str:
        names = (ALL_CLASS_NAMES[asked.key] for asked in self.classes)
        question = f"Is this grammar {'? '.join(names)}?".replace("? strong", "? Strong")
        return f"{question} Back each “no” with a conflict." if self.asks_evidence else question

    @property
    def widget(self) -> Choice:
        if not self.asks_evidence:
            return Choice(tuple(Label(key, ALL_CLASS_NAMES[key]) for (key,) in self.classes))
        labels = []
        examples: dict[str, dict[str, None]] = {}
        for asked in self.classes:
            cell_note = ("a cell with two rules", f"A, {' '.join('bcd'[: asked.k])}")
            note, example = cell_note if asked.is_ll else _ITEMS_NOTE
            labels.append(Label(asked.key, ALL_CLASS_NAMES[asked.key], note))
            examples.setdefault(note, {})[f"`{example}`"] = None
        sentences = (f"Write {note} as in {' or '.join(forms)}." for note, forms in examples.items())
        return Choice(tuple(labels), help=" ".join(sentences), keys=(EPSILON, "→", "•"))

    def place_name(self, place: Place) -> str:
        name = ALL_CLASS_NAMES[place.row]
        return f"{name}, evidence" if place.column else name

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
            conclusion = self.wording[_verdict_code(asked, facts)].full
            yield say(conclusion, name=ALL_CLASS_NAMES[asked.key], **facts["example"])

    def _mark(self, asked: AskedClass, verdict: ClassVerdict, facts: Reference, earlier: Earlier) -> Outcome:
        place, evidence_place = Place(asked.key), Place(asked.key, EVIDENCE)
        # Read whatever the verdict, so that "unreadable" gives nothing away.
        with reading(line=verdict.line, place=evidence_place):
            offered = self._read_evidence(asked, verdict)
        own = [each for each in own_verdicts(self.analysis, asked, earlier) if each.holds == verdict.holds]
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

    def _read_evidence(self, asked: AskedClass, verdict: ClassVerdict) -> _Offered:
        if not (self.asks_evidence and verdict.holds is False and verdict.evidence):
            return _Offered([], "no-cell" if asked.is_ll else "no-items")
        if asked.is_ll and (claim := _LEFT_RECURSION.search(verdict.evidence)) and not claim["denied"]:
            return self._left_recursion(verdict.evidence.replace(claim[0], " "))
        if asked.is_ll:
            notation = LookaheadNotation(self.alphabet, asked.k)
            row, column = read_cell_name(verdict.evidence, self.analysis.grammar.nonterminals, notation)
            return _Offered([[row, *column]], "cell-has-no-conflict")
        items = self.rule_reader.items(verdict.evidence)
        if len(items) != 2:
            raise InputError(f"Give exactly two items, as in: {_ITEMS_NOTE[1]}")
        for written, readings in items:
            if not readings:
                return _Offered([], "no-such-item", written)
        pairs = [
            sorted([[one.rule, one.dot], [other.rule, other.dot]])
            for one in items[0][1]
            for other in items[1][1]
        ]
        return _Offered(pairs, "items-do-not-clash")

    def _left_recursion(self, words: str) -> _Offered:
        """The claim is about the first nonterminal that it names, or else about the grammar."""
        recursive = self.analysis.defects.left_recursive
        for symbol in map(self.alphabet.lookup, _NAME.findall(words)):
            if symbol is not None and symbol in self.analysis.grammar.rules_of:
                return _Offered([], "not-left-recursive", symbol, symbol in recursive)
        return _Offered([], "no-left-recursion", "", bool(recursive))

    @property
    def variation(self) -> Variation:
        return Variation(asked_classes=[each.key for each in self.classes])


def _verdict_code(asked: AskedClass, facts: Reference) -> str:
    if facts["holds"]:
        return "has-no-conflict"
    if not facts["conflicts"]:
        return "is-left-recursive"
    return "has-ll-conflict" if asked.is_ll else "has-lr-conflict"


KIND = Classify
