"""What holds for every trace, on random grammars."""

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from grader.engine.grammars.trees import Tree
from grader.notation.errors import InputError
from tests.grader.kinds.asking import Question, check_contract, lost
from tests.grader.strategies import awkward_grammars, grammars, presets, randoms, seeded

STACK_KINDS = ["ll-trace", "lr-trace", "shift-reduce-trace"]
each_kind = pytest.mark.parametrize("kind", [*STACK_KINDS, "descent-calls"])
each_stack_kind = pytest.mark.parametrize("kind", STACK_KINDS)


def asked(kind, grammar, preset, random):
    """On the start of a random derivation's string, which is often a sentence."""
    form, string = [grammar.start], []
    for _ in range(25):
        if form and (symbol := form.pop(0)) in grammar.terminals:
            string.append(symbol)
        elif symbol in grammar.rules_of and len(form) < 9:
            form[:0], symbol = random.choice(grammar.rules_of[symbol]).body, None
    convention = preset._replace(
        final_reduction=random.random() < 0.3,
        ll_stack_top=random.choice(["left", "right"]),
        lr_stack=random.choice(["symbols", "states", "both"]),
    )
    options = {"input": " ".join(f"'{symbol}'" for symbol in string) or "''", "conflicts": "defaults"}
    options |= {"method": random.choice(["lr0", "slr1", "lalr1", "lr1"]), "output": random.random() < 0.3}
    try:
        return Question(grammar, kind, convention, **options), tuple(string)
    except InputError:
        assume(False)


def graded(question, rows):
    """Also checks that what is marked is on the form."""
    widget = question.kind.widget
    outcome = question.grade(widget.to_text(rows))
    places = {place for row in widget.places(rows) for place in row}
    faulty = {finding.place for finding in outcome.findings if finding.place.column}
    assert {*outcome.right, *outcome.carried} <= places - faulty
    assert faulty <= places
    assert bool(outcome.findings) == (outcome.score < 1)
    assert all(
        question.kind.explain(each, in_full=level) for each in outcome.findings for level in (True, False)
    )
    return outcome


@each_kind
@seeded(14)
@given(st.one_of(grammars(useful=True), awkward_grammars()), presets, randoms())
def test_the_solution_earns_full_marks_and_its_tree_yields_the_input(kind, grammar, preset, random):
    question, string = asked(kind, grammar, preset, random)
    check_contract(question)
    for step in question.kind.worked(question.reference):
        if isinstance(step.exhibit, Tree):
            assert step.exhibit.frontier() == string


@each_stack_kind
@seeded(14)
@given(grammars(useful=True), presets, randoms())
def test_one_slip_costs_once(kind, grammar, preset, random):
    question, _ = asked(kind, grammar, preset, random)
    rows = question.kind.widget.to_rows(question.solution)
    assume(len(rows) > 3)
    at = random.randrange(1, len(rows) - 1)
    stack, rest, *others = rows[at]
    slips = [
        [],
        [rows[at], rows[at]],
        [[f"{stack} S S" if stack[-1] != "$" else f"S {stack}", rest, *others]],
        [[stack, f"S {rest}", *others]],
        [[*rows[at][:-1], "reduce 99"]],
        [[*rows[at][:-1], "accept"]],
    ]
    for slip in slips:
        assert lost(graded(question, [*rows[:at], *slip, *rows[at + 1 :]])) == 1, slip


@each_stack_kind
@seeded(10)
@given(grammars(useful=True), presets, randoms())
def test_a_short_or_junk_trace_earns_little(kind, grammar, preset, random):
    question, _ = asked(kind, grammar, preset, random)
    rows = question.kind.widget.to_rows(question.solution)
    assume(len(rows) > 7)
    assert graded(question, rows[:2]).score <= 2 / len(rows)
    for short in ([rows[0], rows[-1]], [rows[0], [*rows[1][:-1], "error"]], random.sample(rows, 2)):
        assert graded(question, short).score <= 2 / (0.75 * len(rows))
    assert graded(question, [random.choice(rows)] * len(rows)).score <= 2 / len(rows)
    junk = [[random.choice(rows)[column] for column in range(len(rows[0]))] for _ in range(2 * len(rows))]
    assert graded(question, junk).score < 0.4


@each_kind
@seeded(6)
@given(awkward_grammars(), presets, randoms())
def test_a_garbled_answer_is_graded_or_refused_with_its_line(kind, grammar, preset, random):
    question, _ = asked(kind, grammar, preset, random)
    scraps = ["", *"\n\t\0 ,;/|\"'()[]:.ε$S1²٣", "->", "r", "s", "reduce", "goto 1", "S'", "9" * 4500]
    refusals = []
    for _ in range(8):
        text = list(question.solution)
        for _ in range(random.randint(1, 3)):
            text[random.randrange(len(text))] = random.choice(scraps)
        try:
            assert all(question.messages("".join(text)))
        except InputError as error:
            refusals.append(error)
    assert all(error.line for error in refusals)
