import re

import pytest

from grader.framework.findings import Outcome
from grader.framework.own_work import OwnAutomaton
from grader.notation.errors import InputError
from grader.notation.grammars.grammars import read_grammar
from tests.grader.kinds.asking import Question, check_contract, faults, lost, rows_of, with_cell
from tests.grader.kinds.traces.tracing import LISTS, by_table, changed, convention, sheet
from tests.grader.lectures import LECTURES, each_lecture_with

ROWS = by_table()
SUMS = LECTURES["ambiguous-sums"]["grammar"]
RIGHT_SUMS = "E -> T + E | T\nT -> x"
RIGHT_SUMS_TABLE = """state,x,+,$,E,T
0,s3,,,1,2
1,,,acc,,
2,,s4,r2,,
3,,r3,r3,,
4,s3,,,5,2
5,,,r1,,"""
RIGHT_SUMS_TRACE = """0 | x+x$ | s3
0x3 | +x$ | r3
0T2 | +x$ | s4
0T2+4 | x$ | s3
0T2+4x3 | $ | r3
0T2+4T2 | $ | r2
0T2+4E5 | $ | r1
0E1 | $ | acc"""


def asked(string="(x,(x))", **options):
    return Question(LISTS["grammar"], "lr-trace", method="lr0", input=string, **options)


def table_part(table=LISTS["lr0_table"]):
    return Question(LISTS["grammar"], "lr-table", method="lr0").grade(table)


def after_table(answer, table=RIGHT_SUMS_TABLE):
    earlier = Question(RIGHT_SUMS, "lr-table", method="slr1").grade(table)
    return Question(RIGHT_SUMS, "lr-trace", method="slr1", input="x + x").grade(answer, earlier)


def restacked(write):
    return [[write(stack.split()), *others] for stack, *others in ROWS]


def actions(question):
    return [re.sub(r" \d+$", "", row[-1]) for row in rows_of(question.solution)[1:]]


@each_lecture_with("lr_trace")
def test_the_lectures_trace_earns_full_marks_in_the_lectures_numbers(lecture):
    string, grammar = lecture["lr_trace"]["input"], lecture["grammar"]
    rows = by_table(lecture["lr0_table"], string, grammar)
    assert [row[2] for row in rows] == lecture["lr_trace"]["actions"].split()
    question = Question(grammar, "lr-trace", method="lr0", input=string)
    assert question.grade(sheet(rows)).score == 1
    check_contract(question, sheet(rows[:4]), sheet(changed(rows, 3, 2, "r1")))


@pytest.mark.parametrize(
    "write",
    [
        "".join,
        lambda stack: "$ " + " ".join(stack),
        lambda stack: " ".join(stack[::2]),
        lambda stack: ", ".join(f"I{state}" for state in stack[::2]),
        lambda stack: "$" + " ".join(f"{stack[n]}_{stack[n + 1]}" for n in range(1, len(stack), 2)),
    ],
    ids=["unspaced", "marked", "states", "named states", "subscripts"],
)
def test_any_spelling_of_the_stack_counts(write):
    assert asked().grade(sheet(restacked(write))).score == 1


@pytest.mark.parametrize(
    ("row", "text"),
    [
        *(
            (1, text)
            for text in ("shift", "Shift 3", "shift (", "shift (, goto 3", "shift and go to state 3")
        ),
        *(
            (3, text)
            for text in ("reduce by S → x", "S->x", "r2 (S -> x)", "r2, goto 7", "reduce S -> x; g7")
        ),
        *(
            (11, text)
            for text in ("r(S -> (L))", "reduce 1: S -> ( L )", "S -> (L) (1)", "Reduce by rule 1.")
        ),
        (15, "r0"),
    ],
)
def test_any_spelling_of_an_action_counts(row, text):
    assert asked().grade(sheet(changed(ROWS, row, 2, text))).score == 1


def test_a_markdown_table_under_a_title_is_read():
    lines = [f"| {' | '.join(row)} |" for row in [["Stack", "Input", "Action"], ["---"] * 3, *ROWS]]
    assert asked().grade("\n".join(["My trace", *lines])).score == 1


def test_a_goto_may_have_a_row_of_its_own_and_is_checked_there():
    rows = [*ROWS[:3], ["1 ( 3 S", ROWS[3][1], "goto 7"], *ROWS[3:]]
    assert asked().grade(sheet(rows)).score == 1
    assert faults(asked().grade(sheet(changed(rows, 4, 2, "g5")))) == [("wrong-target", "4", "action")]


def test_symbols_alone_do_only_where_the_convention_asks_for_no_states():
    answer = sheet(restacked(lambda stack: " ".join(stack[1::2])))
    question = asked(convention=convention(lr_stack="symbols"))
    assert question.grade(answer).score == question.grade(sheet(ROWS)).score == 1
    with pytest.raises(InputError, match="no states"):
        asked().grade(answer)


def test_one_number_for_two_states_is_wrong():
    rows = [[field.replace("9", "7") for field in row] for row in ROWS]
    assert faults(asked().grade(sheet(rows))) == [("wrong-state", "12", "stack")]


