"""Worked steps for the sets and the LL tables."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice

from grader.engine.grammars.grammar import Rule, Symbol
from grader.engine.limits import LimitExceeded
from grader.engine.lookahead.llk import Table as LLTable
from grader.engine.lookahead.llk import conflicts, rows_called
from grader.engine.lookahead.lookaheads import Budget, FollowReason, Lookahead, LookaheadSets
from grader.framework.worked import Step, Table, say
from grader.notation.answers.lookahead_strings import LookaheadNotation, subscripted
from grader.notation.printing import write_rule, write_symbols

MAX_ROUNDS = 12
MAX_ROWS = 150
MAX_CELLS = 5_000

_Gain = tuple[str, str, Symbol]  # a rule, what it passes on, and to whom


class Board:
    def __init__(self, sets: LookaheadSets, notation: LookaheadNotation) -> None:
        self._sets, self._notation = sets, notation
        self._first, self._follow = subscripted("FIRST", sets.k), subscripted("FOLLOW", sets.k)

    def first_rounds(self) -> Iterator[Step]:
        how = (
            "Read the body from the left, and go on to the next symbol while all before it can vanish. "
            "If the whole body can vanish, add `ε`."
            if self._sets.k == 1
            else "Join one member for each symbol of the body, from the left, and keep the first {k} terminals."
        )
        yield say(
            "All sets start empty. Each round goes through the rules in order, and adds {first} of the body to "
            "the set of the head. " + how,
            first=self._first,
            k=self._sets.k,
        )
        with suppress(LimitExceeded):  # then the result alone is shown
            found = sorted(
                (number, rule, member)
                for reasons in self._sets.first_reasons.values()
                for member, (number, rule, _) in reasons.items()
            )
            yield from self._rounds(
                self._first,
                {},
                (
                    (number, (write_rule(rule), self._first_of(rule.body), rule.head), member)
                    for number, rule, member in found
                ),
            )

    def follow_rounds(self) -> Iterator[Step]:
        sets = self._sets
        how = (
            "`B` gets FIRST of `β` without `ε`, and also FOLLOW of `A` if `β` can vanish."
            if sets.k == 1
            else "`B` gets {first} of `β`, with each short member filled up from {follow} of `A`."
        )
        yield say(
            "The start symbol `{start}` is followed by `{end}`, and the other sets start empty. Each round goes "
            "through the rules in order. For each `A → α B β`, " + how,
            start=sets.grammar.start,
            end=sets.end,
            first=self._first,
            follow=self._follow,
            k=sets.k,
        )
        with suppress(LimitExceeded):
            found = [
                (reason, member)
                for reasons in sets.follow_reasons.values()
                for member, reason in reasons.items()
                if reason
            ]
            found.sort(key=lambda entry: (*entry[0][:3], entry[0].inherited is not None))
            yield from self._rounds(
                self._follow,
                {sets.grammar.start: sets.after_start},
                ((reason.round, self._follow_gain(reason), member) for reason, member in found),
            )

    def known_sets(self, message: str, *, first: bool = True, follow: bool = True) -> Step:
        columns = {self._first: self._sets.first} if first else {}
        columns |= {self._follow: self._sets.follow} if follow else {}
        rows = (
            [name, *(self._set(sets[name]) for sets in columns.values())]
            for name in self._sets.grammar.nonterminals
        )
        return say(message, _table(["Nonterminal", *columns], rows))

    def string_steps(self, symbols: Sequence[Symbol]) -> Step:
        rows: list[list[str]] = []
        for length in range(min(1, len(symbols)), len(symbols) + 1):
            members = self._sets.first_of(symbols[:length], Budget())
            rows.append([write_symbols(symbols[:length]), self._set(members)])
            if all(map(self._sets.is_closed, members)):
                break
        rest = " The symbols after that change nothing." if len(rows) < len(symbols) else ""
        return say(
            "For `{string}`, take in one symbol at a time, for as long as some member is too short. "
            "The set is `{members}`." + rest,
            Table(["Read so far", self._first], rows),
            string=write_symbols(symbols),
            members=rows[-1][1],
        )

    def table_steps(self, table: LLTable) -> Iterator[Step]:
        is_full = next(iter(table)).follow is not None
        yield self.known_sets("These are the sets that the table is built from.", follow=not is_full)
        yield self._local_predictions(table) if is_full else self._predictions(table)
        count = sum(1 for _ in conflicts(table))
        verdict = {0: "No cell has two rules.", 1: "The highlighted cell is a conflict."}.get(
            count, "The {count} highlighted cells are conflicts."
        )
        yield say("Enter each rule under its lookaheads. " + verdict, self._grid(table), count=count)

    def _predictions(self, table: LLTable) -> Step:
        rows = (
            [
                write_rule(rule),
                self._set(self._sets.first_of(rule.body, Budget())),
                self._chosen_on(rule, cells),
            ]
            for row, cells in table.items()
            for rule in self._sets.grammar.rules_of[row.nonterminal]
        )
        how = (
            "and also on FOLLOW of its head if the body can vanish."
            if self._sets.k == 1
            else "with each short member filled up from {follow} of its head."
        )
        return say(
            "A rule is chosen on {first} of its body, " + how,
            _table(["Rule", f"{self._first} of the body", "Lookaheads"], rows),
            first=self._first,
            follow=self._follow,
        )

    def _local_predictions(self, table: LLTable) -> Step:
        name = self._notation.write_row
        rows = (
            [
                name(row),
                write_rule(rule),
                self._chosen_on(rule, cells),
                "; ".join(map(name, rows_called(self._sets, row, rule, Budget()).values())),
            ]
            for row, cells in table.items()
            for rule in self._sets.grammar.rules_of[row.nonterminal]
        )
        return say(
            "Begin with the row `{start}`. In a row, a rule is chosen on {first} of its body, filled up from the "
            "row's follow set. Each nonterminal in the body calls a row, whose set is {first} of the rest of the "
            "body, filled up in the same way. Go on until no new row is called.",
            _table(["Row", "Rule", "Lookaheads", "Calls"], rows),
            start=name(next(iter(table))),
            first=self._first,
        )

    def _grid(self, table: LLTable) -> Table:
        """Without the empty columns. A large table is listed cell by cell, conflicts first."""
        columns = self._sets.ordered({column for cells in table.values() for column in cells})
        name, write = self._notation.write_row, self._notation.write
        if len(table) * len(columns) > MAX_CELLS:
            filled = [(row, column, rules) for row, cells in table.items() for column, rules in cells.items()]
            filled.sort(key=lambda cell: len(cell[2]) < 2)
            listed = ([name(row), write(column), _cell(rules)] for row, column, rules in filled)
            clashing = {(number, 2) for number, cell in enumerate(filled[:MAX_ROWS]) if cell[2][1:]}
            return _table(["Row", "Lookahead", "Rules"], listed)._replace(highlighted=clashing)
        rows = list(table)
        return Table(
            ["", *map(write, columns)],
            [[name(row), *(_cell(table[row].get(column, ())) for column in columns)] for row in rows],
            {(rows.index(row), columns.index(column) + 1) for row, column in conflicts(table)},
        )

    def _rounds(
        self,
        function: str,
        initial: Mapping[Symbol, list[Lookahead]],
        found: Iterable[tuple[int, _Gain, Lookahead]],
    ) -> Iterator[Step]:
        rounds: dict[int, dict[_Gain, list[Lookahead]]] = {}
        for number, gain, member in found:
            rounds.setdefault(number, {}).setdefault(gain, []).append(member)
        so_far = dict(initial)
        for number, gains in islice(rounds.items(), MAX_ROUNDS):
            rows = []
            for (rule, source, name), members in gains.items():
                so_far[name] = [*so_far.get(name, ()), *members]
                rows.append(
                    [rule, source, self._set(members), f"{function}({name}) = {self._set(so_far[name])}"]
                )
            yield say("Round {number}.", _table(["Rule", "Passes on", "New", "So far"], rows), number=number)
        skipped = "More rounds go the same way. " * (len(rounds) > MAX_ROUNDS)
        yield say(skipped + "Round {number} adds nothing, so the sets are complete.", number=len(rounds) + 1)

    def _follow_gain(self, reason: FollowReason) -> _Gain:
        rule, rest = reason.rule, reason.rule.body[reason.position + 1 :]
        sources = [self._first_of(rest)] * any(reason.parts)
        sources += [f"{self._follow}({rule.head})"] * (reason.inherited is not None)
        return write_rule(rule), " then ".join(sources), rule.body[reason.position]

    def _first_of(self, symbols: Sequence[Symbol]) -> str:
        return f"{self._first}({write_symbols(symbols)})"

    def _chosen_on(self, rule: Rule, cells: Mapping[Lookahead, Sequence[Rule]]) -> str:
        return self._set(column for column, rules in cells.items() if rule in rules)

    def _set(self, members: Iterable[Lookahead]) -> str:
        return self._notation.write_set(self._sets.ordered(members))


def _cell(rules: Iterable[Rule]) -> str:
    return " / ".join(map(write_rule, rules))


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    shown = list(islice(rows, MAX_ROWS + 1))
    if len(shown) > MAX_ROWS:
        shown[MAX_ROWS] = ["…"] * len(header)
    return Table(header, shown)
