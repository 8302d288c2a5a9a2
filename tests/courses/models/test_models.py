import pytest
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db import IntegrityError
from django.db.models import ProtectedError

from courses.embedded.sample import add_from_bank
from courses.models import Exercise, Result
from tests.courses.work import graded, waiting


def test_migrations_match_the_models(db, capsys):
    call_command("makemigrations", "--check", "--dry-run")
    assert "No changes" in capsys.readouterr().out


def test_editing_adds_a_revision_and_keeps_the_old_one(exercise):
    exercise.grammar = "S -> x"
    exercise.save()
    first, second = exercise.revisions.order_by("number")
    assert Exercise.objects.get().revision == second
    assert [len(each.content.analysis.grammar.rules) for each in (first, second)] == [4, 1]


def test_respelling_the_grammar_adds_no_revision(exercise):
    exercise.grammar = "S → (L)\r\nS → x\r\nL → S\r\nL → L, S"
    exercise.position = 3
    exercise.save()
    assert exercise.revisions.count() == 1


def test_a_revision_cannot_be_changed(exercise):
    with pytest.raises(TypeError, match="never changes"):
        exercise.current.save()


def test_a_courses_new_convention_reaches_the_exercises_that_follow_it(course, assignment, exercise):
    with_its_own = add_from_bank(assignment, "blocks")
    course.convention = "yacc"
    course.save()
    assert Exercise.objects.get(pk=exercise.pk).current.content.analysis.terminals.end == "$end"
    assert with_its_own.revisions.count() == 1


def test_an_exercises_switches_apply_on_top_of_its_courses_convention(course, exercise):
    course.convention = "strict"
    course.save()
    exercise.switches = "first_state: 1"
    exercise.save()
    convention = exercise.current.content.analysis.convention
    assert (convention.accept, convention.first_state) == ("reduction", 1)


@pytest.mark.parametrize(
    ("field", "text", "message"),
    [
        ("grammar", "S -> a\nS a b", "Line 2, column 1: “S a b” has no arrow"),
        ("grammar", "S -> a\nB -> b", "useless: B"),
        ("parts", "- {kind: first}\n- {kind: lr-tabel}", "Line 2: There is no kind “lr-tabel”"),
        ("parts", "- {kind: first", "not valid YAML"),
        ("switches", "first_state: 2", "Line 1: There is no first_state “2”"),
    ],
)
def test_a_bad_exercise_is_refused_at_its_field(exercise, field, text, message):
    setattr(exercise, field, text)
    with pytest.raises(ValidationError) as refusal:
        exercise.save()
    assert message in refusal.value.message_dict[field][0]


def test_an_exercise_with_submissions_cannot_be_deleted(student, exercise):
    waiting(student, exercise)
    for owner in (exercise, exercise.assignment, exercise.assignment.course, student):
        with pytest.raises(ProtectedError):
            owner.delete()


def test_a_submission_has_one_current_result(student, exercise):
    submission = graded(student, exercise)
    with pytest.raises(IntegrityError):
        Result.objects.create(submission=submission, revision=exercise.current, score=0, parts={})
