"""What a part keeps from one answer to the next never shows in a result."""

import copy
import gc
import weakref

from benchmarks.table_grading import NINE_STATES, PART, Workload, three_slips
from grader.exercise import exercise_from
from grader.grading import compute_references, grade, grade_parts, solve


def loaded():
    exercise = exercise_from(Workload(NINE_STATES).definition)
    return exercise, compute_references(exercise)


def test_an_answer_is_graded_alike_first_and_after_many_others():
    workload, answers = three_slips(12)
    assert workload.states == 30
    for answer in answers:
        fresh = exercise_from(workload.definition)
        outcome = workload.grade(answer)
        assert outcome == grade(fresh, compute_references(fresh), {PART: answer})[PART]
        assert 1 <= outcome.total - outcome.agreed <= 3


def test_the_reference_that_is_passed_counts_and_not_an_earlier_one():
    exercise, references = loaded()
    answers = solve(exercise, references)
    assert grade(exercise, references, answers)[PART].score == 1
    other = copy.deepcopy(references)
    other[PART]["states"][0]["cells"].pop()
    outcome = grade(exercise, other, answers)[PART]
    assert outcome.total - outcome.agreed == 1


def test_a_cell_that_was_read_before_is_still_refused_at_its_own_place():
    exercise, references = loaded()
    for row in ("3", "7"):
        _, errors = grade_parts(exercise, references, {PART: f"state,x,S\n0,s1,2\n{row},s,2\n"})
        assert (errors[PART].place, errors[PART].line) == ((row, "x"), 3)


def test_an_exercise_is_let_go_after_many_others():
    kinds = []
    for _ in range(20):
        exercise, references = loaded()
        grade(exercise, references, solve(exercise, references))
        kinds.append(weakref.ref(exercise.parts[0].kind))
    gc.collect()
    assert kinds[0]() is None
