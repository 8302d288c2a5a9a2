"""The worked solutions about an LR table: its automaton, its rows, and its conflicts."""

from collections.abc import Iterator, Sequence
from itertools import islice

from grader.engine.analysis import Analysis
from grader.engine.bottom_up.automaton import Method, State
from grader.engine.bottom_up.lr_table import Action, LRTable
from grader.engine.conflicts.conflicts import Conflict, conflicts_in
from grader.engine.conflicts.resolution import resolve
from grader.framework.automaton_picture import automaton_graph
from grader.framework.worked import Step, Table, say
from grader.kinds.lr_tables.shared.conflict_words import WHY_IT_WINS, ConflictWords
from grader.kinds.lr_tables.shared.layout import Layout
from grader.notation.printing import CLASS_NAMES, write_item, write_rule, write_set, write_symbols

MAX_ROWS_EXPLAINED = 60
MAX_CONFLICTS_EXPLAINED = 60
MAX_CELLS_SHOWN = 10_000

_REDUCES_ON = {
    "lr0": "whatever comes next",
    "slr1": "on FOLLOW of the rule's head",
    "lalr1": "on the item's lookaheads",
    "lr1": "on the item's lookaheads",
}


class Blackboard:
    def __init__(self, analysis: Analysis, method: Method) -> None:
        self._analysis, self._method = analysis, method
        self._layout = Layout(analysis, method)
        self._table = analysis.unsettled_table(method)
        self._rows = [self._table.row(state) for state in range(len(self._table))]
        self._conflicts = conflicts_in(self._rows)
        self._words = ConflictWords(analysis, method)
        self._labels = [str(state + analysis.convention.first_state) for state in range(len(self._table))]

    def filling_the_table(self) -> Iterator[Step]:
        yield from self._groundwork()
        for state, prefix in enumerate(self._table.automaton.viable_prefixes()[:MAX_ROWS_EXPLAINED]):
            yield say(
                "Row {label} is the state for the prefix `{prefix}`.",
                Table(("Item", "Under", "Entry"), list(self._entries(state))),
                label=self._labels[state],
                prefix=write_symbols(prefix),
            )
        if len(self._table) > MAX_ROWS_EXPLAINED:
            yield say("The other rows are filled in the same way.")
        yield from self._conflicts_found()
        if self._conflicts and self._analysis.grammar.precedence:
            yield from self._resolutions(with_defaults=False)
            settled = self._exhibit(self._analysis.table(self._method))
            yield say("This is the table after the precedence declarations.", settled)

    def finding_the_conflicts(self) -> Iterator[Step]:
        yield from self._groundwork()
        yield from self._conflicts_found()

    def resolving_the_conflicts(self) -> Iterator[Step]:
        yield from self.finding_the_conflicts()
        if self._conflicts:
            yield say(
                "A rule has the precedence of its last terminal, unless `%prec` names another. A later "
                "declaration binds tighter. Where the declarations do not decide, yacc's defaults do."
            )
            yield from self._resolutions(with_defaults=True)

    def _groundwork(self) -> Iterator[Step]:
        analysis = self._analysis
        listing = "\n".join(f"{rule.number}  {write_rule(rule)}" for rule in analysis.augmented_rules)
        yield say("Number the rules. Rule 0 is the one that accepts.", listing)
        yield say(
            "Build the {name} automaton: start from the closure of `{item}`, and move the dot over each symbol.",
            automaton_graph(analysis, self._method),
            name=CLASS_NAMES["lr0" if self._method == "slr1" else self._method],
            item=write_item(analysis.augmented_rules[0], 0),
        )
        if self._method == "slr1":
            follow = [
                (name, write_set(analysis.terminals.members(analysis.sets.follow[name])))
                for name in analysis.grammar.nonterminals
            ]
            yield say("Work out FOLLOW of each nonterminal.", Table(("Nonterminal", "FOLLOW"), follow))
        yield say(
            "A dot before a terminal shifts, and a dot before a nonterminal gives a goto. A dot at the end "
            "reduces {when}.",
            when=_REDUCES_ON[self._method],
        )

    def _entries(self, state: State) -> Iterator[Sequence[str]]:
        """What each item puts into the row."""
        automaton, items = self._table.automaton, self._table.automaton.items
        for item in automaton.closure(state):
            rule, symbol = items.rule[item], items.next_symbol[item]
            if symbol is None:
                action = Action("reduce" if rule.number else "accept", rule.number)
                under = [
                    name
                    for name in self._analysis.terminals.names
                    if action in self._rows[state].get(name, ())
                ]
                entry = f"reduce {rule.number}" if rule.number else "accept"
            else:
                kind = self._rows[state][symbol][0].kind
                under, entry = [symbol], f"{kind} {self._labels[automaton.transitions[state][symbol]]}"
            yield write_item(rule, items.dot[item]), " ".join(under), entry

    def _conflicts_found(self) -> Iterator[Step]:
        before = " before precedence" if self._analysis.grammar.precedence else ""
        verdict = "A cell with two actions is a conflict." if self._conflicts else "No cell has two actions."
        yield say(
            "This is the {name} table{before}. {verdict}",
            self._exhibit(self._table),
            name=CLASS_NAMES[self._method],
            before=before,
            verdict=verdict,
        )
        for conflict in self._conflicts[:MAX_CONFLICTS_EXPLAINED]:
            yield self._about(
                conflict,
                "The prefix `{prefix}` reaches state {label}. On `{symbol}` it has a {type} conflict: `{items}`.",
            )
        if len(self._conflicts) > MAX_CONFLICTS_EXPLAINED:
            yield say("There are {count} conflicts in all.", count=len(self._conflicts))

    def _resolutions(self, *, with_defaults: bool) -> Iterator[Step]:
        for conflict in islice(self._conflicts, MAX_CONFLICTS_EXPLAINED):
            resolution = resolve(self._analysis, conflict.terminal, conflict.actions)
            if with_defaults or not resolution.is_default:
                template = "State {label}, on `{symbol}`: " + WHY_IT_WINS[resolution.reason]
                yield self._about(conflict, template, **self._words.about_resolution(resolution))

    def _about(self, conflict: Conflict, template: str, **params: str) -> Step:
        return say(template, label=self._labels[conflict.state], **self._words.about(conflict), **params)

    def _exhibit(self, table: LRTable) -> Table | str:
        columns = self._layout.columns
        if len(table) * len(columns) > MAX_CELLS_SHOWN:
            return "(too large to show)"
        rows = [self._layout.row_of_actions(table.row(state)) for state in range(len(table))]
        highlighted = {
            (state, position)
            for state, row in enumerate(rows)
            for position, column in enumerate(columns, 1)
            if column.key in row and len(row[column.key].content) > 1
        }
        header = ["state", *(column.key for column in columns)]
        texts = [
            [label, *self._layout.write(row, self._labels)]
            for label, row in zip(self._labels, rows, strict=True)
        ]
        return Table(header, texts, highlighted)
