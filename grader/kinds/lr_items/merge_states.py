"""Which LR(1) states share a core, and which conflicts merging them adds."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from grader.engine.analysis import Analysis
from grader.engine.grammars.trees import Form
from grader.engine.item_sets.closures import gathered, spread
from grader.engine.item_sets.item_sets import ItemSet, item_sets
from grader.engine.item_sets.merging import Group, core_of, merged_groups
from grader.framework.automaton_picture import automaton_graph
from grader.framework.findings import Finding, Outcome, Wording
from grader.framework.options import Option
from grader.framework.own_work import Earlier, OwnAutomaton
from grader.framework.protocol import Given, Kind, Reference
from grader.framework.topics import MISSING_CONFLICT
from grader.framework.widgets import Label, Steps
from grader.framework.worked import MAX_STEPS, Step, Table, say
from grader.kinds.lr_items.lr_automaton import LRAutomaton
from grader.kinds.lr_items.shared.base import TOO_MANY_STATES, ItemKind
from grader.kinds.lr_items.shared.groups import Conflict, GroupComparison, Known, Unit
from grader.kinds.lr_items.shared.state_rows import MAX_STATES
from grader.messages import Message
from grader.notation.answers.merges import (
    CONFLICTS,
    NONE,
    STATES,
    MergeRow,
    StateName,
    read_merges,
    write_prefixes,
)
from grader.notation.errors import Place
from grader.notation.fields import Fields
from grader.notation.item_printing import write_lookaheads, write_lr_item
from grader.notation.limits import TooLargeForExercise
from grader.notation.printing import write_symbols

_NO_PARTNER = "`{state}` does not belong in this group."
_NO_CONFLICT = "Merging adds no conflict on `{terminal}` here."


class MergeStates(ItemKind):
    title = Message("merge-states.title", "Merge states")
    summary = Message("merge-states.summary", "group LR(1) states by core, and find new conflicts")
    position = 5
    options = (
        Option(
            "list_states",
            Message("merge-states.option-list-states", "Show the numbered LR(1) states"),
            Message(
                "merge-states.help-list-states",
                "Otherwise students name a state by a prefix, or by their own number.",
            ),
            control="flag",
        ),
    )
    topics = {
        "misconception-shift-reduce": Message(
            "topic.shift-reduce", "Expecting shift/reduce conflicts from merging states"
        ),
        "missing-conflict": MISSING_CONFLICT,
    }
    method = "lr1"
    wording = {
        "no-such-state": Wording("`{state}` names no state of the LR(1) automaton."),
        "wrong-member": Wording(_NO_PARTNER, _NO_PARTNER + " Its kernel has the core `{core}`."),
        "split-group": Wording(
            "All the states with one core go in one row, and `{state}` is apart from some."
        ),
        "missing-member": Wording(
            "A state with this core is missing.", "The state that `{prefix}` reaches has this core too."
        ),
        "missing-group": Wording(
            "A group of states is missing.",
            "The states that `{prefixes}` reach share a core, with the kernel `{core}`.",
        ),
        "missing-conflict": Wording(
            "A conflict that merging adds is missing.",
            "After merging, `{one}` and `{other}` both reduce on `{terminal}`. In no one state did both.",
        ),
        "extra-conflict": Wording(
            _NO_CONFLICT, _NO_CONFLICT + " It brings no two reductions together on it that were apart before."
        ),
        "misconception-shift-reduce": Wording(
            "Merging never adds a shift/reduce conflict: states with one core have the same shifts."
        ),
    }

    def __init__(self, analysis: Analysis, options: Fields) -> None:
        super().__init__(analysis, options)
        self.lists_states = options.flag("list_states")

    def gives_away(self, other: Kind) -> bool:
        return self.lists_states and isinstance(other, LRAutomaton) and other.method == "lr1"

    @property
    def question(self) -> str:
        naming = (
            "Name each state by its number."
            if self.lists_states
            else "Name each state by a prefix that reaches it or, if you built the LR(1) automaton in an "
            "earlier part, by your own number."
        )
        return (
            "Which LR(1) states share a core? Give a row for each group, with the lookaheads on which "
            f"merging it adds a conflict. {naming}"
        )

    @property
    def given(self) -> Sequence[Given]:
        if not self.lists_states:
            return ()
        return [
            Given(f"State {label}", self.listing(spread(self._sets[state])))
            for state, label in self._listed.items()
        ]

    @property
    def widget(self) -> Steps:
        example = "`3, 6`" if self.lists_states else "`3, 6`, or one prefix on each line"
        return Steps(
            (Label(STATES, STATES), Label(CONFLICTS, CONFLICTS)),
            tall=(STATES,),
            help=f"Write states as {example}. Write lookaheads as `a, b`, or leave them blank if merging adds "
            f"no conflict. If no states share a core, write `{NONE}` under states.",
        )

    def place_name(self, place: Place) -> str:
        return f"Row {place.row}, {place.column}"

    @cached_property
    def _sets(self) -> list[ItemSet]:
        return item_sets(self.analysis, "lr1")

    @cached_property
    def _groups(self) -> list[Group[Known]]:
        return merged_groups(self.analysis, dict[Known, ItemSet](enumerate(self._sets)))

    @cached_property
    def _prefixes(self) -> list[Form]:
        return self.analysis.unsettled_table("lr1").automaton.viable_prefixes()

    @property
    def _listed(self) -> dict[int, str]:
        first = self.analysis.convention.first_state
        return {state: str(state + first) for state in range(len(self._sets)) if self.lists_states}

    def reference(self) -> Reference:
        """Grading needs the whole automaton, which is no slower to build than to load."""
        if len(self.analysis.unsettled_table("lr1")) > MAX_STATES:
            raise TooLargeForExercise(TOO_MANY_STATES, MAX_STATES)
        return {}

    def solution(self, reference: Reference) -> str:
        return self._write(self._listed)

    def grade(self, reference: Reference, answer: str, earlier: Earlier) -> Outcome:
        own = None if self.lists_states else earlier.latest(OwnAutomaton, lambda work: work.method == "lr1")
        label_of = own.label_of if own else self._listed
        known: dict[str, Known] = {label: label for label in own.labels} if own else {}
        known |= {label: state for state, label in label_of.items()}
        merges = read_merges(
            answer, self.alphabet, known, lambda prefix: isinstance(self._reached(prefix), int)
        )
        if not merges:
            return self.unanswered(reference)
        names = [
            {known[name] if isinstance(name, str) else self._reached(name): name for name in merge.states}
            for merge in merges
        ]
        rows = [
            (set(states), frozenset() if merge.says_shift_reduce else merge.conflicts)
            for states, merge in zip(names, merges, strict=True)
        ]
        comparison = GroupComparison(rows, self._groups)
        faults = comparison.faults
        if own and own is earlier.to_follow(OwnAutomaton, lambda work: work is own):
            own_sets = {known[label]: items for label, items in zip(own.labels, own.items, strict=True)}
            faults = self._not_carried(
                comparison, GroupComparison(rows, merged_groups(self.analysis, own_sets))
            )
        misnamed = [merge.row.place(CONFLICTS) for merge in merges if merge.says_shift_reduce]
        findings = list(self._findings(faults, comparison, merges, names))
        findings += [Finding("misconception-shift-reduce", place) for place in misnamed]
        faulty = {finding.place for finding in findings}
        forgiven = {
            each.place for each in self._findings(comparison.faults - faults, comparison, merges, names)
        }
        if Place() in forgiven:
            forgiven.add(merges[0].row.place(STATES))
        filled = [merge.row.place(key) for merge in merges for key, text in merge.row.fields.items() if text]
        total = max(len(comparison.units) + len(misnamed), 1)  # "none", rightly given
        return Outcome(
            total - len(faults) - len(misnamed),
            total,
            findings,
            [place for place in filled if place not in faulty | forgiven and (rows[0][0] or not findings)],
            self._write(label_of),
            carried=sorted(filter(any, forgiven - faulty)),
        )

    def worked(self, reference: Reference) -> Iterator[Step]:
        first = self.analysis.convention.first_state
        yield say(
            "The LR(1) automaton has {count} states. A state's core is its items without their lookaheads.",
            automaton_graph(self.analysis, "lr1"),
            count=len(self._sets),
        )
        for group in self._groups[: MAX_STEPS // 2]:
            states = _engine_states(group)
            merged = gathered(item for state in states for item in spread(self._sets[state]))
            rows = [
                [write_lr_item(self.analysis, core)]
                + [
                    write_lookaheads(self.analysis, items[core])
                    for items in (*(self._sets[each] for each in states), merged)
                ]
                for core in merged
            ]
            clashing = {core for pair in group.conflicts.values() for core in pair}
            marked = [(row, len(states) + 1) for row, core in enumerate(merged) if core in clashing]
            effect = "adds a reduce/reduce conflict on `{terminals}`." if clashing else "adds no conflict."
            yield say(
                "States {states}, reached by `{prefixes}`, share a core. Joining their lookaheads " + effect,
                Table(("core", *(str(state + first) for state in states), "merged"), rows, marked),
                states=", ".join(str(state + first) for state in states),
                prefixes=self._ways_to(states),
                terminals=write_lookaheads(self.analysis, group.conflicts),
            )
        if self._groups:
            yield say("Merging gives the LALR(1) automaton.", automaton_graph(self.analysis, "lalr1"))
        else:
            yield say("No two states share a core, so this is the LALR(1) automaton too.")

    def _reached(self, prefix: Form) -> Known:
        transitions, state = self.analysis.unsettled_table("lr1").automaton.transitions, 0
        for symbol in prefix:
            if symbol not in transitions[state]:
                return f"{write_symbols(prefix)} "  # the space keeps it apart from any label
            state = transitions[state][symbol]
        return state

    def _not_carried(self, comparison: GroupComparison, own: GroupComparison) -> set[Unit]:
        """A conflict of a group that has no row stays lost while that group does."""
        faults = comparison.faults & own.faults
        return faults | {
            unit
            for unit in comparison.faults
            if isinstance(unit, Conflict)
            and isinstance(unit.where, frozenset)
            and any(
                isinstance(other, Conflict)
                and isinstance(other.where, frozenset)
                and other.where & unit.where
                for other in own.faults
            )
        }

    def _findings(
        self,
        faults: set[Unit],
        comparison: GroupComparison,
        merges: Sequence[MergeRow],
        names: Sequence[Mapping[Known, StateName]],
    ) -> Iterator[Finding]:
        named = {state for states in names for state in states}
        for position, (merge, states) in enumerate(zip(merges, names, strict=True)):
            group, place = comparison.group_of_row.get(position), merge.row.place(STATES)
            for state, name in states.items():
                if state in faults and not (group and state in group.states):
                    params = {"state": name if isinstance(name, str) else write_symbols(name)}
                    if isinstance(state, str):
                        yield Finding("no-such-state", place, params)
                    elif not group and any(
                        state in each.states and len(states.keys() & each.states) > 1 for each in self._groups
                    ):
                        yield Finding("split-group", place, params)
                    else:
                        yield Finding("wrong-member", place, params | {"core": self._core(state)})
            for terminal in sorted({*merge.conflicts, *(group.conflicts if group else ())}):
                if Conflict(position, terminal) in faults:
                    pair = group.conflicts.get(terminal, ()) if group else ()
                    items = {
                        key: write_lr_item(self.analysis, core)
                        for key, core in zip(("one", "other"), pair, strict=False)
                    }
                    code = "missing-conflict" if pair else "extra-conflict"
                    yield Finding(code, merge.row.place(CONFLICTS), {"terminal": terminal, **items})
        for group in self._groups:
            members = _engine_states(group)
            missing = [state for state in members if state in faults and state not in named]
            row = next(
                (position for position, each in comparison.group_of_row.items() if each is group), None
            )
            if row is not None:
                for state in missing:
                    params = {"prefix": self._ways_to([state])}
                    yield Finding("missing-member", merges[row].row.place(STATES), params)
            elif missing or any(Conflict(frozenset(members), each) in faults for each in group.conflicts):
                params = {"prefixes": self._ways_to(members), "core": self._core(members[0])}
                yield Finding("missing-group", Place(), params)

    def _core(self, state: int) -> str:
        return "; ".join(write_lr_item(self.analysis, core) for core in sorted(core_of(self._sets[state])))

    def _ways_to(self, states: Sequence[int]) -> str:
        return "; ".join(write_symbols(self._prefixes[state]) for state in states)

    def _write(self, label_of: Mapping[int, str]) -> str:
        rows = []
        for group in self._groups:
            states = _engine_states(group)
            if label_of.keys() >= set(states):
                names = ", ".join(label_of[state] for state in states)
            else:
                names = write_prefixes([self._prefixes[state] for state in states], self.alphabet)
            rows.append([names, write_lookaheads(self.analysis, group.conflicts)])
        return self.widget.to_text(rows or [[NONE, ""]])


def _engine_states(group: Group[Known]) -> list[int]:
    return [state for state in group.states if isinstance(state, int)]


KIND = MergeStates
