from contextlib import suppress
from random import Random

import pytest
from hypothesis import given

import grader
from grader.engine.grammars.convention import DRAGON
from grader.notation.errors import InputError
from tests.grader import plain
from tests.grader.kinds.asking import Question, as_csv, check_contract, faults, with_cell
from tests.grader.kinds.sheets import MOVES, Sheet
from tests.grader.lectures import LECTURES
from tests.grader.spaced import grammar_of
from tests.grader.strategies import awkward_grammars, grammars, methods, presets, randoms, seeded

SUMS, DANGLING = LECTURES["ambiguous-sums"]["grammar"], LECTURES["dangling-else"]["grammar"]
SUM, SUM_TABLE = LECTURES["right-sum"]["grammar"], LECTURES["right-sum"]["lr0_table"]
ALL_FOUR = "E+E,+,s/r\nE+E,*,s/r\nE*E,+,s/r\nE*E,*,s/r\n"


@pytest.fixture(scope="module")
def dangling():
    return Question(DANGLING, "conflicts", method="slr1")


@pytest.fixture(scope="module")
def sums():
    return Question(SUMS, "conflicts", method="lalr1")


def test_the_lectures_sums_have_four_conflicts(sums):
    assert sums.grade(ALL_FOUR)[:2] == (8, 8)
    assert sums.grade("E + E | +, * | shift/reduce\nE * E | + and * | shift/reduce").score == 1
    check_contract(sums, "none", "E+E,+,r/r", "E,+,s/r", "a a,+,")


@pytest.mark.parametrize(
    "row",
    [
        "iS,e,SR",
        "i i S e i S,e,Shift-Reduce conflict",
        "after i S,'e',reduce/shift",
        "S -> i S . e S; S -> i S .,e,s/r",
        "S → iS• and S → iS•eS | e | shift reduce",
        '"{S -> iS., S -> iS.eS}",e,s/r',
        "S -> i S .\te\ts/r",
        "iS,e,s/r\niiS,e,s/r",
    ],
)
def test_a_state_may_be_named_by_any_prefix_or_by_items(dangling, row):
    assert dangling.grade(row)[:2] == (2, 2)


@pytest.mark.parametrize(
    ("row", "code", "column"),
    [
        ("i S,$,s/r", "no-conflict", "lookahead"),
        ("S S,e,s/r", "not-viable", "state"),
        ("S -> a .; S -> i S .,e,s/r", "items-of-no-state", "state"),
        ("S -> . a,e,s/r", "vague-state", "state"),
    ],
)
def test_a_needless_row_costs_as_much_as_a_conflict(dangling, row, code, column):
    outcome = dangling.grade(f"iS,e,s/r\n{row}")
    assert (outcome[:2], faults(outcome)) == ((2, 4), [(code, "2", column)])


@pytest.mark.parametrize(
    ("text", "code"), [("", "missing-type"), ("r/r", "wrong-type"), ("both", "wrong-type")]
)
def test_the_place_earns_half_without_the_type(dangling, text, code):
    outcome = dangling.grade(f"iS,e,{text}")
    assert (outcome.score, faults(outcome)) == (0.5, [(code, "1", "type")])
    assert outcome.right == [("1", "state"), ("1", "lookahead")]


@pytest.mark.parametrize("text", ["none", "None.", "no conflicts", "-,-,-"])
def test_none_is_an_answer(dangling, text):
    assert Question(SUM, "conflicts", method="slr1").grade(text).score == 1
    assert (dangling.grade(text).score, faults(dangling.grade(text))) == (0, [("missing-conflict", "", "")])


def test_only_the_full_message_has_the_prefix_that_reaches_a_conflict(dangling):
    assert "`i S`" in dangling.messages("none")[0]
    assert "`" not in dangling.messages("none", in_full=False)[0]


@pytest.mark.parametrize("row", ["id,,r/r", "id,any,r/r", "id,:=,r/r", 'id,"id, :=, n, $",r/r'])
def test_an_lr0_state_is_one_conflict(row):
    assert Question(LECTURES["call-or-assign"]["grammar"], "conflicts", method="lr0").grade(row)[:2] == (2, 2)


@pytest.mark.parametrize("rows", ["a,b,both", "a,b,s/r/r", "a,b,s/r and r/r", "a,b,s/r\na,b,r/r"])
def test_a_shift_beside_two_reductions_has_both_types(rows):
    assert Question("S -> A b | B b | a b\nA -> a\nB -> a", "conflicts", method="lr1").grade(rows).score == 1


def test_items_that_clash_in_two_states_name_both_unless_lookaheads_tell_them_apart():
    question = Question("E -> E + E | ( E ) | a", "conflicts", method="lr1")
    assert question.grade("E -> E + E .; E -> E . + E | + | s/r")[:2] == (4, 4)
    assert question.grade("[E -> E + E ., +/$]; [E -> E . + E, +/$] | + | s/r")[:2] == (2, 4)


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("q,e,s/r", "state"),
        (",e,s/r", "state"),
        ("4,e,s/r", "state"),
        ("iS,,s/r", "lookahead"),
        ("iS,S,s/r", "lookahead"),
        ("iS,e,bad", "type"),
        ("none\niS,e,s/r", "state"),
    ],
)
def test_an_unreadable_field_is_refused_with_its_place(dangling, row, column):
    with pytest.raises(InputError) as raised:
        dangling.grade(row)
    assert (raised.value.line, raised.value.place) == (1, ("1", column))