def test_a_wrong_state_costs_once_however_long_it_stays_on_the_stack():
    rows = [[stack.replace("3 L 5 ,", "3 L 4 ,"), *others] for stack, *others in ROWS]
    assert lost(asked().grade(sheet(rows))) == 1


def test_a_wrong_action_is_explained_by_an_item():
    assert asked().messages(sheet(changed(ROWS, 3, 2, "r3"))) == [
        "The state after `( x` holds `S → x •`. With `,` next, the action is `reduce S → x`."
    ]


def test_the_solution_has_the_numbers_of_the_students_table():
    solution = rows_of(asked().grade("", table_part()).solution)[1:]
    assert [row[:2] for row in solution] == [row[:2] for row in ROWS]


def test_a_trace_by_the_students_own_table_is_carried():
    table = with_cell(LISTS["lr0_table"], "9", ")", "")
    answer = sheet(by_table(table))
    outcome = asked().grade(answer, table_part(table))
    assert (outcome.score, outcome.findings, outcome.carried[-1]) == (1, [], ("12", "action"))
    assert asked().grade(answer, table_part()).score < 1
    assert asked().grade(sheet(ROWS), table_part(table)).score == 1


def test_a_wrong_goto_of_the_students_table_is_carried():
    table = with_cell(LISTS["lr0_table"], "8", "S", "G4")
    answer = sheet(by_table(table))
    assert asked().grade(answer).score < asked().grade(answer, table_part(table)).score == 1


def test_the_students_automaton_lends_its_numbers_and_is_followed():
    question = Question("S -> a b", "lr-trace", method="slr1", input="ab")
    states = question.kind.analysis.table("lr0").automaton.transitions[0]
    none = frozenset()
    items = [{(0, 0): none, (1, 0): none}, {(0, 1): none}, {(1, 1): none}]
    labels = {0: "10", states["S"]: "11", states["a"]: "12"}
    own = OwnAutomaton("lr0", ["10", "11", "12"], items, [{"S": 1, "a": 2}, {}, {}], labels)
    outcome = question.grade("10,ab$,s12\n10 a 12,b$,error", Outcome(3, 4, [], [], "", work=own))
    assert (outcome.agreed, faults(outcome)) == (2, [("cut-by-table", "", "")])
    assert "10 a 12 b 13" in outcome.solution


@pytest.mark.parametrize("order", [1, -1], ids=["newest last", "newest first"])
def test_configurations_with_an_output_band_need_no_actions(order):
    reduced = [[row[2][1] for row in ROWS[:step] if row[2][0] == "R"] for step in range(len(ROWS))]
    rows = [[*row[:2], "".join(output[::order]) or "ε"] for row, output in zip(ROWS, reduced, strict=True)]
    question, header = asked(output=True), ["Stack", "Input", "Output"]
    assert question.grade(sheet(rows, header)).score == 1
    assert faults(question.grade(sheet(changed(rows, 6, 2, "2"), header))) == [
        ("wrong-output", "6", "output")
    ]


def test_configurations_may_be_written_as_tuples():
    answer = "($0, x$, ε) ⊢\n($0x2, $, ε) ⊢\n($0S1, $, 2)"
    assert asked("x", output=True).grade(answer).score == 1


@pytest.mark.parametrize("preset", ["dragon", "strict"])
@pytest.mark.parametrize("string", ["(x,)", "xx"])
def test_a_bad_string_ends_where_the_error_is_found(preset, string):
    assert asked(string, convention=preset).grade(sheet(by_table(string=string))).score == 1


def test_the_conventions_decide_how_the_trace_ends():
    assert actions(asked("x", convention="yacc")) == ["shift", "reduce S -> x", "shift", "accept"]
    question = asked("x", convention=convention(final_reduction=True))
    assert actions(question) == ["shift", "reduce S -> x", "reduce S' -> S", "accept"]
    assert lost(question.grade(sheet(by_table(string="x")))) == 1


def test_a_conflict_is_refused_unless_precedence_or_the_defaults_settle_it():
    options = {"method": "lalr1", "input": "a*a+a"}
    with pytest.raises(InputError, match=r"After reading a \* a, with \+ next"):
        Question(SUMS, "lr-trace", **options)
    assert actions(Question(SUMS, "lr-trace", conflicts="defaults", **options))[5] == "shift"
    grammar = "%left +\n%left *\n" + SUMS
    assert actions(Question(read_grammar(grammar), "lr-trace", **options))[5] == "reduce E -> E * E"


def test_a_wrong_action_that_is_then_followed_costs_once():
    options = {"method": "slr1", "input": "a*a+a"}
    reducing_first = Question(read_grammar("%left + *\n" + SUMS), "lr-trace", **options).solution
    outcome = Question(SUMS, "lr-trace", conflicts="defaults", **options).grade(reducing_first)
    assert (faults(outcome), lost(outcome)) == ([("action-of-item", "6", "action")], 1)
    assert ("7", "stack") in outcome.carried


