"""Finds the one small change that gives a grammar the expected language, if there is one."""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import chain, islice
from typing import Literal, NamedTuple

from grader.engine.derivations.chart import parse
from grader.engine.grammars.grammar import Grammar, Production, Symbol
from grader.engine.grammars.pruning import productions_of, size_of
from grader.engine.grammars.trees import Form
from grader.engine.languages.comparison import Difference, compare
from grader.engine.languages.language import Language
from grader.engine.limits import LimitExceeded

MAX_EFFORT = 1_500_000  # the grammar's size times the string's length, over all parses
MAX_COMPARISONS = 12
_SHORT_SENTENCES = 8
_EFFORT_TO_WEIGH = 100  # for each symbol of a changed grammar that passes the tests

Habit = Literal["no-empty-rule", "tail-does-not-repeat", "tail-not-attached"]


class Change(NamedTuple):
    removed: Sequence[Production]
    added: Sequence[Production]
    habit: Habit | None = None  # one mistake, made in each new nonterminal

    def applied_to(self, grammar: Grammar) -> Grammar:
        kept = [rule for rule in productions_of(grammar) if rule not in self.removed]
        return Grammar([*kept, *self.added], grammar.start)


def mending_changes(
    expected: Language,
    grammar: Grammar,
    difference: Difference,
    known: Sequence[Grammar],
    is_wanted: Callable[[Grammar], bool],
) -> Iterator[Change]:
    """A forgotten rule may come from the `known` grammars. Each change that fails leaves a string behind,
    which rules out most of the others with a single parse."""
    short = (sentence for sentences in expected.by_length() for sentence in sorted(sentences)[:2])
    tests = [(difference.string, difference.is_missing)]
    tests += [(sentence, True) for sentence in islice(short, _SHORT_SENTENCES)]
    effort, comparisons, size = MAX_EFFORT, MAX_COMPARISONS, size_of(grammar)
    changes = chain(
        _habits(grammar, expected.grammar.nonterminals),
        _removals(grammar),
        (Change((), [Production(head, ())]) for head in grammar.nonterminals),
        _symbols(grammar, (*grammar.nonterminals, *expected.grammar.terminals)),
        _additions(grammar, known),
    )
    for change in changes:
        changed = change.applied_to(grammar)
        for position, (string, belongs) in enumerate(tests):
            effort -= size * (2 + len(string) + len(string) ** 2 // 10)
            if effort < 0:
                return
            try:
                if bool(parse(changed, string).trees) != belongs:
                    tests.insert(0, tests.pop(position))
                    break
            except LimitExceeded:
                return
        else:
            effort -= _EFFORT_TO_WEIGH * size
            if not is_wanted(changed):
                continue
            if found := compare(expected, Language(changed)).difference:
                tests.insert(0, (found.string, found.is_missing))
            else:
                yield change
            if not (comparisons := comparisons - 1):
                return


def _habits(grammar: Grammar, old: Collection[Symbol]) -> Iterator[Change]:
    new = [rule for rule in productions_of(grammar) if rule.head not in old and rule.head != grammar.start]
    vanishing = {rule.head for rule in new if not rule.body}
    repeating = dict.fromkeys(rule.head for rule in new if rule.body[-1:] == (rule.head,))
    if endless := [Production(head, ()) for head in repeating if head not in vanishing]:
        yield Change((), endless, "no-empty-rule")
    if once := [rule for rule in new if rule.body and rule.head in vanishing and rule.head not in repeating]:
        again = [Production(rule.head, (*rule.body, rule.head)) for rule in once]
        yield Change(once, again, "tail-does-not-repeat")
    tail_of = {head.rstrip("'0123456789"): head for head in repeating if head in vanishing}
    bare = [
        rule
        for rule in productions_of(grammar)
        if rule.head in tail_of and rule.head not in repeating and rule.body[-1:] != (tail_of[rule.head],)
    ]
    if bare:
        attached = [Production(rule.head, (*rule.body, tail_of[rule.head])) for rule in bare]
        yield Change(bare, attached, "tail-not-attached")


def _removals(grammar: Grammar) -> Iterator[Change]:
    rules = productions_of(grammar)
    for rule in rules:
        if sum(other.head == rule.head for other in rules) > 1:
            yield Change([rule], ())


def _additions(grammar: Grammar, known: Sequence[Grammar]) -> Iterator[Change]:
    rules = set(productions_of(grammar))
    bodies: dict[Form, None] = {}
    for source in known:
        undefined = set(source.nonterminals) - set(grammar.nonterminals)
        for body in (rule.body for rule in source.rules):
            # The known grammar may call the last nonterminal by another name, or leave it out.
            stems = (body, body[:-1]) if body and body[-1] in source.rules_of else (body,)
            for stem in (*stems, body[1:]):
                if undefined.isdisjoint(stem):
                    bodies |= dict.fromkeys([stem, *((*stem, last) for last in grammar.nonterminals)])
    for body in bodies:
        for head in grammar.nonterminals:
            if (rule := Production(head, body)) not in rules:
                yield Change((), [rule])


def _symbols(grammar: Grammar, symbols: Sequence[Symbol]) -> Iterator[Change]:
    """One symbol dropped, swapped with the next, put in or replaced."""
    for rule in productions_of(grammar):
        bodies: list[Form] = []
        for place in range(len(rule.body) + 1):
            before, rest = rule.body[:place], rule.body[place:]
            bodies += [before + rest[1:], before + rest[:2][::-1] + rest[2:]]
            bodies += [(*before, symbol, *after) for symbol in symbols for after in (rest, rest[1:])]
        for body in dict.fromkeys(bodies):
            if body != rule.body:
                yield Change([rule], [Production(rule.head, body)])
