"""What `conflicts` and `resolve` share: a row for each conflict, with its place and a verdict on it."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import ClassVar, Generic

from grader.engine.bottom_up.automaton import Method
from grader.engine.bottom_up.lr_table import Action
from grader.engine.conflicts.conflicts import Conflict, conflicts_in
from grader.framework.findings import Finding, Outcome, Wording
from grader.framework.own_work import Earlier
from grader.framework.protocol import GrammarKind, Reference
from grader.framework.variation import Variation
from grader.framework.widgets import Label, Steps
from grader.kinds.lr_tables.shared.claims import Atlas, Claim, Verdict
from grader.kinds.lr_tables.shared.conflict_map import Site, by_site
from grader.kinds.lr_tables.shared.conflict_words import ConflictWords
from grader.kinds.lr_tables.shared.scoresheet import LOOKAHEAD, STATE, OwnConflicts, Scoresheet
from grader.messages import Template
from grader.notation.answers.conflicts import (
    read_conflict_lookaheads,
    read_state_name,
    says_none,
    write_prefix,
)
from grader.notation.errors import InputError, Place, reading
from grader.notation.limits import TooLargeForExercise
from grader.notation.printing import CLASS_NAMES, write_symbols
from grader.notation.tables.steps import StepRow, read_steps
from grader.notation.text import EPSILON

MAX_STATES = 1_000
MAX_CONFLICTS = 200
MAX_CLAIMS = 1_000

WORDING = {
    "missing-conflict": Wording(
        "A conflict is missing. In each state with a complete item, look for a second action beside it.",
        "A conflict is missing. The state for the prefix `{prefix}` has one on `{symbol}`: `{items}`.",
    ),
    "no-conflict": Wording(
        "This state has no conflict on `{symbol}`.",
        "This state has no conflict on `{symbol}`. All that its cell says is `{entry}`.",
    ),
    "state-without-conflict": Wording("This state has no conflict: it never has two actions to choose from."),
    "not-viable": Wording("`{prefix}` is no viable prefix: it leads to no state."),
    "items-of-no-state": Wording("No state of the {method} automaton has all of these items."),
    "vague-state": Wording("Several states have this. Give the two items that clash, or a prefix."),
    "no-such-state": Wording(
        "No state of the {method} automaton has the number {label} in your earlier part."
    ),
}


class ConflictList(GrammarKind, Generic[Verdict]):
    verdict_column: ClassVar[Label]
    verdict_help: ClassVar[str]
    place_units: ClassVar[int]  # what naming the place earns; the verdict is one unit
    method: Method

    @abstractmethod
    def read_verdict(self, text: str) -> frozenset[Verdict]:
        """Empty for a blank."""

    @abstractmethod
    def write_verdict(self, conflict: Conflict) -> str: ...

    @abstractmethod
    def is_right(self, verdict: frozenset[Verdict], conflict: Conflict) -> bool: ...

    @abstractmethod
    def why_wrong(self, verdict: frozenset[Verdict], conflict: Conflict) -> tuple[str, dict[str, str]]:
        """A finding's code and parameters."""

    @abstractmethod
    def with_misconception(
        self, outcome: Outcome, claims: Sequence[Claim[Verdict]], atlas: Atlas
    ) -> Outcome: ...

    def repeats_own_cell(self, verdict: frozenset[Verdict], conflict: Conflict, atlas: Atlas) -> bool:
        """Whether the verdict is what the student's table has left in that cell."""
        return False

    @property
    def is_bottom_up(self) -> bool:
        return True

    @property
    def widget(self) -> Steps:
        lookahead = "The lookahead may stay blank. " if self.method == "lr0" else ""
        return Steps(
            (Label(STATE, "State"), Label(LOOKAHEAD, "Lookahead"), self.verdict_column),
            help="Name a state by a prefix that reaches it (`a B`), by the items that clash "
            "(`A → a •; B → a • b`), or by its number in an earlier part of yours. "
            f"{lookahead}{self.verdict_help} If there is no conflict, write `none` in the first field.",
            keys=(EPSILON, "→", "•"),
        )

    def place_name(self, place: Place) -> str:
        return f"Row {place.row}, {place.column}" if place.column else f"Row {place.row}"

    def reference(self) -> Reference:
        table = self.analysis.unsettled_table(self.method)
        if len(table) > MAX_STATES:
            raise TooLargeForExercise(
                Template(
                    "limit.states-exercise-conflicts",
                    "The work that this takes is over the limit of {limit:,} states in an exercise on conflicts.",
                ),
                MAX_STATES,
            )
        conflicts = by_site(conflicts_in([table.row(state) for state in range(len(table))]), self.method)
        if len(conflicts) > MAX_CONFLICTS:
            raise TooLargeForExercise(
                Template(
                    "limit.conflicts-exercise",
                    "The work that this takes is over the limit of {limit:,} conflicts in an exercise.",
                ),
                MAX_CONFLICTS,
            )
        return {
            "conflicts": [
                [state, terminal, [list(action) for action in actions]]
                for state, terminal, actions in conflicts.values()
            ]
        }

    def solution(self, reference: Reference) -> str:
        rows = [
            [
                write_prefix(self.words.prefix(state), self.alphabet),
                "" if self.method == "lr0" else terminal,
                self.write_verdict(Conflict(state, terminal, [Action(*action) for action in actions])),
            ]
            for state, terminal, actions in reference["conflicts"]
        ]
        return self.widget.to_text(rows or [["none", "", ""]])

    @cached_property
    def words(self) -> ConflictWords:
        return ConflictWords(self.analysis, self.method)

    def grade(self, reference: Reference, answer: str, earlier: Earlier) -> Outcome:
        rows = self._rows(answer)
        if not rows:
            return self.unanswered(reference)
        atlas, sheet = Atlas(self.analysis, self.method, earlier), Scoresheet()
        claims = self._read_claims(rows, atlas)
        listed = earlier.to_follow(OwnConflicts, lambda work: work.method == self.method)
        listed = listed or OwnConflicts(self.method)
        overlooked = []
        for site, conflict in atlas.right.conflicts.items():
            if naming := [claim for claim in claims if site in claim.sites]:
                self._mark_found(naming, conflict, atlas, sheet)
                continue
            overlooked.append(site)
            if atlas.own_table_lacks(site) or site in listed.overlooked:
                sheet.carry(self.place_units + 1, [])
            else:
                sheet.lose(
                    self.place_units + 1, Finding("missing-conflict", Place(), self.words.about(conflict))
                )
        imagined: dict[object, list[Claim[Verdict]]] = {}
        for claim in claims:
            if not claim.sites:
                imagined.setdefault(claim.place, []).append(claim)
        for place, alike in imagined.items():
            self._mark_imagined(alike, atlas, sheet, was_listed=place in listed.imagined)
        if not claims:
            sheet.mark_none(rows[0].place(STATE))
        outcome = self.with_misconception(sheet.outcome(self.solution(reference)), claims, atlas)
        return outcome._replace(work=OwnConflicts(self.method, overlooked, list(imagined)))

    def _rows(self, answer: str) -> list[StepRow]:
        """An LR(0) answer may have no lookahead column at all."""
        headings = dict(self.widget.headings)
        rows = read_steps(answer, headings)
        last = self.verdict_column.key
        if self.method == "lr0" and not any(row.fields[LOOKAHEAD] or row.fields[last] for row in rows):
            del headings[LOOKAHEAD]
            with suppress(InputError):
                short = read_steps(answer, headings)
                if all(self.read_verdict(row.fields[last]) for row in short):
                    return [row._replace(fields={LOOKAHEAD: ""} | row.fields) for row in short]
        return rows

    def _read_claims(self, rows: Sequence[StepRow], atlas: Atlas) -> list[Claim[Verdict]]:
        claims: list[Claim[Verdict]] = []
        for row in rows:
            with reading(line=row.line, place=row.place(STATE)):
                if not all(says_none(text) for text in row.fields.values() if text):
                    claims += self._read_row(self._with_three_fields(row), atlas)
                elif len(rows) > 1:
                    raise InputError("This row says that there is no conflict. Delete it, or the other rows.")
                if len(claims) > MAX_CLAIMS:
                    raise InputError(f"The answer is over the limit of {MAX_CLAIMS:,} conflicts.")
        return claims

    def _with_three_fields(self, row: StepRow) -> StepRow:
        """An LR(0) row may skip the lookahead, as in T,s/r."""
        second, last = row.fields[LOOKAHEAD], self.verdict_column.key
        if self.method == "lr0" and not row.fields[last]:
            try:
                read_conflict_lookaheads(second, self.alphabet)
            except InputError:
                with suppress(InputError):
                    self.read_verdict(second)
                    return row._replace(fields=row.fields | {LOOKAHEAD: "", last: second})
        return row

    def _read_row(self, row: StepRow, atlas: Atlas) -> Iterator[Claim[Verdict]]:
        name = read_state_name(row.fields[STATE], self.alphabet, self.rule_reader)
        if name.prefix is None and name.label is not None and not atlas.has_numbers:
            raise InputError(
                "No earlier answer of yours numbers these states. Name this one by a prefix or by its items."
            )
        with reading(place=row.place(LOOKAHEAD)):
            terminals = read_conflict_lookaheads(row.fields[LOOKAHEAD], self.alphabet)
            if not terminals and self.method != "lr0":
                raise InputError("Name the lookahead on which the actions clash.")
        with reading(place=row.place(self.verdict_column.key)):
            verdict = self.read_verdict(row.fields[self.verdict_column.key])
        for terminal in terminals or (None,):
            yield atlas.claim(str(row.number), name, terminal, verdict)

    def _mark_found(
        self, claims: list[Claim[Verdict]], conflict: Conflict, atlas: Atlas, sheet: Scoresheet
    ) -> None:
        sheet.earn(self.place_units, _fields(claims, STATE, LOOKAHEAD))
        if not self.is_right(_joint_verdict(claims), conflict):
            # Items that clash in several states yield to a row that is about fewer.
            fewest = min(len(claim.sites) for claim in claims)
            claims = [claim for claim in claims if len(claim.sites) == fewest]
        verdict, fields = _joint_verdict(claims), _fields(claims, self.verdict_column.key)
        if self.is_right(verdict, conflict):
            sheet.earn(1, fields)
        elif self._follows(claims, atlas) or self.repeats_own_cell(verdict, conflict, atlas):
            sheet.carry(1, fields)
        else:
            code, params = self.why_wrong(verdict, conflict)
            sheet.lose(1, Finding(code, fields[0], {**self.words.about(conflict), **params}), fields[1:])

    def _mark_imagined(
        self, claims: list[Claim[Verdict]], atlas: Atlas, sheet: Scoresheet, *, was_listed: bool
    ) -> None:
        units = self.place_units + 1
        if was_listed or self._follows(claims, atlas):
            sheet.carry(units, _fields(claims, STATE, LOOKAHEAD, self.verdict_column.key))
        else:
            finding = self._why_no_conflict(claims[0], atlas)
            sheet.lose(units, finding, _fields(claims[1:], finding.place.column))

    def _follows(self, claims: list[Claim[Verdict]], atlas: Atlas) -> bool:
        def fits(site: Site) -> bool:
            return atlas.own is not None and self.is_right(_joint_verdict(claims), atlas.own.conflicts[site])

        return atlas.own_table_shows(claims[0], fits)

    def _why_no_conflict(self, claim: Claim[Verdict], atlas: Atlas) -> Finding:
        name, place, method = claim.name, Place(claim.row, STATE), CLASS_NAMES[self.method]
        if claim.is_vague:
            return Finding("vague-state", place)
        if claim.states and claim.terminal is None:
            return Finding("state-without-conflict", place)
        if claim.states and claim.terminal is not None:
            actions = atlas.right.rows[claim.states[0]].get(claim.terminal)
            params = {"symbol": claim.terminal, "entry": self.words.action(actions[0] if actions else None)}
            return Finding("no-conflict", Place(claim.row, LOOKAHEAD), params)
        if name.prefix is not None:
            return Finding("not-viable", place, {"prefix": write_symbols(name.prefix)})
        if name.label is not None:
            return Finding("no-such-state", place, {"label": name.label, "method": method})
        return Finding("items-of-no-state", place, {"method": method})

    @property
    def variation(self) -> Variation:
        return Variation(kept_classes=[self.method])


def _joint_verdict(claims: Sequence[Claim[Verdict]]) -> frozenset[Verdict]:
    return frozenset(part for claim in claims for part in claim.verdict)


def _fields(claims: Sequence[Claim[Verdict]], *columns: str) -> list[Place]:
    return [Place(claim.row, column) for claim in claims for column in columns]
