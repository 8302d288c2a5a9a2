import pytest

from grader.framework.findings import Outcome
from grader.framework.own_work import OwnLLTable
from grader.notation.errors import InputError
from tests.grader.kinds.asking import Question, check_contract, faults, lost, rows_of, with_cell
from tests.grader.kinds.traces.tracing import changed, convention, sheet, top_down
from tests.grader.lectures import LECTURES, each_lecture_with

PARENTHESES = LECTURES["parentheses"]
OPEN, EMPTY = "S -> ( S ) S", "S -> ε"
ROWS = top_down("S", "()", PARENTHESES["ll_trace"]["actions"])
NESTED = top_down(
    "S", "(())", [OPEN, "match", OPEN, "match", EMPTY, "match", EMPTY, "match", EMPTY, "accept"]
)


def asked(string="()", **options):
    return Question(PARENTHESES["grammar"], "ll-trace", input=string, **options)


@each_lecture_with("ll_trace")
def test_the_solution_is_the_lectures(lecture):
    question = Question(lecture["grammar"], "ll-trace", input=lecture["ll_trace"]["input"])
    assert rows_of(question.solution)[1:] == top_down("S", *lecture["ll_trace"].values())
    check_contract(question, sheet(ROWS[:2]), sheet(changed(ROWS, 3, 2, "match")))


@pytest.mark.parametrize(
    "answer",
    [
        "$S,()$,S→(S)S\n$S)S(,()$,match (\n$S)S,)$,S→\n$S),)$,match\n$S,$,S→eps\n$,$,Accept.",
        "S,(),1\n(S)S,(),pop\nS)S,),predict 2\n)S,),m\nS,,rule 2\n,,acc",
        "1,S$,()$,1\n2,(S)S$,()$,match\n3,S)S$,)$,2\n4,)S$,)$,match\n5,S$,$,2\n6,$,$,match $",
        "S$;()$;1\n(S)S$;()$;match\nS)S$;)$;2\n)S$;)$;match\nS$;$;2\n$;$;match\nε;ε;accept",
        "Matched,Stack,Remaining input,Move\n,S$,()$,\n,(S)S$,()$,output S -> (S)S\n(,S)S$,)$,match (\n"
        "(,)S$,)$,output S -> ε\n(),S$,$,match )\n(),$,$,output S -> ε",
    ],
    ids=["top on the right", "no markers", "numbered", "markers matched", "action beside its result"],
)
def test_the_layouts_of_books_earn_full_marks(answer):
    assert asked().grade(answer).score == 1


def test_without_a_bottom_marker_the_convention_says_where_the_top_is():
    answer = "S,(),1\nS)S(,(),match\nS)S,),2\nS),),match\nS,,2\n,,accept"
    assert asked(convention=convention(ll_stack_top="right")).grade(answer).score == 1
    assert asked().grade(answer).score < 1


def test_a_bad_string_ends_where_the_error_is_found():
    question = asked("())")
    rows = top_down("S", "())", [OPEN, "match", EMPTY, "match", EMPTY, "error"])
    assert rows_of(question.solution)[1:] == rows
    outcome = question.grade(sheet(changed(rows, 6, 2, "accept")))
    assert (faults(outcome), lost(outcome)) == ([("error-missed", "6", "action")], 1)


def test_a_body_pushed_the_wrong_way_round_and_then_corrected_costs_once():
    outcome = asked("(())").grade(sheet(changed(NESTED, 2, 0, "S ) S ( $")))
    assert (faults(outcome), lost(outcome)) == ([("wrong-stack", "2", "stack")], 1)


def test_a_symbol_lost_from_the_stack_for_good_costs_once():
    rows = [[stack.removesuffix("S $") + "$", *others] for stack, *others in NESTED[1:8]]
    outcome = asked("(())").grade(sheet([NESTED[0], *rows, NESTED[-1]]))
    assert (faults(outcome), lost(outcome)) == ([("wrong-stack", "2", "stack")], 1)
    assert ("3", "stack") in outcome.carried


def test_a_wrong_rule_that_ends_the_parse_at_once_earns_little():
    outcome = asked("(())").grade(sheet(top_down("S", "(())", [EMPTY, "error"])))
    assert outcome.score < 0.2
    assert faults(outcome) == [("wrong-action", "1", "action"), ("cut-short", "", "")]


def test_the_trace_of_another_string_earns_little():
    other = top_down("S", "()()()", [*[OPEN, "match", EMPTY, "match"] * 3, EMPTY, "accept"])
    assert asked("((((()))))").grade(sheet(other)).score < 0.3


def test_only_the_full_message_names_the_right_action():
    answer = sheet(changed(ROWS, 3, 2, "match"))
    assert asked().messages(answer) == ["With `S` on top and `)` next, the action is `S → ε`."]
    assert "ε" not in asked().messages(answer, in_full=False)[0]


