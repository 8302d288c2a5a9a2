"""FIRST(S) is { a, b } as the exercise is first written, and { a, c } once it is corrected.

Scores follow from the grading rule: members that agree, over members in the answer or the reference.
"""

import secrets
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from courses.exercises import variants
from courses.jobs import queue
from courses.jobs.leases import LEASE
from courses.models import Counts, Grade, ReferenceAnswer, Result, Revision, Status, Submission
from courses.models.regrade import ProposalStatus, Regrade, Stage
from courses.regrading import control, proposals, tasks
from courses.reviews import overrides
from courses.submissions import extensions
from courses.submissions.attempts import hand_in
from courses.submissions.grading import grade_submission
from grader.grading import solve
from tests.courses.regrades import previewed, ran, regraded, work_off

MISTAKEN, CORRECTED = "S -> a c | b", "S -> a b | c"
OLD, NEW, HALF = "FIRST(S) = { a, b }", "FIRST(S) = { a, c }", "FIRST(S) = { a }"
THIRD = pytest.approx(1 / 3)


@pytest.fixture
def exercise(assignment):
    return assignment.exercises.create(
        title="First", grammar=MISTAKEN, parts="- {id: sets, kind: first, points: 6}"
    )


@pytest.fixture
def sent(monkeypatch, django_capture_on_commit_callbacks):
    """Calls a function, and returns the messages that it gives to the broker."""

    def messages_of(function, *arguments):
        messages = []
        monkeypatch.setattr(
            queue, "_send", lambda name, ids, priority, _: messages.append((name, *ids, priority))
        )
        with django_capture_on_commit_callbacks(execute=True):
            function(*arguments)
        return messages

    return messages_of


def answer(student, revision, text, **options):
    submission = hand_in(student, revision, {"sets": text}, secrets.token_hex(), **options)
    grade_submission(submission.pk)
    return Submission.objects.get(pk=submission.pk)


def edit(exercise, grammar=CORRECTED, **fields):
    for name, value in {"grammar": grammar, **fields}.items():
        setattr(exercise, name, value)
    exercise.save()


def grade(student):
    return Grade.objects.get(student=student).score


def address(exercise):
    return reverse("admin:course_regrade", args=[exercise.assignment.course_id, exercise.pk])


@pytest.fixture
def corrected(exercise, student, classmate):
    """The student gains by the correction, and the classmate loses. Returns the old revision."""
    old = exercise.current
    answer(student, old, NEW)
    answer(classmate, old, OLD)
    edit(exercise)
    return old


def test_the_preview_lists_falls_first_and_changes_nothing(
    as_user, instructor, exercise, student, classmate, corrected
):
    answer(instructor, corrected, OLD)
    previewed(instructor, exercise)
    page = as_user(instructor).get(address(exercise)).context["page"]
    assert [(each.student, each.before, each.after, each.after_if_never_lowered) for each in page] == [
        (classmate, 1, THIRD, 1),
        (student, THIRD, 1, 1),
    ]
    assert (grade(student), grade(classmate), Result.objects.count()) == (THIRD, 1, 3)


def test_the_run_changes_grades_keeps_old_results_and_is_audited(
    course, instructor, exercise, student, classmate, corrected
):
    regrade = regraded(instructor, exercise)
    assert (regrade.stage, regrade.done, regrade.total) == (Stage.DONE, 2, 2)
    assert (grade(student), grade(classmate)) == (1, THIRD)
    results = Result.objects.filter(submission__student=student).order_by("pk")
    assert [(each.revision.number, each.is_current) for each in results] == [(1, False), (2, True)]
    assert course.audit.get(student=classmate).text == "Regraded “First”. The grade was 6 and is 2."


def test_the_instructor_can_choose_never_to_lower(instructor, exercise, student, classmate, corrected):
    regraded(instructor, exercise, never_lowers=True)
    assert (grade(student), grade(classmate)) == (1, 1)
    assert classmate.submissions.get().graded_revision == corrected


def test_overrides_survive(instructor, exercise, student, classmate, corrected):
    overrides.override(instructor, student, exercise, 0.25, "Copied", student.submissions.get())
    overrides.override(instructor, classmate, exercise, 0.75, "Oral exam")
    regrade = previewed(instructor, exercise)
    assert sorted(regrade.forecasts.values_list("before", "after")) == [(0.25, 0.25), (0.75, 0.75)]
    ran(instructor, regrade)
    assert (grade(student), grade(classmate)) == (0.25, 0.75)


