"""One slip costs once, in any numbering."""

from random import Random

from hypothesis import assume, given

from grader.engine.grammars.convention import DRAGON
from tests.grader.kinds.asking import Question, faults, lost, rows_of
from tests.grader.kinds.sheets import MOVES, Sheet
from tests.grader.lectures import LECTURES
from tests.grader.spaced import grammar_of
from tests.grader.strategies import grammars, methods, presets, randoms, seeded

useful_grammars = grammars(useful=True)


def set_up(grammar, method, convention=DRAGON):
    return Question(grammar, "lr-table", convention, method=method), Sheet(grammar, convention, method)


@seeded(80)
@given(useful_grammars, methods, presets, randoms())
def test_renumbered_states_earn_full_marks(grammar, method, convention, random):
    question, sheet = set_up(grammar, method, convention)
    assert question.grade(sheet.text(random)).score == 1


@seeded(200)
@given(useful_grammars, methods, presets, randoms())
def test_spoiled_moves_cost_at_most_their_cells(grammar, method, convention, random):
    question, sheet = set_up(grammar, method, convention)
    moves = sheet.moves()
    slips = random.sample(moves, min(random.randint(1, 3), len(moves)))
    for move in slips:
        # Leaving a shift out is two slips where ACTION and GOTO both record it.
        blank = [None] * (sheet.shape == "dragon")
        others = [state for state in sheet.rows if state != move[2][1]]
        sheet.redirect(move, random.choice([random.choice(others), random.choice([*blank, 999])]))
    assert 1 <= lost(question.grade(sheet.text(random))) <= len(slips)


@seeded(60)
@given(useful_grammars, methods, randoms())
def test_spoiling_the_only_edge_into_a_state_costs_one_cell(grammar, method, random):
    question, sheet = set_up(grammar, method)
    targets = [action[1] for _, _, action in sheet.moves()]
    move = random.choice([move for move in sheet.moves() if targets.count(move[2][1]) == 1])
    sheet.redirect(move, random.choice([state for state in sheet.rows if state != move[2][1]]))
    outcome = question.grade(sheet.text(random))
    assert (lost(outcome), len(faults(outcome))) == (1, 1)


@seeded(60)
@given(useful_grammars, methods, randoms())
def test_a_missing_row_costs_its_own_cells(grammar, method, random):
    question, sheet = set_up(grammar, method)
    row = sheet.rows.pop(random.choice(list(sheet.rows)))
    assert lost(question.grade(sheet.text(random))) == len(row)


@seeded(60)
@given(useful_grammars, methods, randoms())
def test_an_extra_row_costs_its_own_cells(grammar, method, random):
    question, sheet = set_up(grammar, method)
    states = list(sheet.rows)
    sheet.rows[999] = {"$": {("reduce", 1)}, "S": {("goto", random.choice(states))}}
    assert lost(question.grade(sheet.text(random))) == 2


@seeded(100)
@given(useful_grammars, methods, randoms())
def test_a_duplicated_state_costs_its_own_cells(grammar, method, random):
    question, sheet = set_up(grammar, method)
    targets = [action[1] for _, _, action in sheet.moves()]
    shared = [move for move in sheet.moves() if targets.count(move[2][1]) > 1]
    assume(shared)
    move = random.choice(shared)
    sheet.rows[999] = dict(sheet.rows[move[2][1]])
    sheet.redirect(move, 999)
    assert lost(question.grade(sheet.text(random))) == len(sheet.rows[999])


@seeded(50)
@given(useful_grammars, methods, randoms())
def test_the_numbering_does_not_change_the_score_of_a_poor_table(grammar, method, random):
    question, sheet = set_up(grammar, method)
    for move in sheet.moves()[::3]:
        sheet.redirect(move, random.choice(list(sheet.rows)))
    assert question.grade(sheet.text(random))[:2] == question.grade(sheet.text(random))[:2]


def test_the_solution_and_the_finding_use_the_students_numbers():
    question, sheet = set_up(grammar_of(LECTURES["assignment"]["grammar"]), "lr1")
    intended = sheet.text(Random(1))
    move = next(move for move in sheet.moves() if move[:2] == (0, "L"))
    sheet.redirect(move, 0)
    answer = sheet.text(Random(1))
    outcome = question.grade(answer)
    assert rows_of(outcome.solution) == rows_of(intended)
    assert faults(outcome) == [("wrong-target", sheet.label[0], "L")]
    assert f"your state {sheet.label[move[2][1]]}," in question.messages(answer)[0]


@seeded(40)
@given(useful_grammars, methods, presets, randoms())
def test_later_parts_get_the_table_in_the_dragon_shape_with_its_start_first(
    grammar, method, convention, random
):
    question, sheet = set_up(grammar, method, convention)
    work = question.grade(sheet.text(random)).work
    state_of = {label: state for state, label in sheet.label.items()}
    states = [state_of[label] for label in work.labels]
    assert (states[0], work.label_of[0]) == (0, sheet.label[0])
    assert sheet.rows == {
        state: {
            symbol: {(kind, states[number] if kind in MOVES else number) for kind, number in actions}
            for symbol, actions in row.items()
        }
        for state, row in zip(states, work.rows, strict=True)
    }
