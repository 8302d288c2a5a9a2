"""Deadlines, attempts and penalties. Expected scores are worked out here from the lecture's table."""

import secrets
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from threading import Barrier

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.utils import timezone

from courses.exercises.references import store_reference
from courses.models import AuditEntry, Draft, Exercise, Feedback, Grade, Status, Submission
from courses.reviews import overrides
from courses.submissions import extensions, grades
from courses.submissions.attempts import Refused, hand_in, latest_draft, save_draft
from courses.submissions.closing import collect_drafts
from courses.submissions.grading import grade_submission, retry_failed
from tests.courses.work import SCRIPTED, SPOILED, filled_form, graded, waiting
from tests.lecture_tables import FILLED_CELLS, NESTED_LISTS

ONE_SLIP = 1 - 1 / FILLED_CELLS
HOUR, DAY = timedelta(hours=1), timedelta(days=1)
DUE = datetime(2026, 3, 2, 12, tzinfo=UTC)


def set_policy(assignment, **policy):
    for name, value in policy.items():
        setattr(assignment, name, value)
    assignment.full_clean()
    assignment.save()


def graded_at(moment, student, exercise, table=NESTED_LISTS):
    submission = hand_in(student, exercise.current, {"table": table}, secrets.token_hex(), received_at=moment)
    grade_submission(submission.pk)
    return submission


def score():
    return pytest.approx(Grade.objects.get().score)


@pytest.mark.parametrize(
    ("step", "lateness", "expected"),
    [
        ("day", timedelta(0), 1),
        ("day", timedelta(seconds=1), 0.8),
        ("day", DAY, 0.8),
        ("day", DAY + HOUR, 0.6),
        ("day", 9 * DAY, 0),
        ("hour", 2.5 * HOUR, 0.4),
        ("once", 9 * DAY, 0.8),
    ],
)
def test_the_penalty_goes_by_the_time_of_receipt(student, assignment, exercise, step, lateness, expected):
    set_policy(assignment, due_at=DUE, closes_at=DUE + 10 * DAY, late_penalty=20, late_step=step)
    submission = graded_at(DUE + lateness, student, exercise)
    assert score() == expected
    assert submission.results.get().score == Grade.objects.get().raw == 1


def test_the_best_attempt_is_the_best_after_its_penalty(student, assignment, exercise):
    set_policy(assignment, due_at=DUE, closes_at=DUE + DAY, late_penalty=20)
    graded_at(DUE - HOUR, student, exercise, SPOILED)
    graded_at(DUE + HOUR, student, exercise)
    assert score() == ONE_SLIP


def test_the_last_attempt_is_the_last_received_whichever_is_graded_first(student, assignment, exercise):
    first, last = waiting(student, exercise), waiting(student, exercise, SPOILED)
    for submission in (last, first):
        grade_submission(submission.pk)
    assert score() == 1
    set_policy(assignment, counts="last")
    assert score() == ONE_SLIP


def test_an_extension_corrects_a_grade_at_once_and_for_no_one_else(
    instructor, student, classmate, assignment, exercise
):
    set_policy(assignment, due_at=DUE, closes_at=DUE + DAY, late_penalty=50)
    for each in (student, classmate):
        graded_at(DUE + HOUR, each, exercise)
    extensions.extend(instructor, assignment, [student.pk], due_at=DUE + 2 * HOUR)
    assert dict(Grade.objects.values_list("student", "score")) == {student.pk: 1, classmate.pk: 0.5}
    extensions.withdraw_extension(instructor, student.extensions.get())
    assert student.grades.get().score == 0.5
    assert AuditEntry.objects.filter(student=student, actor=instructor).count() == 2


def test_an_extension_never_takes_time_away(instructor, student, assignment, exercise):
    set_policy(assignment, due_at=DUE)
    extensions.extend(instructor, assignment, [student.pk], due_at=DUE + HOUR)
    set_policy(assignment, due_at=DUE + DAY)
    graded_at(DUE + 2 * HOUR, student, exercise)
    assert not Grade.objects.get().is_late


def test_work_after_closing_is_refused_and_kept_as_the_draft(student, assignment, exercise):
    set_policy(assignment, due_at=DUE)
    with pytest.raises(Refused, match="closed on 2 Mar 2026, 12:00 UTC"):
        waiting(student, exercise)
    assert not Submission.objects.exists()
    assert latest_draft(student, exercise.pk).answers == {"table": NESTED_LISTS}


