from pathlib import Path

import pytest

import grader
from grader.engine import limits
from tests.grader.spaced import analysis_of

# Few states, of which 30 predict the same 30 rules.
WIDE = "S -> " + "A " * 30 + "\n" + "A -> a\n" * 30


def test_the_items_of_few_large_states_are_limited(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ITEMS", 900)
    with pytest.raises(limits.LimitExceeded, match="items"):
        analysis_of(WIDE).table("lr0")


@pytest.mark.parametrize("method", ["lalr1", "lr1"])
def test_the_work_on_lookaheads_is_limited(monkeypatch, method):
    monkeypatch.setattr(limits, "MAX_LOOKAHEAD_STEPS", 900)
    analysis = analysis_of(WIDE)
    assert analysis.state_count("slr1") == 33  # the start, and after S, a and each A
    with pytest.raises(limits.LimitExceeded, match="lookaheads"):
        analysis.table(method)


def test_the_limits_admit_a_grammar_of_sql():
    report = grader.analyze((Path(grader.__file__).parents[1] / "benchmarks/sql.grammar").read_text("utf-8"))
    assert len(report["rules"]) >= 400
    assert report["states"]["lr1"] >= 20_000
