import pytest

from grader.engine import limits
from grader.engine.bottom_up.automaton import METHODS
from grader.engine.grammars.witnesses import beginning_with, followed_by
from tests.grader.lectures import LECTURES
from tests.grader.spaced import analysis_of

LENGTH = 2_500  # well beyond Python's recursion limit


def test_a_long_chain_of_rules_overflows_nothing():
    analysis = analysis_of("".join(f"A{n} -> A{n + 1}\n" for n in range(LENGTH)) + f"A{LENGTH} -> a")
    assert not any(analysis.defects)
    assert analysis.is_in("ll1")
    # The start state, and one after each nonterminal and after a.
    assert [analysis.state_count(method) for method in METHODS] == [LENGTH + 3] * 4
    assert beginning_with(analysis.sets, "A0", "a").steps[-1][0] == ("a",)
    assert followed_by(analysis.sets, f"A{LENGTH}", "$").steps[-1][0] == (f"A{LENGTH}",)


def test_a_long_rule_overflows_nothing():
    analysis = analysis_of("S -> " + "a " * LENGTH)
    assert [analysis.state_count(method) for method in METHODS] == [LENGTH + 2] * 4


def test_the_state_limit_stops_only_the_automaton_that_exceeds_it(monkeypatch):
    monkeypatch.setattr(limits, "MAX_STATES", 10)
    analysis = analysis_of(LECTURES["assignment"]["grammar"])
    assert analysis.state_count("lalr1") == 10
    with pytest.raises(limits.LimitExceeded) as raised:
        analysis.table("lr1")
    assert (raised.value.quantity, raised.value.limit) == ("states", 10)


@pytest.mark.parametrize(
    ("limit", "quantity"), [("MAX_STATES", "states"), ("MAX_TRANSITIONS", "transitions")]
)
def test_an_exponential_automaton_is_cut_off(monkeypatch, limit, quantity):
    monkeypatch.setattr(limits, limit, 500)
    # Ukkonen's family: a state for each subset of the A's.
    numbers = range(30)
    rules = [f"S -> A{i}" for i in numbers]
    rules += [f"A{i} -> a{j} A{i}" if i != j else f"A{i} -> b{i}" for i in numbers for j in numbers]
    with pytest.raises(limits.LimitExceeded, match=quantity):
        analysis_of("\n".join(rules)).table("lr0")