def test_a_request_repeated_after_closing_is_still_the_accepted_one(student, assignment, exercise):
    set_policy(assignment, due_at=DUE)
    first = hand_in(student, exercise.current, {"table": SPOILED}, "token", received_at=DUE)
    assert hand_in(student, exercise.current, {"table": SPOILED}, "token") == first


def test_an_assignment_is_secret_until_it_opens(as_user, student, instructor, assignment, exercise):
    set_policy(assignment, opens_at=timezone.now() + DAY)
    home = as_user(student).get("/").text
    assert "Opens" in home
    assert exercise.title not in home
    assert as_user(student).get(exercise.get_absolute_url()).status_code == 404
    assert graded(instructor, exercise).result.score == 1


def test_only_readable_new_work_uses_an_attempt(instructor, student, assignment, exercise):
    set_policy(assignment, max_attempts=2)
    graded(student, exercise, NESTED_LISTS.replace("G9", "what"))
    with pytest.raises(Refused, match="Nothing is filled in"):
        waiting(student, exercise, "")
    assert graded(student, exercise, SPOILED) == graded(student, exercise, SPOILED)
    graded(student, exercise, SPOILED.replace("G7", "G6"))
    with pytest.raises(Refused, match="no attempts left"):
        waiting(student, exercise)
    extensions.extend(instructor, assignment, [student.pk], extra_attempts=1)
    assert graded(student, exercise).result.score == 1


@pytest.mark.django_db(transaction=True)
def test_the_limit_holds_under_parallel_requests(student, assignment, exercise):
    set_policy(assignment, max_attempts=2)
    start = Barrier(8)

    def send(number):
        try:
            revision = Exercise.objects.get().current
            start.wait()
            return grade_submission(hand_in(student, revision, {"table": SPOILED + "\n" * number}, "").pk)
        except Refused as refusal:
            return refusal.code
        finally:
            connection.close()

    with ThreadPoolExecutor(8) as threads:
        assert list(threads.map(send, range(8))).count("no-attempts") == 6
    assert Submission.objects.count() == Grade.objects.get().attempts == 2


def test_a_student_who_sends_too_fast_is_told_when_to_try_again(
    as_user, settings, student, classmate, exercise
):
    settings.SUBMISSIONS_PER_MINUTE = 2
    for seconds in (70, 40, 10):
        graded_at(timezone.now() - timedelta(seconds=seconds), student, exercise)
    client = as_user(student)
    response = client.post(
        f"/exercises/{exercise.pk}/submit/", filled_form(client, exercise), headers=SCRIPTED
    )
    assert response.status_code == 429
    assert 1 <= int(response["Retry-After"]) <= 20
    assert waiting(classmate, exercise).pk


def test_a_refusal_without_scripts_leads_back_to_the_typed_text(as_user, student, assignment, exercise):
    client = as_user(student)
    form = filled_form(client, exercise)
    set_policy(assignment, due_at=DUE)
    page = client.post(f"/exercises/{exercise.pk}/submit/", form, follow=True).text
    assert "This was not submitted. This assignment closed" in page
    assert 'value="G9"' in page


def test_solutions_wait_until_it_has_closed_for_this_student(
    as_user, instructor, student, assignment, exercise
):
    now = timezone.now()
    set_policy(assignment, due_at=now - DAY, closes_at=now + DAY, feedback_after=Feedback.SOLUTION)
    url = graded(student, exercise, SPOILED).get_absolute_url()

    def has_solution():
        return "Show the solution" in as_user(student).get(url).text

    assert not has_solution()
    set_policy(assignment, closes_at=now)
    assert has_solution()
    extensions.extend(instructor, assignment, [student.pk], closes_at=now + DAY)
    assert not has_solution()


def test_a_student_who_sent_nothing_sees_the_solution_only_after_closing(
    as_user, student, assignment, exercise
):
    store_reference(exercise.revision_id)
    for due_at, is_shown in ((timezone.now() + DAY, False), (DUE, True)):
        set_policy(assignment, due_at=due_at, feedback=Feedback.SOLUTION)
        assert ("Show the solution" in as_user(student).get(exercise.get_absolute_url()).text) == is_shown


def test_the_same_answer_sent_again_after_our_failure_uses_one_attempt(student, assignment, exercise):
    set_policy(assignment, max_attempts=3)
    for _ in range(3):
        Submission.objects.filter(pk=waiting(student, exercise, SPOILED).pk).update(status=Status.FAILED)
    assert retry_failed(Submission.objects.all()) == 1


