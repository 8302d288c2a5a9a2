from random import Random

import pytest

from grader.engine.grammars.convention import DRAGON, PRESETS
from grader.engine.limits import LimitExceeded
from grader.notation.errors import InputError
from grader.notation.grammars.grammars import read_grammar
from tests.grader.kinds.asking import Question, as_csv, faults, lost, rows_of, with_cell
from tests.grader.kinds.sheets import Sheet
from tests.grader.lectures import LECTURES, each_lecture_with
from tests.grader.spaced import grammar_of

LISTS, LISTS_TABLE = LECTURES["nested-lists"]["grammar"], LECTURES["nested-lists"]["lr0_table"]
SUM, SUM_TABLE = LECTURES["right-sum"]["grammar"], LECTURES["right-sum"]["lr0_table"]
LISTS_CELLS = 33


@pytest.fixture(scope="module")
def lists():
    return Question(LISTS, "lr-table", method="lr0")


@each_lecture_with("lr0_table")
def test_the_lectures_table_earns_full_marks(lecture):
    assert Question(lecture["grammar"], "lr-table", method="lr0").grade(lecture["lr0_table"]).score == 1


@pytest.mark.parametrize(
    ("row", "column", "spellings"),
    [
        ("1", "(", ["s3", "s 3", "shift 3", "Shift to 3", "sh3", "3", "s₃", "ｓ３", "sI3", "S03"]),
        ("1", "S", ["4", "g4", "goto 4", "I4", "4.0"]),
        ("4", "$", ["accept", "ACC", "Accept.", "r0", "S' -> S"]),
        (
            "6",
            "x",
            ["r 1", "reduce 1", "r(1)", "S→(L)", "r S -> ( L )", "reduce by S ::= (L)", "r(S -> (L))"],
        ),
        ("9", "x", ["L -> L , S", "reduce L→L,S"]),
        ("4", "x", ["-", "error", "—", " "]),
    ],
)
def test_the_spelling_of_an_entry_makes_no_difference(lists, row, column, spellings):
    scores = {text: lists.grade(with_cell(LISTS_TABLE, row, column, text)).score for text in spellings}
    assert scores == dict.fromkeys(spellings, 1)


@pytest.mark.parametrize(
    "conflict", ["s4/r2", "r2/s4", "s4 r2", "s4r2", "r2;s4", "E -> T / s4", "E -> T, s4", "s4\nr2"]
)
def test_a_conflict_may_be_joined_in_any_way(conflict):
    assert Question(SUM, "lr-table", method="lr0").grade(with_cell(SUM_TABLE, "3", "+", conflict)).score == 1


def test_columns_may_come_in_any_order_under_a_band(lists):
    rows = [[label, *reversed(cells)] for label, *cells in rows_of(LISTS_TABLE)]
    assert lists.grade(as_csv([["", "GOTO", "", "ACTION"], *rows])).score == 1


@pytest.mark.parametrize("delimiter", ["\t", ";"])
def test_a_table_pasted_from_a_spreadsheet_is_read(lists, delimiter):
    assert lists.grade("\r\n".join(delimiter.join(row) for row in rows_of(LISTS_TABLE))).score == 1


@pytest.mark.parametrize(
    ("row", "column", "text", "codes"),
    [
        ("1", "(", "", ["missing-shift"]),
        ("1", "S", "", ["missing-goto"]),
        ("2", "x", "", ["missing-reduction"]),
        ("1", "x", "s3", ["wrong-target"]),
        ("1", "x", "s99", ["wrong-target"]),
        ("1", "x", "s2/s3", ["several-targets"]),
        ("2", "x", "r99", ["no-such-rule", "missing-reduction"]),
        ("2", "x", "S -> x x", ["no-such-rule", "missing-reduction"]),
        ("2", "x", "r2/r1", ["extra-reduction"]),
        ("2", "$", "r2/acc", ["extra-accept"]),
    ],
)
def test_a_spoiled_cell_is_marked_alone(lists, row, column, text, codes):
    outcome = lists.grade(with_cell(LISTS_TABLE, row, column, text))
    assert (outcome.agreed, outcome.total) == (LISTS_CELLS - 1, LISTS_CELLS)
    assert faults(outcome) == [(code, row, column) for code in codes]


@pytest.mark.parametrize(
    ("column", "text", "code"),
    [("x", "acc", "accept-before-end"), ("x", "s2", "extra-move"), ("L", "r1", "action-under-nonterminal")],
)
def test_a_needless_entry_adds_a_lost_cell(lists, column, text, code):
    outcome = lists.grade(with_cell(LISTS_TABLE, "4", column, text))
    assert (outcome.agreed, outcome.total) == (LISTS_CELLS, LISTS_CELLS + 1)
    assert faults(outcome) == [(code, "4", column)]


@pytest.mark.parametrize("text", ["what", "s", "r", "S -> y", "Q -> x", "s3?"])
def test_an_unreadable_cell_is_refused_with_its_place(lists, text):
    with pytest.raises(InputError) as raised:
        lists.grade(with_cell(LISTS_TABLE, "5", ")", text))
    assert (raised.value.line, raised.value.place) == (6, ("5", ")"))


