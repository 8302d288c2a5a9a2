"""What every request of a deadline goes through: the session, the access, and few queries."""

from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.test import Client
from django.utils import timezone

from courses.models import Submission
from courses.rules.access import open_exercise, open_exercises
from courses.submissions.batches import grade_together
from courses.submissions.grading import grade_submission
from tests.courses.work import SCRIPTED, filled_form, graded, queries_of, waiting


def test_an_exercise_opens_when_its_time_comes(student, assistant, outsider, exercise):
    for hours, readers in ((1, [assistant]), (-1, [student, assistant])):
        exercise.assignment.opens_at = timezone.now() + timedelta(hours=hours)
        exercise.assignment.save()
        everyone = (student, assistant, outsider)
        assert [user for user in everyone if open_exercise(user, exercise.pk)] == readers
        assert [user for user in everyone if open_exercises(user)] == readers
    assert open_exercise(student, 10**30) is None


def test_a_session_of_an_earlier_release_stays_signed_in(student, settings):
    earlier = Client()
    ours = settings.SESSION_ENGINE
    settings.SESSION_ENGINE = "django.contrib.sessions.backends.db"
    earlier.force_login(student, "django.contrib.auth.backends.ModelBackend")
    settings.SESSION_ENGINE = ours
    assert earlier.get("/").status_code == 200


@pytest.mark.parametrize("ending", ["expiry", "closed account", "new password"])
def test_a_session_ends_at_once(student, as_user, ending):
    client = as_user(student)
    assert client.get("/").status_code == 200
    if ending == "expiry":
        Session.objects.update(expire_date=timezone.now())
    elif ending == "closed account":
        student.is_active = False
    else:
        student.set_password("another password")
    student.save()
    assert client.get("/").status_code == 302


@pytest.mark.parametrize("grade", [lambda pk: grade_together([pk]), grade_submission], ids=["batch", "alone"])
def test_queries_do_not_grow_with_a_students_attempts(student, exercise, as_user, grade):
    client, counts = as_user(student), []
    graded(student, exercise)
    for _ in range(3):
        form = filled_form(client, exercise)
        submit = queries_of(
            lambda form=form: client.post(f"/exercises/{exercise.pk}/submit/", form, headers=SCRIPTED)
        )
        pk = Submission.objects.first().pk
        poll = lambda pk=pk: client.get(f"/submissions/{pk}/result/", headers=SCRIPTED)  # noqa: E731
        steps = (submit, queries_of(poll), queries_of(lambda pk=pk: grade(pk)), queries_of(poll))
        counts.append(list(map(len, steps)))
    assert counts[0] == counts[-1]
    assert sum(counts[0]) <= 28  # on PostgreSQL, where row locks are queries


def test_only_a_young_submission_is_asked_for_again_soon(student, exercise, as_user):
    client, submission = as_user(student), waiting(student, exercise)
    for seconds, event in ((60, "soon"), (-60, None)):
        Submission.objects.update(received_at=timezone.now() + timedelta(seconds=seconds))
        assert client.get(f"/submissions/{submission.pk}/result/").get("HX-Trigger") == event
