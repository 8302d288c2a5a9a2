"""The demo's simulated class."""

import pytest
from django.contrib.auth.models import User
from django.urls import reverse
from django.utils import timezone

from courses.embedded import simulated_class, tasks
from courses.embedded.sample import create_sample_course
from courses.embedded.simulated_class import enrol_simulated_class, hand_in_next
from courses.models import Course, Exercise, Grade, Result, Status, Submission
from courses.models.summary import PlannedWork
from courses.rules.policy import Terms
from courses.submissions.grading import grade_submission
from courses.summaries.summing import sum_up_step


@pytest.mark.slow
def test_the_class_is_labelled_really_graded_and_gives_the_overview_something_to_show(as_user, db):
    instructor, student = map(User.objects.create_user, ("instructor", "student"))
    course = create_sample_course(instructor, student)
    assert not Submission.objects.exists()  # the start does not wait for it
    closed = course.assignments.get(due_at__isnull=False)
    PlannedWork.objects.exclude(revision__exercise__assignment=closed).exclude(
        revision__exercise__title__startswith="Expressions"
    ).delete()
    while hand_in_next(course.pk):
        assert Submission.objects.filter(status=Status.WAITING).count() <= 3  # ahead of a live one
        for submission in Submission.objects.filter(status=Status.WAITING):
            grade_submission(submission.pk)

    assert set(Submission.objects.values_list("status", flat=True)) == {Status.GRADED}
    authors = User.objects.filter(submissions__isnull=False).distinct()
    assert len(authors) == 30
    assert all(each.get_full_name().startswith("Simulated student") for each in authors)
    assert not any(each.has_usable_password() for each in authors)
    assert Terms(closed).is_closed
    assert any(grade.score < grade.raw for grade in Grade.objects.filter(is_late=True))
    assert Grade.objects.filter(attempts__gt=1).exists()
    tables = Result.objects.filter(revision__exercise=closed.exercises.first())
    assert len({str(result.parts["table"]["labels"]) for result in tables}) > 20

    for exercise in Exercise.objects.filter(grades__isnull=False).distinct():
        while not sum_up_step(exercise):
            pass
    page = as_user(instructor).get(reverse("admin:course_overview", args=[course.pk]))
    assert "30 simulated" in page.text
    assert len(page.context["misconceptions"]) >= 4
    # The textbook's conflict: SLR(1) reduces R -> L on =, in the state for L.
    table = page.context["featured"]
    (row,) = (row for row in table.rows if row.prefix == "L")
    assert (
        row.cells[[column.key for column in table.columns].index("=")].wrong.number == table.part.worst_cell
    )


def test_the_class_writes_the_same_answers_every_time(course, exercise, monkeypatch):
    monkeypatch.setattr(simulated_class, "CLASS_SIZE", 5)

    def answers():
        enrol_simulated_class(course, {exercise: timezone.now()})
        while hand_in_next(course.pk):
            pass
        written = list(Submission.objects.order_by("pk").values_list("student__username", "answers"))
        Submission.objects.all().delete()
        User.objects.all().delete()
        return written

    assert answers() == answers() != []


def test_a_stopped_demo_takes_up_the_work_again_and_drops_what_is_refused(course, exercise, monkeypatch):
    queued = []
    monkeypatch.setattr(tasks, "queue_simulation", queued.append)
    monkeypatch.setattr(simulated_class, "CLASS_SIZE", 3)
    enrol_simulated_class(course, {exercise: timezone.now()})
    course.assignments.update(due_at="2000-01-01T00:00Z")
    tasks.resume_simulation()
    assert queued == [Course.objects.get().pk]
    while queued:
        tasks.simulate_work(queued.pop())
    assert (PlannedWork.objects.count(), Submission.objects.count()) == (0, 0)
