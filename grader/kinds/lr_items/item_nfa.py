"""The NFA of LR(0) items, in any numbering. Each item and each edge is a unit."""

from collections.abc import Collection, Iterator, Mapping
from functools import cached_property

from grader.drawing.graphs import Graph, GraphEdge, Node
from grader.engine.item_sets.closures import LRItem, start_item
from grader.engine.item_sets.item_nfa import item_nfa
from grader.framework.automaton_picture import automaton_graph
from grader.framework.findings import Finding, Outcome, Wording
from grader.framework.own_work import Earlier
from grader.framework.protocol import Reference
from grader.framework.topics import DUPLICATE_STATE, MISSING_STATE
from grader.framework.widgets import Label, Steps
from grader.framework.worked import Step, Table
from grader.kinds.lr_items.shared.base import TOO_MANY_STATES
from grader.kinds.lr_items.shared.nfa_matching import Edges, NFAMatching
from grader.kinds.lr_items.shared.reasons import WORDING
from grader.kinds.lr_items.shared.state_rows import COLUMNS, MAX_STATES, StateRows
from grader.messages import Message, Plural, Template
from grader.notation.answers.transitions import ITEMS, STATE, TRANSITIONS, StateRow, write_transitions
from grader.notation.errors import Place, input_error, reading
from grader.notation.limits import TooLargeForExercise
from grader.notation.text import EPSILON

MAX_SUBSETS_SHOWN = 60

_EDGE_MISSING = Template("item-nfa.edge-missing", "An edge is missing.")
_NO_SUCH_EDGE = Template("item-nfa.no-such-edge", "`{symbol} → {target}` is no edge of this item.")


