"""What `first` and `follow` share: a set for each subject, each member being a unit."""

from abc import abstractmethod
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from functools import cached_property
from typing import ClassVar

from grader.engine.limits import LimitExceeded
from grader.engine.lookahead.lookaheads import Budget, Lookahead, LookaheadSets
from grader.framework.findings import Finding, Outcome
from grader.framework.own_work import Earlier
from grader.framework.protocol import Reference
from grader.framework.simulation import SimulatedStudent
from grader.framework.widgets import Label, Sets, TextBox, Widget
from grader.kinds.top_down.shared.heat_map import SetsReference
from grader.kinds.top_down.shared.inherited_faults import Unit, inherited_faults
from grader.kinds.top_down.shared.lookahead_kind import LookaheadKind
from grader.kinds.top_down.shared.misconceptions import (
    EPSILON_FOR_END,
    name_misconceptions,
    results_of_mistakes,
)
from grader.kinds.top_down.shared.own_sets import with_own_first
from grader.messages import Message, sentences
from grader.notation.answers.lookahead_strings import subscripted
from grader.notation.answers.sets import read_set_lines
from grader.notation.errors import Place, reading
from grader.notation.tables.labelled import Reply
from grader.notation.text import EPSILON

SetsBySubject = Mapping[str, Collection[Lookahead]]
Members = dict[Unit, bool]  # the filled units

_COMMAS = Message("sets.help-commas", "Separate the members by commas.")
_COMMAS_OR_SPACES = Message("sets.help-commas-or-spaces", "Separate the members by commas or spaces.")
_QUOTE_COMMA = Message("sets.help-quote-comma", "Write the comma itself as `','`.")


def set_topics(function: str) -> dict[str, Message]:
    return {
        "missing-": Message("topic.set-missing", "A terminal is missing from {function}", function=function),
        "missing-epsilon": Message(
            "topic.set-missing-epsilon",
            "ε is missing from {function} of a nullable symbol",
            function=function,
        ),
        "missing-end": Message(
            "topic.set-missing-end", "The end marker is missing from {function}", function=function
        ),
        "extra-": Message("topic.set-extra", "A terminal too many in {function}", function=function),
        "extra-epsilon": Message(
            "topic.set-extra-epsilon", "ε does not belong in {function}", function=function
        ),
        "extra-end": Message(
            "topic.set-extra-end", "The end marker does not belong in {function}", function=function
        ),
        "extra-nonterminal": Message(
            "topic.set-extra-nonterminal", "A nonterminal stands in {function}", function=function
        ),
        "extra-too-long": Message(
            "topic.set-extra-too-long",
            "A member of {function} is longer than the lookahead",
            function=function,
        ),
    }


