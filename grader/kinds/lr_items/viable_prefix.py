"""Whether strings are viable prefixes, and their valid items. Each verdict and each item is a unit."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from grader.engine.analysis import Analysis
from grader.engine.grammars.trees import Form
from grader.engine.item_sets.closures import LRItem, mistaken_closures, spread, start_item
from grader.framework.findings import Finding, Outcome, Wording, combined
from grader.framework.options import Option
from grader.framework.own_work import Earlier, OwnAutomaton
from grader.framework.protocol import Reference
from grader.framework.topics import NO_VERDICT
from grader.framework.widgets import EVIDENCE, Choice, Label
from grader.framework.worked import Step, Table
from grader.kinds.lr_items.shared import reasons
from grader.kinds.lr_items.shared.automata import kernel_of
from grader.kinds.lr_items.shared.base import ITEM_METHOD, ItemKind, items_from_json, items_to_json
from grader.kinds.lr_items.shared.comparison import SetComparison
from grader.kinds.lr_items.shared.reasons import RightSet, write_inline
from grader.messages import Message, Plural, Template, sentences
from grader.notation.answers.item_lists import MAX_LINE_LENGTH, WrittenItems
from grader.notation.answers.strings import strings_option
from grader.notation.errors import Place, input_error, reading
from grader.notation.fields import Fields
from grader.notation.limits import TooLargeForExercise
from grader.notation.printing import write_symbols
from grader.notation.tables.labelled import Reply, read_labelled
from grader.notation.text import EPSILON, normalise

MAX_PREFIXES = 30

_VERDICT = re.compile(
    r"(?:(?P<yes>yes|y|true|viable)|not viable|no|n|false)\b(?!\s*(?:->|→))[\s.,:;-]*", re.IGNORECASE
)
_WRONG_VERDICT = Template("viable-prefix.wrong-verdict", "This verdict is wrong.")
_STUCK = Template(
    "viable-prefix.stuck",
    "`{name}` is not viable: no item that is valid for `{read}` has its dot before `{symbol}`.",
)

_ASK_FOR_ITEMS = Option(
    "items",
    Message("viable-prefix.option-items", "Ask for the valid items too"),
    control="flag",
    default=("true",),
)


class _Answer(NamedTuple):
    is_viable: bool | None  # None if it was left open
    written: WrittenItems


class ViablePrefix(ItemKind):
    title = Message("viable-prefix.title", "Viable prefixes")
    summary = Message("viable-prefix.summary", "say which are viable, and their valid items")
    position = 6
    options = (
        ITEM_METHOD,
        Option(
            "prefixes",
            Message("viable-prefix.option-prefixes", "Prefixes"),
            Message("viable-prefix.help-prefixes", "One on each line. Write ε for the empty one."),
            control="lines",
            varies="prefix",
        ),
        _ASK_FOR_ITEMS,
    )
    topics = {
        **ItemKind.topics,
        "no-verdict": NO_VERDICT,
        "is-viable": Message("topic.viable-prefix-is-viable", "Rejecting a viable prefix"),
        "not-viable": Message("topic.viable-prefix-not-viable", "Taking a prefix for viable that is not"),
    }
    wording = reasons.WORDING | {
        "no-verdict": Wording(Template("viable-prefix.no-verdict", "Say whether this prefix is viable.")),
        "is-viable": Wording(
            _WRONG_VERDICT,
            Template("viable-prefix.is-viable", "This prefix is viable: `{item}` is valid for it."),
        ),
        "not-viable": Wording(
            _WRONG_VERDICT,
            Template(
                "viable-prefix.not-viable",
                "This prefix is not viable: no item that is valid for `{read}` has its dot before `{symbol}`.",
            ),
        ),
        "no-items": Wording(
            Template("viable-prefix.no-items-hint", "The valid items are missing."),
            Template("viable-prefix.no-items", "The valid items are missing, such as `{item}`."),
        ),
    }

    def __init__(self, analysis: Analysis, options: Fields) -> None:
        super().__init__(analysis, options)
        self.method = ITEM_METHOD.chosen(options)
        self.asks_for_items = _ASK_FOR_ITEMS.is_on(options)
        prefixes = strings_option(options, "prefixes", self.alphabet)
        if len(prefixes) > MAX_PREFIXES:
            raise options.error(
                "prefixes",
                Plural(
                    "viable-prefix.too-many",
                    "List at most {count} prefix.",
                    "List at most {count} prefixes.",
                    count=MAX_PREFIXES,
                ),
            )
        self.prefixes = {write_symbols(prefix): prefix for prefix in prefixes}

    @property
    def question(self) -> Message:
        question = Message("viable-prefix.question", "Which of these strings are viable prefixes?")
        items = Message(
            "viable-prefix.give-items",
            "For each that is, give all its valid {method} items.",
            method=self.method_name,
        )
        return sentences(question, items) if self.asks_for_items else question

    @property
    def widget(self) -> Choice:
        if not self.asks_for_items:
            return Choice(tuple(Label(name, name) for name in self.prefixes))
        note = Message("viable-prefix.evidence", "its valid items")
        return Choice(
            tuple(Label(name, name, note) for name in self.prefixes),
            evidence_for="yes",
            help=Message(
                "viable-prefix.help",
                "Write an item as in `{example}`, and put `;` between items.",
                example=self.item_example,
            ),
            keys=("→", "•", EPSILON),
        )

    def place_name(self, place: Place) -> Message:
        if place.column:
            return Message("place.prefix-items", "Items for {prefix}", prefix=place.row)
        return Message("place.prefix", "Prefix {prefix}", prefix=place.row)

    def reference(self) -> Reference:
        paths = [self._path(prefix) for prefix in self.prefixes.values()]
        if self.asks_for_items and any(len(self._inline(path[-1])) > MAX_LINE_LENGTH for path in paths):
            raise TooLargeForExercise(
                Template(
                    "limit.characters-prefix-items",
                    "The work that this takes is over the limit of {limit:,} characters in a prefix's items.",
                ),
                MAX_LINE_LENGTH,
            )
        return {"prefixes": [{"items": items_to_json(path[-1]), "read": len(path) - 1} for path in paths]}

    def solution(self, reference: Reference) -> str:
        valid = (items_from_json(facts["items"]) for facts in reference["prefixes"])
        return self.widget.to_text(
            [["yes", self._inline(items) * self.asks_for_items] if items else ["no", ""] for items in valid]
        )

    def grade(self, reference: Reference, answer: str, earlier: Earlier) -> Outcome:
        replies = read_labelled(self._one_line_each(answer), {name: name for name in self.prefixes})
        answers = {name: self._read(name, replies.get(name)) for name in self.prefixes}
        if all(each.is_viable is None for each in answers.values()):
            return self.unanswered(reference)
        own = earlier.to_follow(OwnAutomaton, lambda work: work.method == self.method)
        parts = [
            self._grade_prefix(name, facts, answers[name], _walk(own, prefix) if own else None)
            for (name, prefix), facts in zip(self.prefixes.items(), reference["prefixes"], strict=True)
        ]
        return combined(parts, self.solution(reference))

    def worked(self, reference: Reference) -> Iterator[Step]:
        yield Step(
            Message(
                "viable-prefix.method",
                "A viable prefix can stand on the parser's stack. Start from the closure of the start "
                "item, and take goto for each symbol in turn. The items that remain are the valid ones.",
            )
        )
        header = (Message("column.read", "read"), Message("column.valid-items", "valid items"))
        for name, prefix in self.prefixes.items():
            path = self._path(prefix)
            rows = [(write_symbols(prefix[:read]), self._inline(items)) for read, items in enumerate(path)]
            table = Table(header, rows, () if path[-1] else [(len(rows) - 1, 1)])
            if path[-1]:
                yield Step(
                    Message(
                        "viable-prefix.viable",
                        "`{name}` is viable, with the items of the last row.",
                        name=name,
                    ),
                    table,
                )
            else:
                yield Step(_STUCK(name=name, **_stuck(prefix, len(path) - 1)), table)

    def _inline(self, items: list[LRItem]) -> str:
        return write_inline(self.analysis, items)

    def _path(self, prefix: Form) -> list[list[LRItem]]:
        """The valid items of each beginning of `prefix`, up to the first that has none."""
        path = [self.closures.closure([start_item(self.analysis, with_lookahead=self.with_lookaheads)])]
        for symbol in prefix:
            if path[-1]:
                path.append(self.closures.goto(path[-1], symbol))
        return path

    def _one_line_each(self, answer: str) -> str:
        """Moves items up to the verdict above them, and spells the empty prefix ε. Line numbers stay."""
        lines, above = normalise(answer).split("\n"), None
        for number, line in enumerate(lines):
            label, colon, reply = line.partition(":")
            if colon and self.alphabet.lookup(label) == EPSILON:
                lines[number] = f"{EPSILON}:{reply}"
            if above is not None and self.rule_reader.head_at(line.lstrip(" \t-*•[("), 0):
                lines[above], lines[number] = f"{lines[above].rstrip(' ;')}; {line.lstrip(' -*•')}", ""
                if len(lines[above]) > 2 * MAX_LINE_LENGTH:
                    raise input_error(
                        "viable-prefix.items-too-long",
                        "The items are over the limit of {limit:,} characters.",
                        limit=MAX_LINE_LENGTH,
                        line=above + 1,
                    )
            elif line.strip():
                above = number
        return "\n".join(lines)

    def _read(self, name: str, reply: Reply | None) -> _Answer:
        nothing = WrittenItems({}, {})
        if reply is None or not (text := reply.text.lstrip("; ")):
            return _Answer(None, nothing)
        verdict = _VERDICT.match(text)
        if verdict and not (verdict["yes"] and self.asks_for_items):
            return _Answer(bool(verdict["yes"]), nothing)
        with reading(line=reply.line, place=Place(name, EVIDENCE if verdict else "")):
            if verdict:
                return _Answer(True, self.item_reader.read(text[verdict.end() :]))
            if not self.asks_for_items or not any(self.rule_reader.find_heads(text)):
                raise input_error("viable-prefix.verdict-first", "Say yes or no first.")
            return _Answer(True, self.item_reader.read(text))

    def _grade_prefix(
        self, name: str, facts: dict[str, Any], answer: _Answer, own: list[LRItem] | None
    ) -> Outcome:
        valid = items_from_json(facts["items"])
        verdict, evidence = Place(name), Place(name, EVIDENCE)
        items = SetComparison(answer.written, valid if self.asks_for_items else [], own)
        total = 1 + items.total
        is_right = answer.is_viable == bool(valid)
        witness = {"item": self._inline(valid[:1])} if valid else _stuck(self.prefixes[name], facts["read"])
        if not is_right and (own is None or answer.is_viable != bool(own)):
            code = "no-verdict" if answer.is_viable is None else "is-viable" if valid else "not-viable"
            return Outcome(0, total, [Finding(code, verdict, witness)], [], "")
        right, carried = ([verdict], []) if is_right else ([], [verdict])
        findings: list[Finding] = []
        if items.lost and not valid:
            findings = [Finding("not-viable", evidence, witness)]
        elif items.lost and answer.written.is_blank:
            findings = [Finding("no-items", evidence, witness)]
        elif items.lost:
            findings = list(self._item_findings(evidence, valid, answer.written, items))
        elif answer.written.items:
            (carried if items.is_carried else right).append(evidence)
        return Outcome(total - items.lost, total, findings, right, "", carried=carried)

    def _item_findings(
        self, place: Place, valid: list[LRItem], written: WrittenItems, comparison: SetComparison
    ) -> Iterator[Finding]:
        kernel = kernel_of(valid)
        mistake, explained = comparison.misconception(mistaken_closures(self.analysis, kernel))
        if mistake:
            yield Finding(f"misconception-{mistake}", place)
        yield from (Finding("not-an-item", place, {"item": text}) for text in written.foreign)
        right_set = RightSet(self.analysis, kernel)
        for (code, params), _ in right_set.reasons(comparison.faults - explained, written.items):
            yield Finding(code, place, params)


def _stuck(prefix: Form, read: int) -> dict[str, str]:
    return {"read": write_symbols(prefix[: read - 1]), "symbol": prefix[read - 1]}


def _walk(automaton: OwnAutomaton, prefix: Form) -> list[LRItem] | None:
    """The items that `prefix` reaches in the student's automaton. None if it has a gap on the way."""
    if 0 not in automaton.label_of:
        return None
    state = automaton.labels.index(automaton.label_of[0])
    for symbol in prefix:
        if symbol not in automaton.transitions[state]:
            return [] if automaton.items[state] else None
        state = automaton.transitions[state][symbol]
    return spread(automaton.items[state]) or None


KIND = ViablePrefix