def test_the_preview_applies_penalties_and_extensions(
    instructor, assignment, exercise, student, classmate, corrected
):
    now, hour = timezone.now(), timedelta(hours=1)
    assignment.due_at, assignment.closes_at, assignment.late_penalty = now - hour, now + hour, 40
    assignment.save()
    extensions.extend(instructor, assignment, [classmate.pk], due_at=now + hour)
    after = dict(previewed(instructor, exercise).forecasts.values_list("student", "after"))
    assert after == {student.pk: 0.6, classmate.pk: THIRD}


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ({"grammar": "T -> a | b"}, ProposalStatus.UNREADABLE),
        ({"parts": "- {id: renamed, kind: first}"}, ProposalStatus.UNASKED),
        ({"parts": "- {id: sets, kind: follow}"}, ProposalStatus.UNASKED),
        ({"parts": "- {id: sets, kind: first}\n- {id: more, kind: follow}"}, ProposalStatus.UNASKED),
    ],
)
def test_an_answer_that_no_longer_fits_keeps_its_score_and_is_listed(
    as_user, instructor, exercise, student, change, verdict
):
    submission = answer(student, exercise.current, OLD)
    edit(exercise, **change)
    regraded(instructor, exercise)
    assert grade(student) * exercise.current.points == 6
    (left,) = as_user(instructor).get(address(exercise)).context["left"]
    assert (left.submission, left.verdict) == (submission, verdict)


def test_dropping_a_part_regrades_the_rest(instructor, exercise, student):
    edit(exercise, MISTAKEN, parts="- {id: sets, kind: first}\n- {id: more, kind: follow}")
    answer(student, exercise.current, OLD)
    assert grade(student) == 0.5
    edit(exercise, MISTAKEN, parts="- {id: sets, kind: first}")
    regraded(instructor, exercise)
    assert grade(student) == 1


def test_failed_and_unreadable_submissions_are_rescued(instructor, exercise, student, classmate):
    edit(exercise, "T -> a | b")
    assert answer(student, exercise.current, NEW).status == Status.UNREADABLE
    ReferenceAnswer.objects.update(error="Too large")
    assert answer(classmate, exercise.current, HALF).status == Status.FAILED
    edit(exercise)
    regraded(instructor, exercise, never_lowers=True)
    assert (grade(student), grade(classmate)) == (1, 0.5)
    assert list(Submission.objects.values_list("status", "problems", "failure")) == [("graded", {}, "")] * 2


@pytest.mark.parametrize(("never_lowers", "expected"), [(True, 1), (False, 0.5)])
def test_a_rescued_last_attempt_lowers_the_grade_only_if_allowed(
    instructor, assignment, exercise, student, never_lowers, expected
):
    assignment.counts = Counts.LAST
    assignment.save()
    answer(student, exercise.current, OLD)
    ReferenceAnswer.objects.update(error="Too large")
    answer(student, exercise.current, HALF)
    regraded(instructor, exercise, never_lowers)
    assert grade(student) == expected


def test_an_answer_to_the_old_revision_after_the_preview_is_included(
    as_user, instructor, exercise, classmate, corrected
):
    regrade = previewed(instructor, exercise)
    answer(classmate, corrected, NEW)
    answer(classmate, exercise.current, HALF)
    assert as_user(instructor).get(address(exercise)).context["stragglers"] == 1
    assert ran(instructor, regrade).total == 3
    assert grade(classmate) == 1


def test_an_answer_to_the_old_revision_after_the_run_is_regraded_too(
    instructor, exercise, classmate, corrected
):
    regrade = regraded(instructor, exercise)
    answer(classmate, Revision.objects.get(pk=corrected.pk), NEW)
    assert work_off(regrade).stage == Stage.DONE
    assert grade(classmate) == 1


def test_the_run_waits_for_a_first_result_that_it_must_not_lower(instructor, exercise, student):
    waiting = hand_in(student, exercise.current, {"sets": OLD}, "token")
    edit(exercise)
    regrade = regraded(instructor, exercise, never_lowers=True)
    assert regrade.stage == Stage.RUNNING
    grade_submission(waiting.pk)
    assert (work_off(regrade).stage, grade(student)) == (Stage.DONE, 1)


def test_another_edit_voids_the_preview(as_user, instructor, exercise, student, corrected):
    regrade = previewed(instructor, exercise)
    edit(exercise, "S -> a | b | c")
    page = as_user(instructor).post(address(exercise), {"do": "run", "regrade": regrade.pk}, follow=True)
    assert "out of date, so nothing was regraded" in page.text
    assert grade(student) == THIRD
    regraded(instructor, exercise)
    assert grade(student) == pytest.approx(2 / 3)