def test_a_real_automaton_part_lends_its_numbers():
    automaton = Question(LISTS["grammar"], "lr-automaton", convention(first_state=1), method="lr0")
    solution = asked().grade("", automaton.grade(automaton.solution)).solution
    assert solution == asked(convention=convention(first_state=1)).solution != asked().solution


@pytest.mark.parametrize("style", ["both", "states", "symbols"])
@pytest.mark.parametrize("stacks", ["0,0 2,0 2 4,0 1", "0,0 0 2,0 0 2 1 4,0 S 1", "S0,S0 S2,S0 S2 S4,S0 S1"])
def test_states_are_told_from_symbols_by_the_whole_answer(style, stacks):
    question = Question(
        "S -> 0 S 1 | 0 1", "lr-trace", convention(lr_stack=style), method="slr1", input="0 1"
    )
    rows = zip(stacks.split(","), ["0 1 $", "1 $", "$", "$"], ["s2", "s4", "r2", "acc"], strict=True)
    assert question.grade(sheet(rows)).score == 1


def test_a_slip_that_outvotes_the_students_table_is_reported_where_it_is():
    outcome = after_table(RIGHT_SUMS_TRACE.replace("T2", "T1"))
    assert (faults(outcome), lost(outcome)) == (
        [("wrong-state", "3", "stack"), ("wrong-state", "6", "stack")],
        1,
    )
    assert outcome.findings[0].params == {"expected": "0 T 2"}
    assert ("8", "stack") in outcome.right


def test_a_trace_need_not_keep_the_numbers_of_the_students_table():
    assert after_table(RIGHT_SUMS_TRACE.replace("T2", "T9")).score == 1
    renumbered = re.sub(r"(?<!r)\d", r"1\g<0>", RIGHT_SUMS_TRACE)
    assert faults(after_table(renumbered.replace("r2", "r3"))) == [("action-of-item", "6", "action")]


def test_a_wrong_output_is_told_the_true_one():
    question = Question(RIGHT_SUMS, "lr-trace", method="slr1", input="x + x", output=True)
    rows = [[*line.split(" | ")[:2], "ε", line.split(" | ")[2]] for line in RIGHT_SUMS_TRACE.split("\n")]
    findings = question.grade(sheet(rows, ["Stack", "Input", "Output", "Action"])).findings
    told = {finding.place.row: finding.params["expected"] for finding in findings}
    assert told == {"3": "3", "6": "3 3", "7": "3 3 2", "8": "3 3 2 1"}


def test_a_miswritten_cell_that_is_copied_and_then_carried_out_as_meant_is_carried():
    answer = RIGHT_SUMS_TRACE.replace("r1", "r2")
    outcome = after_table(answer, RIGHT_SUMS_TABLE.replace("r1", "r2"))
    assert (outcome.score, outcome.findings, outcome.carried[-1]) == (1, [], ("7", "action"))
    assert faults(after_table(answer)) == [("action-of-item", "7", "action")]


def test_the_symbols_may_have_a_column_beside_the_states_and_are_checked_there():
    header = ["", "STACK", "SYMBOLS", "INPUT", "ACTION"]
    rows = [
        [f"({step})", " ".join(stack.split()[::2]), " ".join(stack.split()[1::2]), *others]
        for step, (stack, *others) in enumerate(ROWS, 1)
    ]
    assert asked().grade(sheet(rows, header)).score == 1
    assert asked().grade("\n".join(" | ".join(row[1:]) for row in [header, *rows])).score == 1
    assert faults(asked().grade(sheet(changed(rows, 3, 2, "( S"), header))) == [("wrong-stack", "3", "stack")]


@pytest.mark.parametrize("ending", [" ⊢ accept", " ⊢\naccept\n", "\n|- acc."])
def test_configurations_may_end_in_their_verdict(ending):
    answer = "($0, x$, ε) ⊢\n($0x2, $, ε) ⊢\n($0S1, $, 2)"
    assert asked("x", output=True).grade(answer + ending).score == 1
    assert asked("x", output=True).grade(answer + " ⊢ error").score < 1
    assert asked(")", output=True).grade("($0, )$, ε) ⊢ error").score == 1


@pytest.mark.parametrize(
    "layout",
    ["({}, {}, {}) ⊢", "{},{},{}", "{},{},{},{}", "{},{},[{}],{}", "{} | {} | {}", "{} | {} | {} | {}"],
)
def test_the_output_may_have_commas(layout):
    outputs = ["ε", "ε", "3", "3", "3", "3,3", "3,3,2", "3, 3, 2, 1"]
    rows = [line.split(" | ") for line in RIGHT_SUMS_TRACE.split("\n")]
    lines = [layout.format(*row[:2], output, row[2]) for row, output in zip(rows, outputs, strict=True)]
    question = Question(RIGHT_SUMS, "lr-trace", method="slr1", input="x + x", output=True)
    assert question.grade("\n".join(lines).replace("[ε]", "[]")).score == 1