class SymbolSets(LookaheadKind):
    function: ClassVar[str]
    reaches_end: ClassVar[bool]  # whether a short member stands for the end of the input

    @abstractmethod
    def construct(self, sets: LookaheadSets) -> SetsBySubject:
        """The sets that the part asks for, built from the right FIRST and FOLLOW or from someone else's."""

    @abstractmethod
    def why_missing(self, subject: str, member: Lookahead) -> tuple[str, dict[str, str]]:
        """The code and the parameters of the finding for a member that the answer lacks."""

    @abstractmethod
    def why_extra(self, subject: str, member: Lookahead) -> str:
        """The code of the finding for a member of up to k terminals that does not belong."""

    @abstractmethod
    def equation(self, nonterminal: str, sets: SetsBySubject, budget: Budget) -> Iterable[Lookahead]:
        """What the rules put in one set, given all the sets that the part asks for."""

    @abstractmethod
    def is_usable(self, member: Lookahead) -> bool:
        """Whether a string has the shape of a member, so that other work can build on it."""

    @abstractmethod
    def own_work(self, sets: Mapping[str, frozenset[Lookahead]]) -> object: ...

    @property
    def sets_build_on_each_other(self) -> bool:
        return True

    @property
    def subjects(self) -> Collection[str]:
        return self.analysis.grammar.nonterminals

    @property
    def name(self) -> str:
        return subscripted(self.function, self.k)

    @property
    def question(self) -> Message:
        return Message("sets.question", "Give {name} of each nonterminal.", name=self.name)

    @property
    def widget(self) -> Sets:
        labels = tuple(Label(subject, self.place_name(Place(subject))) for subject in self.subjects)
        advice = sentences(
            _COMMAS_OR_SPACES if self.k == 1 else _COMMAS,
            _QUOTE_COMMA if "," in self.alphabet.terminals else None,
            self.end_help if self.k > 1 and self.reaches_end else None,
        )
        return Sets(labels, help=advice, keys=(EPSILON,))

    @property
    def own_grammar_widget(self) -> Widget:
        members = ", ".join(" ".join(letters[: self.k]) for letters in ("abc", "bcd"))
        example = Message(
            "sets.help-own-grammar",
            "Write a line for each nonterminal, as in `{line}`.",
            line=f"{self.name}(A) = {{ {members} }}",
        )
        return TextBox(help=sentences(example, self.widget.help), keys=self.widget.keys)

    def place_name(self, place: Place) -> str:
        return f"{self.name}({place.row})"

    def example_place(self, params: Mapping[str, str]) -> str:
        return self.place_name(Place(params["nonterminal"]))

    def reference(self) -> Reference:
        sets = self.construct(self.sets)
        return {"sets": {name: list(map(list, self.sets.ordered(sets[name]))) for name in self.subjects}}

    def solution(self, reference: Reference) -> str:
        return self.widget.to_text(
            [[self.notation.write_set(each)] for each in self._sets_in(reference).values()]
        )

    def grade(self, reference: Reference, answer: str, earlier: Earlier) -> Outcome:
        written = self._read(answer)
        if not written:
            return self.unanswered(reference)
        right_sets = self._sets_in(reference)
        unmarked = self._unmarked(written, right_sets)
        meant = {
            subject: [self._marked(member) if (subject, member) in unmarked else member for member in members]
            for subject, members in written.items()
        }
        is_other_convention = (self.analysis.grammar.start, ()) in unmarked and not any(
            self.alphabet.end in member for _, member in _members(written)
        )
        given, expected = _members(meant if is_other_convention else written), _members(right_sets)
        # A member without its end marker is one wrong member, and not a missing one too.
        replaced = {(subject, self._marked(member)) for subject, member in unmarked} - given.keys()
        units = [unit for unit in {**expected, **given} if unit not in replaced]
        order = {subject: position for position, subject in enumerate(self.subjects)}
        differing = [unit for unit in units if given.get(unit) != expected.get(unit)]
        differing.sort(key=lambda unit: order[unit[0]])
        own = self._following(earlier)
        faults = [unit for unit in differing if not any(given.get(unit) == each.get(unit) for each in own)]
        inherited: set[Unit] = set()
        if len(faults) > 1 and self.sets_build_on_each_other:
            inherited = inherited_faults(faults, meant, right_sets, self.equation, self.is_usable)
        charged = [unit for unit in faults if unit not in inherited]
        findings = self._findings(faults, inherited, given, expected, written)
        wrong = dict.fromkeys(Place(subject) for subject, _ in charged)
        if is_other_convention:
            findings.insert(0, Finding(EPSILON_FOR_END, Place(), {"end": self.alphabet.end}))
            wrong |= dict.fromkeys(Place(subject) for subject, _ in unmarked)
        inexact = dict.fromkeys(Place(subject) for subject, _ in differing) | wrong
        # Spreading a member that does not belong earns nothing.
        total = len(units) - len(inherited - expected.keys())
        # A set that was left blank is not the student's own, so leaving it out excuses nothing later.
        own_sets = {**right_sets, **meant}
        return Outcome(
            total - len(charged) - is_other_convention,
            total,
            findings,
            [place for place in map(Place, self.subjects) if place not in inexact],
            self.solution(reference),
            wrong=list(wrong),
            carried=[place for place in inexact if place not in wrong],
            work=self.own_work(
                {name: frozenset(filter(self.is_usable, own_sets[name])) for name in own_sets}
            ),
        )

    def _unmarked(self, written: SetsBySubject, right_sets: SetsBySubject) -> dict[Unit, bool]:
        """The members, such as ε, that stand in place of one with the end marker."""
        missing = _members(right_sets).keys() - _members(written) if self.reaches_end else set()
        return {
            (name, each): True for name, each in _members(written) if (name, self._marked(each)) in missing
        }

    def _marked(self, member: Lookahead) -> Lookahead:
        return (*member, self.alphabet.end)

    def _findings(
        self,
        faults: list[Unit],
        inherited: set[Unit],
        given: Members,
        expected: Members,
        written: SetsBySubject,
    ) -> list[Finding]:
        """An inherited fault is evidence of a misconception, but gets no finding of its own."""
        by_unit = {
            unit: [self._finding(*unit, is_missing=unit in expected)]
            for unit in sorted(faults, key=inherited.__contains__)
        }
        findings = name_misconceptions(
            by_unit,
            given,
            expected,
            self.suspects(given, expected) if len(faults) > 1 else (),
            lambda unit: unit[0] in written,
            self.example_place,
        )
        silent = {id(by_unit[unit][0]) for unit in inherited}
        return [finding for finding in findings if id(finding) not in silent]

    def read_lines(self, answer: str) -> dict[str, Reply]:
        return read_set_lines(answer, self.function, self.k, self.subjects, self.alphabet)

    def suspects(self, given: Members, expected: Members) -> Iterable[tuple[str, Members]]:
        return self._mistaken

    @cached_property
    def _mistaken(self) -> list[tuple[str, Members]]:
        return results_of_mistakes(self.sets, lambda sets: _members(self.construct(sets)))

    def _following(self, earlier: Earlier) -> list[Members]:
        with suppress(LimitExceeded):
            return [_members(self.construct(sets)) for sets in with_own_first(self.sets, earlier)]
        return []

    def _sets_in(self, reference: Reference) -> dict[str, list[Lookahead]]:
        return {subject: list(map(tuple, reference["sets"][subject])) for subject in self.subjects}

    def _read(self, answer: str) -> dict[str, list[Lookahead]]:
        sets = {}
        for subject, (text, line) in self.read_lines(answer).items():
            with reading(line=line, place=Place(subject)):
                sets[subject] = self.sets.ordered(self.notation.read_set(text, reaches_end=self.reaches_end))
        return sets

    def _finding(self, subject: str, member: Lookahead, *, is_missing: bool) -> Finding:
        params = {"nonterminal": subject, "member": self.notation.write(member)}
        if is_missing:
            code, witness = self.why_missing(subject, member)
            return Finding(code, Place(subject), params | witness)
        if not self.alphabet.terminals.issuperset(member):
            return Finding("extra-nonterminal", Place(subject), params)
        if len(member) > self.k:
            return Finding("extra-too-long", Place(subject), params | {"k": str(self.k)})
        return Finding(self.why_extra(subject, member), Place(subject), params)

    def reference_table(self, reference: Reference) -> SetsReference:
        sets = {name: self.notation.write_set(map(tuple, reference["sets"][name])) for name in self.subjects}
        return SetsReference(self.name, sets)

    def simulated_answer(self, reference: Reference, student: SimulatedStudent) -> str:
        """A slip forgets a set's last member, which is often ε or the end marker."""
        sets = self.construct(self.believed_sets(student))
        rows = [[self.notation.write_set(sets[subject])] for subject in self.subjects]
        while student.slips():
            if ", " in (row := student.chance.choice(rows))[0]:
                row[0] = f"{row[0].rpartition(', ')[0]} }}"
        return self.widget.to_text(rows)


def _members(sets: SetsBySubject) -> Members:
    return {(subject, member): True for subject, members in sets.items() for member in members}