@pytest.mark.parametrize(
    ("answer", "line", "cause"),
    [
        (LISTS_TABLE.replace(",x,", ",y,"), 1, "“y”"),
        (LISTS_TABLE.replace("\n2,", "\n1,"), 3, "two rows"),
        (LISTS_TABLE.replace("\n2,", "\ntwo,"), 3, "not a state"),
        (LISTS_TABLE.replace("\n2,", "\n,"), 3, "needs a number"),
        (LISTS_TABLE.replace("1,S3,", "1,S3,R2,"), 2, "more cells"),
        (LISTS_TABLE.split("\n", 1)[1], 1, "header"),
    ],
)
def test_a_malformed_table_is_refused_with_its_line(lists, answer, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        lists.grade(answer)
    assert raised.value.line == line


def test_a_missing_slr_reduction_is_shown_by_a_derivation():
    question = Question(SUM, "lr-table", method="slr1")
    answer = "state,x,+,$,E,T\n1,s5,,,2,3\n2,,,acc,,\n3,,s4,r2,,\n4,s5,,,6,3\n5,,,r3,,\n6,,,r1,,"
    assert faults(question.grade(answer)) == [("missing-reduction-on-follow", "5", "+")]
    assert "`E ⇒ T + E`" in question.messages(answer)[0]
    assert "`" not in question.messages(answer, in_full=False)[0]


@pytest.mark.parametrize(("method", "code"), [("slr1", "not-in-follow"), ("lalr1", "not-a-lookahead")])
def test_a_reduction_on_a_wrong_lookahead_is_explained_by_the_method(method, code):
    answer = "state,x,+,$,E,T\n1,s5,,,2,3\n2,,,acc,,\n3,,s4,r2,,\n4,s5,,,6,3\n5,r3,r3,r3,,\n6,,,r1,,"
    assert faults(Question(SUM, "lr-table", method=method).grade(answer)) == [(code, "5", "x")]


def test_strict_lr0_accepts_across_the_row_or_under_the_end_marker():
    question = Question(LISTS, "lr-table", "strict", method="lr0")
    across = LISTS_TABLE.replace("4,,,,,acc", "4,acc,acc,acc,acc,acc")
    assert [question.grade(table).score for table in (LISTS_TABLE, across)] == [1, 1]


@pytest.mark.parametrize("loops", [False, True])
def test_edges_to_the_empty_state_equal_blanks(loops):
    convention = DRAGON._replace(empty_state=True)
    sheet = Sheet(grammar_of(LISTS), convention, "lr0")
    without_sink = sheet.text(Random(1))
    sheet.rows[99] = {}
    for state, row in sheet.rows.items():
        for symbol in "()x,SL" if state != 99 or loops else "":
            row.setdefault(symbol, {("goto" if symbol.isupper() else "shift", 99)})
    question = Question(LISTS, "lr-table", convention, method="lr0")
    assert [question.grade(table).score for table in (without_sink, sheet.text(Random(1)))] == [1, 1]


def test_a_terminal_named_action_keeps_its_own_column():
    question = Question("S -> action", "lr-table", "single-action", method="lr0")
    table = "state,action,action,S\n0,shift,2,1\n1,acc,,\n2,reduce 1,,"
    assert question.grade(table).score == 1
    assert faults(question.grade(table.replace("shift,2", "shift,"))) == [
        ("missing-goto", "0", "goto action")
    ]


@pytest.mark.parametrize("preset", PRESETS)
def test_the_form_does_not_tell_the_number_of_states(preset):
    forms = [Question(LISTS, "lr-table", preset, method=method).kind.widget for method in ("slr1", "lr1")]
    assert forms[0] == forms[1]


def test_an_entry_that_precedence_rules_out_is_wrong():
    question = Question(read_grammar("%left +\nE -> E + E | a"), "lr-table", method="lalr1")
    table = "state,+,a,$,E\n0,,s2,,1\n1,s3,,acc,\n2,r2,,r2,\n3,,s2,,4\n4,r1,,r1,"
    assert question.grade(table).score == 1
    outcome = question.grade(with_cell(table, "4", "+", "s3/r1"))
    assert (lost(outcome), faults(outcome)) == (1, [("lost-to-precedence", "4", "+")])


def test_a_table_too_large_to_fill_in_is_refused():
    with pytest.raises(LimitExceeded):
        Question("S -> " + "a " * 1_000, "lr-table", method="lr0")


def test_a_state_that_the_student_lacks_gets_a_number_that_they_have_not_used():
    answer = "state,a,$,S\n0,,,1\n1,,acc,\n2,,,0"
    solution = Question("S -> a", "lr-table", method="slr1").grade(answer).solution
    assert solution == "state,a,$,S\n0,s3,,1\n1,,acc,\n3,,r1,\n"


def test_a_move_on_the_end_marker_is_marked_where_it_was_written():
    question = Question("S -> a", "lr-table", "epsilon-end", method="slr1")
    answer = "state,a,ε,a,S\n0,shift,2,2,1\n1,,acc,,\n2,,reduce 1,,"
    assert faults(question.grade(answer)) == [("extra-move", "0", "ε")]


def test_a_reduction_under_a_nonterminal_does_not_fill_the_action_column():
    question = Question("S -> a", "lr-table", "single-action", method="lr0")
    answer = "state,action,a,S\n0,shift,2,1\n1,acc,,\n2,,,reduce 1"
    assert ("action-under-nonterminal", "2", "goto S") in faults(question.grade(answer))