def test_a_state_may_be_named_by_the_students_own_number():
    table = Question(SUM, "lr-table", method="lr0").grade(SUM_TABLE)
    question = Question(SUM, "conflicts", method="lr0")
    assert [question.grade(f"{name},+,s/r", table).score for name in ("3", "I3", "5", "99")] == [1, 1, 0, 0]


def test_the_conflicts_of_the_students_own_table_are_carried():
    answer = with_cell(with_cell(SUM_TABLE, "3", "+", "s4"), "6", "x", "s5/r1")
    table = Question(SUM, "lr-table", method="lr0").grade(answer)
    question = Question(SUM, "conflicts", method="lr0")
    for name in ("6", "T + E", "E -> T + E ."):
        outcome = question.grade(f"{name},x,s/r", table)
        assert (outcome.score, outcome.findings, outcome.carried[0]) == (1, [], ("1", "state"))
    assert question.grade("3,+,s/r", table).score == 1
    assert question.grade("T + E,x,s/r").score == 0


def test_the_slr_conflict_listed_for_lalr_is_named():
    outcome = Question(LECTURES["assignment"]["grammar"], "conflicts", method="lalr1").grade("L,=,s/r")
    assert (faults(outcome), outcome.wrong) == (
        [("misconception-other-method", "", "")],
        [("1", "lookahead")],
    )


def test_the_form_does_not_tell_the_number_of_conflicts(sums):
    assert sums.kind.widget == Question(SUM, "conflicts", method="lalr1").kind.widget


def plain_conflicts(grammar, convention, method):
    """Rows of an answer, from the plain construction."""
    rows, prefixes = plain.LR(grammar, convention).table(method).rows, {0: ()}
    for state, row in enumerate(rows):
        for symbol, cell in row.items():
            for kind, number in cell:
                if kind in MOVES:
                    prefixes.setdefault(number, (*prefixes[state], symbol))
            if len(cell) > 1:
                yield " ".join(prefixes[state]) or "ε", symbol, "/".join(sorted(kind for kind, _ in cell))


@seeded(60)
@given(grammars(useful=True), methods, presets)
def test_the_conflicts_of_the_plain_construction_earn_full_marks(grammar, method, convention):
    question = Question(grammar, "conflicts", convention, method=method)
    rows = list(plain_conflicts(grammar, convention, method))
    assert question.grade(as_csv(rows) or "none").score == 1
    for finding in question.grade("none").findings:
        state, table = 0, plain.LR(grammar, convention).table(method).rows
        for symbol in finding.params["prefix"].replace("ε", "").split():
            [state] = [number for kind, number in table[state][symbol] if kind in MOVES]
        assert len(table[state][finding.params["symbol"]]) > 1


def test_a_digit_is_a_prefix_or_a_number_whichever_has_the_conflict():
    grammar = grammar_of("S -> 1 | 1 S | 1 S 0")
    sheet = Sheet(grammar, DRAGON, "lr0")
    table = Question(grammar, "lr-table", method="lr0").grade(sheet.text(Random(1)))
    assert Question(grammar, "conflicts", method="lr0").grade("1,,s/r\n1 S,,s/r", table).score == 1


@pytest.mark.parametrize("kind", ["conflicts", "resolve"])
@seeded(30)
@given(awkward_grammars(), presets, randoms())
def test_awkward_symbols_and_garbled_answers_are_read_or_refused(kind, grammar, convention, random):
    question = Question(grammar, kind, convention, method=random.choice(["slr1", "lr1"]))
    check_contract(question)
    for _ in range(5):
        text = list(question.solution)
        text[random.randrange(len(text))] = random.choice(["", *"\n\t ,;/|\"'.•ε$S1", "->", "r", "9" * 5000])
        with suppress(InputError):
            assert all(question.messages("".join(text)))


def test_a_cell_will_do_for_the_type_and_an_lr0_row_needs_two_fields(dangling):
    assert [dangling.grade(f"iS,e,{cell}").score for cell in ("s4/r1", "r1/r2")] == [1, 0.5]
    assert Question(SUM, "conflicts", method="lr0").grade("T,s/r").score == 1


def test_under_strict_accepting_is_called_a_reduction_in_every_method():
    lr0, slr = (
        Question("S -> A | a\nA -> S", "conflicts", "strict", method=each) for each in ("lr0", "slr1")
    )
    assert "reduce/reduce" in lr0.solution
    assert "reduce/reduce" in slr.solution
    assert slr.grade("S,$,s/r").score == slr.grade("S,$,r/r").score == 1


def test_conflicts_as_another_convention_has_them_are_named_as_that():
    exercise = (
        "convention: strict\ngrammar: |\n  S -> S a | a\nparts: [{id: it, kind: conflicts, method: lr0}]"
    )
    report = grader.grade(
        exercise, {"it": "none"}
    )  # where accepting is no reduction, S' -> S . may meet a shift
    assert [each["code"] for each in report["parts"]["it"]["findings"]] == ["misconception-convention-at-end"]