def test_a_trace_by_the_students_own_table_is_carried():
    question = asked()
    opening, empty = question.kind.analysis.grammar.rules
    table = OwnLLTable(1, {("S", ("(",)): [opening], ("S", (")",)): [empty]})
    answer = sheet(changed(ROWS[:5], 5, 2, "error"))
    outcome = question.grade(answer, Outcome(2, 3, [], [], "", work=table))
    assert (outcome.score, outcome.findings, outcome.carried[-1]) == (1, [], ("5", "action"))
    assert question.grade(answer, Outcome(1, 3, [], [], "", work=table)).score < 1
    assert question.grade(sheet(ROWS), Outcome(2, 3, [], [], "", work=table)).score == 1


def test_a_real_table_part_is_followed():
    table = Question(PARENTHESES["grammar"], "ll-table").grade(
        with_cell(PARENTHESES["ll1_table"], "S", "$", "")
    )
    assert asked().grade(sheet(changed(ROWS[:5], 5, 2, "error")), table).score == 1


def test_a_conflict_on_the_way_is_refused_unless_the_defaults_settle_it():
    grammar = LECTURES["if-factored"]["grammar"]
    assert Question(grammar, "ll-trace", input="a").solution
    with pytest.raises(InputError, match="After reading i b t a, with e next"):
        Question(grammar, "ll-trace", input="ibtaea")
    question = Question(grammar, "ll-trace", input="ibtaea", conflicts="defaults")
    assert "earliest" in str(question.kind.question)
    assert "S' -> e S" in question.solution


def test_a_run_that_loops_is_refused():
    with pytest.raises(InputError, match="does not stop"):
        Question("E -> E + n | n", "ll-trace", input="n", conflicts="defaults")


@pytest.mark.parametrize(("column", "text"), [(0, "S Q $"), (1, "( $ )"), (2, "jump"), (2, "Q -> ε")])
def test_an_unreadable_field_is_reported_with_its_place(column, text):
    with pytest.raises(InputError) as refusal:
        asked().grade(sheet(changed(ROWS, 2, column, text)))
    assert (refusal.value.line, refusal.value.place) == (3, ("2", ("stack", "input", "action")[column]))


@pytest.mark.parametrize("stacks", ["$S,$S)S(,$S)S,$S),$S,$", "S$,(S)S$,S)S$,)S$,S$,$", "S,(S)S,S)S,)S,S,ε"])
def test_a_bottom_marker_shows_the_top_also_where_the_input_ends_in_epsilon(stacks):
    rows = [[stack, *row[1:]] for stack, row in zip(stacks.split(","), ROWS, strict=True)]
    assert asked(convention="epsilon-end").grade(sheet(rows)).score == 1


def test_a_stack_that_follows_from_a_wrong_action_is_not_blamed():
    question = Question("S -> a A B\nA -> b | ε\nB -> c | ε", "ll-trace", input="a a")
    rows = top_down("S", "aa", ["S -> a A B", "match", "A -> ε", "B -> ε", "error"])
    assert faults(question.grade(sheet(rows))) == [("error-missed", row, "action") for row in "34"]


def test_a_blank_cell_excuses_at_most_a_quarter_of_the_trace():
    part = Question(PARENTHESES["grammar"], "ll-table")
    table = part.grade(with_cell(PARENTHESES["ll1_table"], "S", "(", ""))
    outcome = asked("(())").grade("S$,(())$,error", table)
    assert (outcome.agreed, outcome.total, faults(outcome)) == (1, 8, [("cut-by-table", "", "")])


@pytest.mark.parametrize("heading", ["Output", "PRODUCTION", "Rule"])
def test_under_a_heading_for_rules_a_blank_is_a_match(heading):
    header = ["Stack", "Input", heading]
    rules = [action if "->" in action else "" for *_, action in ROWS]
    for actions in ([row[2] for row in ROWS], rules, ["", *rules[:-1]]):
        rows = [[*row[:2], action] for row, action in zip(ROWS, actions, strict=True)]
        assert asked().grade(sheet(rows, header)).score == 1
    assert lost(asked().grade(sheet(changed(ROWS, 3, 2, ""), header))) == 1, "a blank is no expansion"
    assert faults(asked().grade(sheet(changed(ROWS, 2, 2, "")))) == [("no-action", "2", "action")]


def test_rules_beside_their_results_may_end_in_an_error():
    answer = "Stack,Input,Output\n$S,ab$,\n$aa,ab$,S -> a a\n$a,b$,\n,,error"
    assert Question("S -> a a | b", "ll-trace", input="ab").grade(answer).score == 1