class ItemNFA(StateRows):
    title = Message("item-nfa.title", "Item NFA")
    summary = Message("item-nfa.summary", "give the items and their edges")
    position = 4
    topics = {"missing-state": MISSING_STATE, "duplicate-state": DUPLICATE_STATE}
    wording = {
        "not-an-item": WORDING["not-an-item"],
        "missing-state": Wording(
            Template("item-nfa.missing-state-hint", "An item has no state."),
            Template("item-nfa.missing-state", "`{item}` has no state."),
        ),
        "duplicate-state": Wording(Template("item-nfa.duplicate-state", "`{item}` has a state already.")),
        "no-item": Wording(Template("item-nfa.no-item", "This state has no item.")),
        "wrong-item": Wording(
            Template(
                "item-nfa.wrong-item-hint", "This is not the item that the edges into this state lead to."
            ),
            Template("item-nfa.wrong-item", "The edges into this state lead to `{item}`."),
        ),
        "missing-edge": Wording(
            _EDGE_MISSING,
            Template(
                "item-nfa.missing-edge",
                "The edge on `{symbol}` is missing, which moves the dot to give `{item}`.",
            ),
        ),
        "missing-epsilon-edge": Wording(
            _EDGE_MISSING,
            Template(
                "item-nfa.missing-epsilon-edge",
                "The ε-edge to `{item}` is missing: the dot here stands before its head.",
            ),
        ),
        "wrong-target": Wording(
            _NO_SUCH_EDGE,
            Template("item-nfa.wrong-target", "This edge on `{symbol}` should lead to `{item}`."),
        ),
        "extra-edge": Wording(
            _NO_SUCH_EDGE,
            Template(
                "item-nfa.extra-edge",
                "`{symbol} → {target}` is no edge of this item. An edge moves the dot over the next "
                "symbol, and ε-edges lead only to that symbol's own rules, with the dot in front.",
            ),
        ),
    }

    @property
    def question(self) -> Message:
        return Message(
            "item-nfa.question",
            "Build the NFA whose states are the LR(0) items of the augmented grammar, numbering them as you "
            "like. Give each state's item and its edges, ε-edges included.",
        )

    @property
    def widget(self) -> Steps:
        return Steps(
            (
                Label.worded(STATE, COLUMNS[STATE]),
                Label.worded(ITEMS, Message("column.item", "item")),
                Label.worded(TRANSITIONS, COLUMNS[TRANSITIONS]),
            ),
            help=Message(
                "item-nfa.help",
                "Write an item as in `{example}`, and its edges as `B → 3, ε → 4, ε → 5`.",
                example=self.item_example,
            ),
            keys=("→", "•", EPSILON),
        )

    @cached_property
    def _items(self) -> list[LRItem]:
        return list(item_nfa(self.analysis))

    @cached_property
    def _edges(self) -> Edges:
        state_of = {item: state for state, item in enumerate(self._items)}
        return [
            [(symbol or EPSILON, state_of[item]) for symbol, item in moves]
            for moves in item_nfa(self.analysis).values()
        ]

    def reference(self) -> Reference:
        """The NFA is read off the rules, so nothing needs storing."""
        if len(self._items) > MAX_STATES:
            raise TooLargeForExercise(TOO_MANY_STATES, MAX_STATES)
        return {}

    def solution(self, reference: Reference) -> str:
        return self._write({}, [])

    def grade(self, reference: Reference, answer: str, earlier: Earlier) -> Outcome:
        rows = [row for row in self.rows(answer, self.widget) if row.transitions or not row.written.is_blank]
        if not rows:
            return self.unanswered(reference)
        claims = {row.label: self._claimed(row) for row in rows}
        matching = NFAMatching(claims, {row.label: row.transitions for row in rows}, self._edges)
        agreed, lost, findings, right = 0, 0, [], []
        for row in rows:
            state = matching.state_of.get(row.label)
            if state is None or matching.label_of[state] != row.label:
                findings.append(self._item_finding(row, state, is_spare=True))
                lost += 1 + len(row.transitions)
                continue
            faults = [] if claims[row.label] == state else [self._item_finding(row, state, is_spare=False)]
            held, edge_faults = self._edge_findings(row, state, matching)
            agreed += held + (not faults)
            lost += len(faults) + len(edge_faults)
            findings += faults + edge_faults
            right += [row.place(ITEMS)] * (not faults) + [row.place(TRANSITIONS)] * (held and not edge_faults)
        for state, edges in enumerate(self._edges):
            if matching.label_of.get(state) not in claims:
                findings.append(Finding("missing-state", Place(), {"item": self._name(state)}))
                lost += 1 + len(edges)
        used = [*claims, *(target for row in rows for _, target in row.transitions)]
        return Outcome(agreed, agreed + lost, findings, right, self._write(matching.label_of, used))

    def worked(self, reference: Reference) -> Iterator[Step]:
        first = self.analysis.convention.first_state
        yield Step(
            Plural(
                "item-nfa.states",
                "Each place for the dot in each rule is an item, which makes {count} state. "
                "An edge on a symbol moves the dot over it.",
                "Each place for the dot in each rule is an item, which makes {count} states. "
                "An edge on a symbol moves the dot over it.",
                count=len(self._items),
            ),
            self._graph(with_epsilon=False),
        )
        yield Step(
            Message(
                "item-nfa.epsilon-edges",
                "Where the dot stands before a nonterminal, add an ε-edge to each of its rules, dot in front.",
            ),
            self._graph(with_epsilon=True),
        )
        subsets = self.closures.collection(start_item(self.analysis, with_lookahead=False), MAX_SUBSETS_SHOWN)
        if subsets:
            number = {item: state + first for state, item in enumerate(self._items)}
            rows = [
                (
                    str(state + first),
                    ", ".join(map(str, sorted(number[item] for item in items if item in number))),
                    write_transitions((symbol, str(to + first)) for symbol, to in moves.items()),
                )
                for state, (items, moves) in enumerate(zip(*subsets, strict=True))
            ]
            header = (
                Message("column.subset", "subset"),
                Message("column.nfa-states", "NFA states"),
                COLUMNS[TRANSITIONS],
            )
            yield Step(
                Message(
                    "item-nfa.subsets",
                    "Now apply the subset construction. Following the ε-edges is the closure of a set of "
                    "items, and following the edges on one symbol first is goto.",
                ),
                Table(header, rows),
            )
            yield Step(
                Message("item-nfa.automaton", "So the subsets are the LR(0) automaton."),
                automaton_graph(self.analysis, "lr0"),
            )

    def _name(self, state: int) -> str:
        return self.listing([self._items[state]])

    def _graph(self, *, with_epsilon: bool) -> Graph:
        first = self.analysis.convention.first_state
        return Graph(
            [Node(str(state + first), [self._name(state)]) for state in range(len(self._items))],
            [
                GraphEdge(state, target, symbol)
                for state, edges in enumerate(self._edges)
                for symbol, target in (edges if with_epsilon else edges[:1])
            ],
        )

    def _claimed(self, row: StateRow) -> int | None:
        states = [self._items.index(item) for item in row.written.items if item in self._items]
        if len(states) + len(row.written.foreign) > 1:
            with reading(line=row.line, place=row.place(ITEMS)):
                raise input_error(
                    "item-nfa.one-item-a-row",
                    "A state of this NFA is one item. Give each item a row of its own.",
                )
        return states[0] if states else None

    def _item_finding(self, row: StateRow, state: int | None, *, is_spare: bool) -> Finding:
        for text in row.written.foreign:
            return Finding("not-an-item", row.place(ITEMS), {"item": text})
        if state is None or not row.written.items:
            return Finding("no-item", row.place(ITEMS))
        return Finding(
            "duplicate-state" if is_spare else "wrong-item", row.place(ITEMS), {"item": self._name(state)}
        )

    def _edge_findings(self, row: StateRow, state: int, matching: NFAMatching) -> tuple[int, list[Finding]]:
        """How many of the row's edges are right, and a finding for each unit that is lost."""
        missing, stray = list(self._edges[state]), []
        for symbol, label in row.transitions:
            if (edge := (symbol, matching.state_of.get(label, -1))) in missing:
                missing.remove(edge)
            elif edge not in self._edges[state]:
                stray.append((symbol, label))
        held, place = len(self._edges[state]) - len(missing), row.place(TRANSITIONS)
        findings = []
        for symbol, label in stray:
            params = {"symbol": symbol, "target": label}
            if meant := next((edge for edge in missing if edge[0] == symbol), None):
                missing.remove(meant)
                findings.append(Finding("wrong-target", place, params | {"item": self._name(meant[1])}))
            else:
                findings.append(Finding("extra-edge", place, params))
        for symbol, target in missing:
            code = "missing-edge" if self._items[target].dot else "missing-epsilon-edge"
            findings.append(Finding(code, place, {"symbol": symbol, "item": self._name(target)}))
        return held, findings

    def _write(self, label_of: Mapping[int, str], used: Collection[str]) -> str:
        labels = self.labels(len(self._items), label_of, used)
        return self.widget.to_text(
            [
                [
                    label,
                    self._name(state),
                    write_transitions((on, labels[to]) for on, to in self._edges[state]),
                ]
                for state, label in labels.items()
            ]
        )


KIND = ItemNFA