def leave_draft(student, exercise, table, saved_at=DUE - HOUR):
    save_draft(student, exercise.current, {"table": table})
    Draft.objects.filter(student=student).update(saved_at=saved_at)


def close_and_collect(assignment, **policy):
    set_policy(assignment, due_at=DUE, submits_drafts=True, **policy)
    for _ in range(2):
        collect_drafts()
    for submission in Submission.objects.all():
        grade_submission(submission.pk)


def test_an_unsent_draft_is_submitted_once_as_of_when_it_was_saved(student, classmate, assignment, exercise):
    leave_draft(student, exercise, SPOILED)
    leave_draft(classmate, exercise, "")
    close_and_collect(assignment, closes_at=DUE + DAY, late_penalty=50)
    assert Submission.objects.get().is_collected
    assert score() == ONE_SLIP


def test_a_collected_draft_never_lowers_a_grade(student, assignment, exercise):
    graded_at(DUE - DAY, student, exercise)
    leave_draft(student, exercise, SPOILED)
    close_and_collect(assignment, counts="last")
    assert Submission.objects.count() == 2
    assert score() == 1


def test_a_half_typed_part_does_not_void_a_collected_draft(student, assignment, exercise):
    exercise.parts = "- {id: first, kind: first}\n- {id: table, kind: lr-table, method: lr0, points: 3}"
    exercise.save()
    save_draft(student, exercise.current, {"first": "FIRST(S) = { what", "table": NESTED_LISTS})
    Draft.objects.update(saved_at=DUE - HOUR)
    close_and_collect(assignment)
    assert score() == 0.75
    assert list(Submission.objects.get().problems) == ["first"]


def test_a_collected_draft_leaves_the_attempt_to_a_student_who_is_then_extended(
    instructor, student, assignment, exercise
):
    leave_draft(student, exercise, SPOILED)
    close_and_collect(assignment, max_attempts=1)
    extensions.extend(instructor, assignment, [student.pk], due_at=timezone.now() + HOUR)
    graded(student, exercise)
    assert score() == 1


def test_a_draft_is_not_collected_past_the_limit(student, assignment, exercise):
    graded_at(DUE - DAY, student, exercise, SPOILED)
    leave_draft(student, exercise, NESTED_LISTS)
    close_and_collect(assignment, max_attempts=1)
    assert score() == ONE_SLIP


def test_typing_on_after_closing_neither_counts_nor_loses_the_draft(student, assignment, exercise):
    leave_draft(student, exercise, SPOILED)
    set_policy(assignment, due_at=DUE, submits_drafts=True)
    save_draft(student, exercise.current, {"table": NESTED_LISTS})
    close_and_collect(assignment)
    assert score() == ONE_SLIP


def test_an_overridden_attempt_is_still_late_and_can_be_bettered(instructor, student, assignment, exercise):
    set_policy(assignment, due_at=DUE, closes_at=DUE + DAY, late_penalty=50)
    submission = graded_at(DUE + HOUR, student, exercise, SPOILED)
    overrides.override(instructor, student, exercise, 0.5, "Copied in part.", submission)
    assert score() == 0.25
    graded_at(DUE + 2 * HOUR, student, exercise)
    assert score() == 0.5


def test_a_final_override_needs_no_submission_and_can_be_withdrawn(instructor, student, assignment, exercise):
    made = overrides.override(instructor, student, exercise, 0.75, "Handed in on paper.")
    assert grades.totals(assignment)[student.pk].points == 0.75 * grades.maximum(assignment)
    overrides.withdraw_override(instructor, made)
    assert not Grade.objects.exists()


@pytest.mark.parametrize(
    ("policy", "field"),
    [
        ({"opens_at": DUE, "due_at": DUE - DAY}, "opens_at"),
        ({"due_at": DUE, "closes_at": DUE - DAY}, "closes_at"),
        ({"due_at": DUE, "late_penalty": 10}, "late_penalty"),
        ({"max_attempts": 0}, "max_attempts"),
    ],
)
def test_a_policy_that_makes_no_sense_is_refused_at_its_field(assignment, policy, field):
    with pytest.raises(ValidationError) as refusal:
        set_policy(assignment, **policy)
    assert list(refusal.value.message_dict) == [field]
