from itertools import pairwise

from hypothesis import given

from grader.engine.analysis import Analysis
from grader.engine.grammars.witnesses import beginning_with, followed_by, vanishing
from tests.grader import plain
from tests.grader.strategies import grammars, seeded


def checked_result(grammar, derivation):
    """The last form, once each step is seen to apply one rule or to erase nullable symbols."""
    nullable = plain.nullable(grammar)
    form = (derivation.start,)
    for following, is_direct in derivation.steps:
        if is_direct:
            possible = [
                form[:at] + rule.body + form[at + 1 :]
                for at, symbol in enumerate(form)
                for rule in grammar.rules
                if rule.head == symbol
            ]
        else:
            spans = [(start, end) for end in range(len(form) + 1) for start in range(end)]
            possible = [form[:start] + form[end:] for start, end in spans if set(form[start:end]) <= nullable]
        assert following in possible
        form = following
    return form


@seeded(150)
@given(grammars())
def test_each_member_of_first_has_a_derivation(grammar):
    sets = Analysis(grammar).sets
    for head, members in plain.first(grammar).items():
        for member in members:
            derivation = vanishing(sets, head) if member == "ε" else beginning_with(sets, head, member)
            assert derivation.start == head
            assert checked_result(grammar, derivation)[:1] == (() if member == "ε" else (member,))


@seeded(150)
@given(grammars())
def test_a_derivation_starts_with_the_rule_asked_for(grammar):
    sets, first = Analysis(grammar).sets, plain.first(grammar)
    first = {
        name: {None if member == "ε" else member for member in members} for name, members in first.items()
    }
    for rule in grammar.rules:
        for member in plain.first_of(rule.body, first):
            derivation = (
                beginning_with(sets, rule.head, member, rule) if member else vanishing(sets, rule.head, rule)
            )
            assert derivation.steps[0] == (rule.body, True)
            assert checked_result(grammar, derivation)[:1] == ((member,) if member else ())


@seeded(150)
@given(grammars())
def test_each_member_of_follow_has_a_derivation(grammar):
    sets = Analysis(grammar).sets
    for name, members in plain.follow(grammar).items():
        for member in members:
            derivation = followed_by(sets, name, member)
            assert (name, member) in pairwise((*checked_result(grammar, derivation), "$"))
            assert member != "$" or derivation.start == grammar.start
