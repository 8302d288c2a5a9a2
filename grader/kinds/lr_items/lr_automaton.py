"""The canonical collection and its transitions, in any numbering. Each item and each transition is a unit."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from grader.engine.analysis import Analysis
from grader.engine.bottom_up.automaton import METHODS
from grader.engine.grammars.grammar import Symbol
from grader.engine.item_sets.closures import (
    Closures,
    LRItem,
    States,
    gathered,
    possible_mistakes,
    spread,
    start_item,
)
from grader.engine.item_sets.item_sets import item_sets
from grader.framework.automaton_picture import automaton_graph
from grader.framework.findings import Finding, Outcome
from grader.framework.options import Option, method_option
from grader.framework.own_work import Earlier, OwnAutomaton
from grader.framework.protocol import Reference
from grader.framework.topics import DUPLICATE_STATE, EXTRA_STATE, MISSING_STATE
from grader.framework.widgets import Label, Steps
from grader.framework.worked import Step, Table, say
from grader.kinds.lr_items.shared.automata import AutomatonComparison, Drawn, Fault, kernel_of
from grader.kinds.lr_items.shared.automaton_findings import WORDING, FaultFindings
from grader.kinds.lr_items.shared.base import TOO_MANY_STATES, ItemKind, restored, stored
from grader.kinds.lr_items.shared.consequences import consequences
from grader.kinds.lr_items.shared.reasons import write_inline
from grader.kinds.lr_items.shared.state_rows import MAX_STATES, StateRows
from grader.messages import Message, Template
from grader.notation.answers.item_lists import EMPTY_SET
from grader.notation.answers.transitions import ITEMS, STATE, TRANSITIONS, write_transitions
from grader.notation.errors import Place
from grader.notation.fields import Fields
from grader.notation.limits import TooLargeForExercise
from grader.notation.printing import write_symbols
from grader.notation.tables.steps import MAX_FIELD_LENGTH
from grader.notation.text import EPSILON

MAX_STATES_WORKED = 60


class LRAutomaton(StateRows):
    title = Message("lr-automaton.title", "LR automaton")
    summary = Message("lr-automaton.summary", "give the states and transitions")
    position = 3
    options = (
        method_option("lr0", "lalr1", "lr1", default="lr0"),
        Option("kernels", Message("lr-automaton.option-kernels", "Kernel items only"), control="flag"),
    )
    topics = {
        **ItemKind.topics,
        "misconception-merged": Message("topic.merged", "Merging LR(1) states that have the same core"),
        "misconception-not-merged": Message("topic.not-merged", "Not merging equal cores in LALR(1)"),
        "missing-state": MISSING_STATE,
        "extra-state": EXTRA_STATE,
        "duplicate-state": DUPLICATE_STATE,
        "wrong-target": Message("topic.lr-automaton-wrong-target", "A transition leads to the wrong state"),
    }
    wording = WORDING

    def __init__(self, analysis: Analysis, options: Fields) -> None:
        super().__init__(analysis, options)
        method = options.choice("method", METHODS, "lr0")
        self.method = "lr0" if method == "slr1" else method
        self.kernels_only = options.flag("kernels")

    @property
    def question(self) -> str:
        items = "kernel items" if self.kernels_only else "items, closure included,"
        return (
            f"Build the {self.method_name} automaton, numbering the states as you like. "
            f"Give each state's {items} and its transitions."
        )

    @property
    def convention_notes(self) -> Sequence[str]:
        optional = f"You may give the empty item set a row, with {EMPTY_SET} as its items, or leave it out."
        return (optional,) if self.analysis.convention.empty_state else ()

    @property
    def widget(self) -> Steps:
        return Steps(
            tuple(Label(key, key) for key in (STATE, ITEMS, TRANSITIONS)),
            tall=(ITEMS,),
            help=f"Write one item on each line, as in {self.item_example}, and transitions as `a → 3, B → 4`.",
            keys=("→", "•", EPSILON, EMPTY_SET),
        )

    def reference(self) -> Reference:
        automaton = self.analysis.unsettled_table(self.method).automaton
        if len(automaton.kernels) > MAX_STATES:
            raise TooLargeForExercise(TOO_MANY_STATES, MAX_STATES)
        states = [spread(items) for items in item_sets(self.analysis, self.method)]
        if any(len(self.listing(self._asked(items))) > MAX_FIELD_LENGTH for items in states):
            raise TooLargeForExercise(
                Template(
                    "limit.characters-state-items",
                    "The work that this takes is over the limit of {limit:,} characters in a state's items.",
                ),
                MAX_FIELD_LENGTH,
            )
        return {
            "items": [stored(items) for items in states],
            "transitions": [[list(move) for move in moves.items()] for moves in automaton.transitions],
            "prefixes": [write_symbols(prefix) for prefix in automaton.viable_prefixes()],
        }

    def solution(self, reference: Reference) -> str:
        return self._write(self._expected(reference), {}, [])

    def grade(self, reference: Reference, answer: str, earlier: Earlier) -> Outcome:
        drawn = Drawn(self.rows(answer, self.widget), self.analysis, kernels_only=self.kernels_only)
        if not any(row.transitions or not row.written.is_blank for row in drawn.rows):
            return self.unanswered(reference)
        comparison = AutomatonComparison(drawn, self._expected(reference))
        reporter = FaultFindings(self.analysis, comparison, reference["prefixes"])
        carried = consequences(
            comparison, self.closures, merges=self.method == "lalr1", kernels_only=self.kernels_only
        )
        charged = [fault for fault in comparison.faults if fault not in carried]
        code, explained = self._misconception(comparison)
        explained = [fault for fault in explained if fault not in carried]
        unwanted = [] if self.analysis.convention.empty_state else drawn.empty_rows
        findings = [
            *([Finding(code, Place())] if explained else []),
            *reporter.findings([fault for fault in charged if fault not in explained]),
            *(Finding("empty-state", row.place(STATE)) for row in unwanted),
        ]
        faulty = dict.fromkeys(map(reporter.place, comparison.faults))
        wrong = {Place(), *map(reporter.place, charged)}
        right = [
            row.place(column)
            for row in map(drawn.rows.__getitem__, comparison.row_of.values())
            for column, filled in ((ITEMS, row.written.items), (TRANSITIONS, row.transitions))
            if filled and row.place(column) not in faulty
        ]
        label_of = {state: drawn.rows[row].label for state, row in comparison.row_of.items()}
        return Outcome(
            comparison.agreed + sum(comparison.faults[fault] for fault in carried),
            comparison.agreed + comparison.lost + len(unwanted),
            findings,
            right,
            self._write(comparison.expected, label_of, drawn.position),
            wrong=list(dict.fromkeys(filter(any, map(reporter.place, explained)))),
            carried=[place for place in faulty if place not in wrong],
            work=self._own_automaton(comparison, label_of),
        )

    def worked(self, reference: Reference) -> Iterator[Step]:
        first, states = self.analysis.convention.first_state, self._states(reference)
        start = kernel_of(states.items[0])
        yield say("State {first} is the closure of `{item}`.", first=first, item=self.listing(start))
        yield from self.closure_steps(start)
        yield say(
            "For each symbol after a dot, move the dots over it to get a kernel. "
            + (
                "Kernels with the same core are one state, which joins their lookaheads and passes them on. "
                "The lookaheads shown are those that it ends up with."
                if self.method == "lalr1"
                else "A kernel that has not been seen before is a new state, which is closed in turn."
            )
        )
        known = 1
        for state, (items, transitions) in enumerate(list(zip(*states, strict=True))[:MAX_STATES_WORKED]):
            if state:
                prefix = reference["prefixes"][state]
                text = "State {state}, reached by `{prefix}`, is the closure of its kernel."
                text += "" if transitions else " No symbol stands after a dot, so it has no transitions."
                yield say(text, self.listing(items), state=state + first, prefix=prefix)
            moves = self.closures.moves(items)
            rows = [
                (
                    symbol,
                    write_inline(self.analysis, moves[symbol]),
                    f"{to + first}{' (new)' * (to >= known)}",
                )
                for symbol, to in transitions.items()
            ]
            known = max(known, max(transitions.values(), default=0) + 1)
            if rows:
                table = Table(("symbol", "kernel", "state"), rows)
                yield say("The transitions of state {state}:", table, state=state + first)
        graph = automaton_graph(self.analysis, self.method)
        text = "Going on until no new kernel appears gives {count} states"
        text += ", and the empty set as one more." if self.analysis.convention.empty_state else "."
        if any(node.highlighted for node in graph.nodes):
            text += " The items marked `!` are in a conflict."
        yield say(text, graph, count=len(states.items))

    def _asked(self, items: list[LRItem]) -> list[LRItem]:
        return kernel_of(items) if self.kernels_only else items

    def _as_asked(self, states: States) -> States:
        return states._replace(items=[self._asked(items) for items in states.items])

    def _states(self, reference: Reference) -> States:
        return States(list(map(restored, reference["items"])), list(map(dict, reference["transitions"])))

    def _expected(self, reference: Reference) -> States:
        return self._as_asked(self._states(reference))

    def _write(self, states: States, label_of: Mapping[int, str], used: Collection[str]) -> str:
        padded = States([*states.items, []], [*states.transitions, {}])  # the empty set comes last
        labels = self.labels(len(states.items) + self.analysis.convention.empty_state, label_of, used)
        return self.widget.to_text(
            [
                [
                    label,
                    self.listing(padded.items[state]),
                    write_transitions(
                        (symbol, labels[to]) for symbol, to in padded.transitions[state].items()
                    ),
                ]
                for state, label in labels.items()
            ]
        )

    @cached_property
    def _mistaken(self) -> dict[str, States]:
        """The automaton that each misconception leads to."""
        start = start_item(self.analysis, with_lookahead=self.with_lookaheads)
        merges = self.method == "lalr1"
        built: dict[str, States | None] = {
            mistake: Closures(self.analysis, mistake).collection(start, MAX_STATES, merges=merges)
            for mistake in possible_mistakes(with_lookaheads=self.with_lookaheads)
            if mistake != "no-closure"  # that leaves two states, like an answer that is barely begun
        }
        if self.with_lookaheads:
            other = self.closures.collection(start, MAX_STATES, merges=not merges)
            built["not-merged" if merges else "merged"] = other
            built["no-lookaheads"] = self.closures.collection(LRItem(0, 0), MAX_STATES)
        return {f"misconception-{name}": self._as_asked(states) for name, states in built.items() if states}

    def _misconception(self, comparison: AutomatonComparison) -> tuple[str, list[Fault]]:
        """One that fits the answer and accounts for most of what is lost, and the faults that it explains."""
        if not comparison.lost:
            return "", []
        given = _outlines((row.written.items, dict(row.transitions)) for row in comparison.drawn.rows)

        def distance(states: States) -> int:
            outlines = _outlines(zip(*states, strict=True))
            return (given - outlines).total() + (outlines - given).total()

        # Matching is the slow part, so only the automaton that shares most whole states is tried.
        nearest = min(self._mistaken.items(), key=lambda each: distance(each[1]), default=None)
        if nearest and distance(nearest[1]) < distance(comparison.expected):
            rival = AutomatonComparison(comparison.drawn, nearest[1])
            if 3 * rival.lost < min(comparison.lost, rival.agreed):
                return nearest[0], [fault for fault in comparison.faults if fault not in rival.faults]
        return "", []

    def _own_automaton(self, comparison: AutomatonComparison, label_of: dict[int, str]) -> OwnAutomaton:
        """The start state comes first."""
        drawn, start = comparison.drawn, comparison.row_of.get(0, 0)
        order = sorted(range(len(drawn.rows)), key=lambda row: row != start)
        position = {row: position for position, row in enumerate(order)}
        written = [drawn.rows[row].written.items for row in order]
        return OwnAutomaton(
            self.method,
            [drawn.rows[row].label for row in order],
            [gathered(self.closures.closure(items) if self.kernels_only else items) for items in written],
            [{symbol: position[to[0]] for symbol, to in drawn.targets(row).items()} for row in order],
            label_of,
        )


def _outlines(states: Iterable[tuple[Iterable[LRItem], Iterable[Symbol]]]) -> Counter[object]:
    return Counter((frozenset(items), frozenset(symbols)) for items, symbols in states)


KIND = LRAutomaton
