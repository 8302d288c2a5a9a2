"""The constructions redone with a common mistake in them, and the test of whether an answer shows one."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import TypeVar

from grader.engine.grammars.grammar import Rule, Symbol
from grader.engine.limits import LimitExceeded
from grader.engine.lookahead.lookaheads import Budget, Lookahead, LookaheadSets, Parts, SetsByName
from grader.framework.findings import Finding
from grader.messages import Message, Text, verbatim
from grader.notation.errors import Place

Unit = TypeVar("Unit", bound=Hashable)
Result = TypeVar("Result")

NULLABLE = "misconception-stops-at-nullable"
FIRST_OF_HEAD = "misconception-first-of-head"
NO_END_MARKER = "misconception-no-end-marker"
EPSILON_IN_FOLLOW = "misconception-epsilon-in-follow"
EPSILON_FOR_END = "misconception-epsilon-for-end"

NULLABLE_TOPIC = Message("topic.stops-at-nullable", "Stopping at a nullable symbol, without looking past it")
NO_END_MARKER_TOPIC = Message("topic.no-end-marker", "Leaving the end marker out of FOLLOW")

_FEWEST_UNITS = 2  # one alone may be a slip
_SHARE_SHOWN = 0.75  # of the errors that the mistake would cause


class _NeverSkips(LookaheadSets):
    """FIRST that sees that a whole string can vanish, but does not look past a symbol that does."""

    def first_of(
        self, symbols: Sequence[Symbol], budget: Budget, first: SetsByName | None = None
    ) -> dict[Lookahead, Parts]:
        first = self.first if first is None else first
        lasting = {name: [member for member in first[name] if member] for name in symbols if name in first}
        vanishes = all(() in first.get(symbol, ()) for symbol in symbols)
        return super().first_of(symbols, budget, lasting) | ({(): ()} if vanishes else {})


class _NeverVanishes(_NeverSkips):
    """FIRST for which only the empty string vanishes."""

    def first_of(
        self, symbols: Sequence[Symbol], budget: Budget, first: SetsByName | None = None
    ) -> dict[Lookahead, Parts]:
        found = super().first_of(symbols, budget, first)
        return {member: parts for member, parts in found.items() if member or not symbols}


class _EndsAtNullable(_NeverSkips):
    """FIRST that takes the first symbol's set as it is, ε included."""

    def first_of(
        self, symbols: Sequence[Symbol], budget: Budget, first: SetsByName | None = None
    ) -> dict[Lookahead, Parts]:
        first = self.first if first is None else first
        vanishes = symbols and () in first.get(symbols[0], ())
        return super().first_of(symbols, budget, first) | ({(): ()} if vanishes else {})


class _NothingAfterStart(LookaheadSets):
    @property
    def after_start(self) -> list[Lookahead]:
        return []


class _EmptyAfterStart(LookaheadSets):
    @property
    def after_start(self) -> list[Lookahead]:
        return [()]


class _HeadForEveryBody(LookaheadSets):
    def predict(self, rule: Rule, follow: Collection[Lookahead], budget: Budget) -> Collection[Lookahead]:
        return self.join(self.first[rule.head], follow, budget)


class _HeadForLastingBodies(LookaheadSets):
    """A table by FIRST of the head, which still enters under FOLLOW only the rules that can vanish."""

    def predict(self, rule: Rule, follow: Collection[Lookahead], budget: Budget) -> Collection[Lookahead]:
        starts = [member for member in self.first[rule.head] if member and rule.body]
        return self.join(starts + [()] * (() in self.first_of(rule.body, budget)), follow, budget)


def mistaken_sets(sets: LookaheadSets) -> Iterator[tuple[str, LookaheadSets]]:
    """The sets under each mistake, made in the last construction only, or in those before it too."""
    analysis, k = sets.analysis, sets.k
    for stopping in (_NeverSkips, _NeverVanishes, _EndsAtNullable):
        yield NULLABLE, stopping(analysis, k)
        yield NULLABLE, stopping(analysis, k, sets.first)
        yield NULLABLE, stopping(analysis, k, sets.first, sets.follow)
    for unmarked in (_NothingAfterStart, _EmptyAfterStart):
        yield NO_END_MARKER, unmarked(analysis, k, sets.first)
    for confusing in (_HeadForEveryBody, _HeadForLastingBodies):
        yield FIRST_OF_HEAD, confusing(analysis, k, sets.first, sets.follow)


def results_of_mistakes(
    sets: LookaheadSets, construct: Callable[[LookaheadSets], Result]
) -> list[tuple[str, Result]]:
    """What `construct` gives under each mistake, without repeats. The first one over a limit ends the list."""
    results: list[tuple[str, Result]] = []
    with suppress(LimitExceeded):
        for code, mistaken in mistaken_sets(sets):
            if (result := (code, construct(mistaken))) not in results:
                results.append(result)
    return results


def name_misconceptions(
    faults: Mapping[Unit, Sequence[Finding]],
    given: Mapping[Unit, object],
    expected: Mapping[Unit, object],
    suspects: Iterable[tuple[str, Mapping[Unit, object]]],
    is_attempted: Callable[[Unit], bool],
    where: Callable[[Mapping[str, str]], Text],
) -> list[Finding]:
    """The findings, with one in place of all that a mistake explains. The mappings hold the filled units.
    What was not attempted is no evidence."""
    shown = []
    for code, mistaken in suspects:
        caused = [
            unit
            for unit in {**expected, **mistaken}
            if is_attempted(unit) and mistaken.get(unit) != expected.get(unit)
        ]
        made = {unit for unit in caused if given.get(unit) == mistaken.get(unit)}
        if made and len(made) >= _SHARE_SHOWN * len(caused):
            shown.append((code, made))
    others = sum(is_attempted(unit) and not any(unit in made for _, made in shown) for unit in faults)
    left = dict(faults)
    named: dict[str, Finding] = {}
    for code, made in sorted(shown, key=lambda suspect: -len(suspect[1])):
        explained = [unit for unit in left if unit in made]
        if code not in named and len(explained) >= max(_FEWEST_UNITS, others / 2):
            example = left[explained[0]][0]
            place_name = verbatim(where(example.params)).text("en")  # a stored finding holds strings
            params = {**example.params, "example": example.code, "where": place_name}
            named[code] = Finding(code, Place(), params)
            left = {unit: findings for unit, findings in left.items() if unit not in made}
    return [*named.values(), *(finding for findings in left.values() for finding in findings)]