def test_an_edit_during_the_run_does_not_split_the_class(
    monkeypatch, instructor, exercise, student, classmate, corrected
):
    monkeypatch.setattr(tasks, "BATCH", 1)
    control.run(instructor, previewed(instructor, exercise), never_lowers=False)
    tasks.regrade_step(Regrade.objects.get().ticket)
    edit(exercise, "S -> a | b | c")
    assert work_off(Regrade.objects.get()).stage == Stage.DONE
    assert (grade(student), grade(classmate)) == (1, THIRD)


def test_two_clicks_make_one_preview_and_one_run(as_user, course, instructor, exercise, classmate, corrected):
    client = as_user(instructor)
    for _ in range(2):
        client.post(address(exercise), {"do": "preview"})
    regrade = work_off(Regrade.objects.get())
    client.post(address(exercise), {"do": "run", "regrade": regrade.pk, "never_lowers": "on"})
    client.post(address(exercise), {"do": "run", "regrade": regrade.pk})
    progress = client.get(address(exercise), {"progress": regrade.pk}).json()
    assert progress == {"stage": "running", "done": 0, "total": 2}
    work_off(regrade)
    assert (course.audit.filter(student=None).count(), grade(classmate)) == (1, 1)


def test_a_step_queues_one_successor_when_idle_and_its_repeat_none(sent, instructor, exercise, corrected):
    ((_, ticket, priority),) = sent(control.preview, instructor, exercise)
    successors = sent(tasks.regrade_step, ticket)
    assert successors == [("regrade_step", Regrade.objects.get().ticket, priority)]
    assert priority == queue.WHEN_IDLE
    assert sent(tasks.regrade_step, ticket) == []


def test_the_sweep_finds_a_lost_step(sent, instructor, exercise, corrected):
    regrade = control.preview(instructor, exercise)
    assert sent(tasks.sweep_regrades) == []
    Regrade.objects.update(queued_at=timezone.now() - timedelta(minutes=1))
    assert sent(tasks.sweep_regrades) == [("regrade_step", regrade.ticket, queue.WHEN_IDLE)]
    assert sent(tasks.sweep_regrades) == []


@pytest.mark.parametrize("crash", [ZeroDivisionError, SystemExit])
def test_a_crash_on_one_submission_spares_the_others(
    monkeypatch, instructor, exercise, student, classmate, corrected, crash
):
    def grade_parts(exercise, references, answers, real=proposals.grade_parts):
        if answers["sets"] == OLD:
            raise crash
        return real(exercise, references, answers)

    monkeypatch.setattr(proposals, "grade_parts", grade_parts)
    regrade = control.preview(instructor, exercise)
    for _ in range(10):
        try:
            tasks.regrade_step(Regrade.objects.get().ticket)
        except SystemExit:  # the worker is gone, and its lease runs out
            Regrade.objects.update(leased_until=timezone.now() - LEASE)
    ran(instructor, regrade)
    assert (grade(student), grade(classmate)) == (1, 1)
    assert regrade.proposals.get(needs_look=True, verdict=ProposalStatus.FAILED).student == classmate


def test_the_same_revision_again_mends_only_what_the_grader_got_wrong(
    instructor, exercise, student, classmate
):
    answer(student, exercise.current, OLD).results.update(score=0.2)
    untouched = answer(classmate, exercise.current, HALF)
    regraded(instructor, exercise)
    assert (grade(student), student.submissions.get().results.count()) == (1, 2)
    assert untouched.results.count() == 1


def test_each_student_is_regraded_against_their_own_grammar(instructor, exercise, student, classmate):
    parts = "- {id: sets, kind: first}"
    edit(exercise, "S -> ( L ) | x\nL -> S | L , S", parts=parts + "\n- {kind: follow}", is_varied=True)
    for each in (student, classmate):
        own = variants.revision_for(each, exercise)
        assert own.base == exercise.current
        answer(each, own, solve(own.content, own.reference.parts)["sets"])
    assert (grade(student), grade(classmate)) == (0.5, 0.5)
    edit(exercise, exercise.grammar, parts=parts)
    regraded(instructor, exercise)
    assert (grade(student), grade(classmate)) == (1, 1)
    assert student.submissions.get().graded_revision.base == exercise.current


def test_a_preview_discarded_during_a_step_leaves_nothing(monkeypatch, instructor, exercise, corrected):
    def propose(regrade, submissions, real=proposals.propose):
        control.discard(regrade)
        return real(regrade, submissions)

    monkeypatch.setattr(proposals, "propose", propose)
    tasks.regrade_step(control.preview(instructor, exercise).ticket)
    assert not Submission.objects.filter(proposals__isnull=False).exists()


def test_only_the_courses_instructors_regrade(as_user, assistant, outsider, exercise):
    answers = [as_user(user).post(address(exercise), {"do": "preview"}) for user in (assistant, outsider)]
    assert [each.status_code for each in answers] == [403, 404]
