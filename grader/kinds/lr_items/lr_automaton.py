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
from grader.framework.worked import Step, Table
from grader.kinds.lr_items.shared.automata import AnswerAutomaton, AutomatonComparison, Fault, kernel_of
from grader.kinds.lr_items.shared.automaton_findings import WORDING, FaultFindings
from grader.kinds.lr_items.shared.base import TOO_MANY_STATES, ItemKind, items_from_json, items_to_json
from grader.kinds.lr_items.shared.consequences import consequences
from grader.kinds.lr_items.shared.reasons import write_inline
from grader.kinds.lr_items.shared.state_rows import COLUMNS, MAX_STATES, StateRows
from grader.messages import Message, Template, sentences
from grader.notation.answers.item_lists import EMPTY_SET
from grader.notation.answers.transitions import ITEMS, STATE, TRANSITIONS, write_transitions
from grader.notation.errors import Place
from grader.notation.fields import Fields
from grader.notation.limits import TooLargeForExercise
from grader.notation.printing import write_symbols
from grader.notation.tables.steps import MAX_FIELD_LENGTH
from grader.notation.text import EPSILON

MAX_STATES_WORKED = 60

_MOVE_DOTS = Message(
    "lr-automaton.move-dots", "For each symbol after a dot, move the dots over it to get a kernel."
)
_SAME_CORE = Message(
    "lr-automaton.same-core",
    "Kernels with the same core are one state, which joins their lookaheads and passes them on. "
    "The lookaheads shown are those that it ends up with.",
)
_NEW_KERNEL = Message(
    "lr-automaton.new-kernel",
    "A kernel that has not been seen before is a new state, which is closed in turn.",
)
_REACHED = Template(
    "lr-automaton.reached", "State {state}, reached by `{prefix}`, is the closure of its kernel."
)
_NO_TRANSITIONS = Message(
    "lr-automaton.no-transitions", "No symbol stands after a dot, so it has no transitions."
)
_NEW_STATE = Template("lr-automaton.new-state", "{state} (new)")
_ALL_STATES = Template(
    "lr-automaton.all-states",
    "Going on until no new kernel appears gives {count} state.",
    "Going on until no new kernel appears gives {count} states.",
)
_ALL_STATES_AND_EMPTY = Template(
    "lr-automaton.all-states-and-empty",
    "Going on until no new kernel appears gives {count} state, and the empty set as one more.",
    "Going on until no new kernel appears gives {count} states, and the empty set as one more.",
)
_MARKED = Message("lr-automaton.marked", "The items marked `!` are in a conflict.")
_TRANSITIONS_HEADER = (Message("column.symbol", "symbol"), Message("column.kernel", "kernel"), COLUMNS[STATE])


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
    def question(self) -> Message:
        build = Message(
            "lr-automaton.question",
            "Build the {method} automaton, numbering the states as you like.",
            method=self.method_name,
        )
        if self.kernels_only:
            return sentences(
                build,
                Message("lr-automaton.give-kernels", "Give each state's kernel items and its transitions."),
            )
        return sentences(
            build,
            Message(
                "lr-automaton.give-items", "Give each state's items, closure included, and its transitions."
            ),
        )

    @property
    def convention_notes(self) -> Sequence[Message]:
        optional = Message(
            "lr-automaton.empty-set-optional",
            "You may give the empty item set a row, with {empty} as its items, or leave it out.",
            empty=EMPTY_SET,
        )
        return (optional,) if self.analysis.convention.empty_state else ()

    @property
    def widget(self) -> Steps:
        return Steps(
            tuple(Label.worded(key, name) for key, name in COLUMNS.items()),
            tall=(ITEMS,),
            help=Message(
                "lr-automaton.help",
                "Write one item on each line, as in `{example}`, and transitions as `a → 3, B → 4`.",
                example=self.item_example,
            ),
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
            "items": [items_to_json(items) for items in states],
            "transitions": [[list(move) for move in moves.items()] for moves in automaton.transitions],
            "prefixes": [write_symbols(prefix) for prefix in automaton.viable_prefixes()],
        }

    def solution(self, reference: Reference) -> str:
        return self._write(self._expected(reference), {}, [])

    def grade(self, reference: Reference, answer: str, earlier: Earlier) -> Outcome:
        drawn = AnswerAutomaton(self.rows(answer, self.widget), self.analysis, kernels_only=self.kernels_only)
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
        yield Step(
            Message(
                "lr-automaton.start",
                "State {first} is the closure of `{item}`.",
                first=first,
                item=self.listing(start),
            )
        )
        yield from self.closure_steps(start)
        yield Step(sentences(_MOVE_DOTS, _SAME_CORE if self.method == "lalr1" else _NEW_KERNEL))
        known = 1
        for state, (items, transitions) in enumerate(list(zip(*states, strict=True))[:MAX_STATES_WORKED]):
            if state:
                reached = _REACHED(state=state + first, prefix=reference["prefixes"][state])
                yield Step(sentences(reached, None if transitions else _NO_TRANSITIONS), self.listing(items))
            moves = self.closures.moves(items)
            rows = [
                (
                    symbol,
                    write_inline(self.analysis, moves[symbol]),
                    _NEW_STATE(state=to + first) if to >= known else str(to + first),
                )
                for symbol, to in transitions.items()
            ]
            known = max(known, max(transitions.values(), default=0) + 1)
            if rows:
                table = Table(_TRANSITIONS_HEADER, rows)
                yield Step(
                    Message(
                        "lr-automaton.transitions", "The transitions of state {state}:", state=state + first
                    ),
                    table,
                )
        graph = automaton_graph(self.analysis, self.method)
        total = _ALL_STATES_AND_EMPTY if self.analysis.convention.empty_state else _ALL_STATES
        marked = _MARKED if any(node.highlighted for node in graph.nodes) else None
        yield Step(sentences(total(count=len(states.items)), marked), graph)

    def _asked(self, items: list[LRItem]) -> list[LRItem]:
        return kernel_of(items) if self.kernels_only else items

    def _as_asked(self, states: States) -> States:
        return states._replace(items=[self._asked(items) for items in states.items])

    def _states(self, reference: Reference) -> States:
        return States(
            list(map(items_from_json, reference["items"])), list(map(dict, reference["transitions"]))
        )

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
        """The misconception that fits the answer and accounts for most losses, and the faults that it explains."""
        if not comparison.lost:
            return "", []
        given = _outlines((row.written.items, dict(row.transitions)) for row in comparison.drawn.rows)

        def distance(states: States) -> int:
            outlines = _outlines(zip(*states, strict=True))
            return (given - outlines).total() + (outlines - given).total()

        # Matching is the slow part, so only the automaton that shares most whole states is tried.
        nearest = min(self._mistaken.items(), key=lambda each: distance(each[1]), default=None)
        if nearest and distance(nearest[1]) < distance(comparison.expected):
            mistaken = AutomatonComparison(comparison.drawn, nearest[1])
            if 3 * mistaken.lost < min(comparison.lost, mistaken.agreed):
                return nearest[0], [fault for fault in comparison.faults if fault not in mistaken.faults]
        return "", []

    def _own_automaton(self, comparison: AutomatonComparison, label_of: dict[int, str]) -> OwnAutomaton:
        """The student's automaton as later parts follow it, with the start state first."""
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
