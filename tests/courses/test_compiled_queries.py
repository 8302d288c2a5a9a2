"""A compiled query gives what the ORM gives, and the busiest requests stay few in queries."""

from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.db.models import F, Q
from django.test import Client
from django.utils import timezone

from courses.access import open_exercise, open_exercises
from courses.models import Draft, Submission
from courses.models.compiled import compiled, compiled_update, insert, insert_all
from courses.tasks.batches import grade_together
from courses.tasks.grading import grade_submission
from tests.courses.work import SCRIPTED, SPOILED, filled_form, graded, queries_of, waiting


def sent_by(student_ids, since, is_graded):
    found = Submission.objects.filter(student__in=student_ids, received_at__gte=since)
    return found.filter(Q(status="graded") if is_graded else Q()).select_related(
        "override", "exercise__revision"
    )


def fields_of(instance):
    return [getattr(instance, field.attname) for field in instance._meta.concrete_fields]


def test_each_call_gets_the_rows_that_the_orm_finds(student, classmate, exercise):
    early, late = graded(student, exercise), waiting(student, exercise, SPOILED)
    graded(classmate, exercise)
    quick, counts = compiled(sent_by), set()
    for ids in (
        [student.pk],
        {classmate.pk},
        [student.pk, classmate.pk],
        [],
        [0, -1, classmate.pk],
        [*range(-40, 0), student.pk],
    ):
        for since in (early.received_at, late.received_at):
            for is_graded in (True, False):
                found, expected = quick(ids, since, is_graded), list(sent_by(ids, since, is_graded))
                assert list(map(fields_of, found)) == list(map(fields_of, expected))
                counts.add(len(found))
    assert counts == {0, 1, 2, 3}


def test_related_rows_come_with_it(student, exercise, django_assert_num_queries):
    sent = graded(student, exercise)
    with django_assert_num_queries(1):
        [found] = compiled(sent_by)([student.pk], sent.received_at, True)
        assert fields_of(found.exercise.revision) == fields_of(exercise.revision)
        assert not hasattr(found, "override")


def test_text_stays_a_value(student, exercise):
    key = "'; -- %s \\"
    Submission.objects.filter(pk=waiting(student, exercise).pk).update(key=key)
    by_key = compiled(lambda key: Submission.objects.filter(key=key).values_list("key", "student"))
    assert by_key(key) == [(key, student.pk)]
    assert by_key("' OR ''='") == []


def test_an_update_changes_only_its_rows(student, classmate, exercise):
    own, other = waiting(student, exercise), waiting(classmate, exercise)
    lease = compiled_update(
        lambda pk, until: (Submission.objects.filter(pk=pk), {"leased_until": until, "tries": F("tries") + 1})
    )
    until = timezone.now()
    assert [lease(own.pk, None), lease(own.pk, until), lease(other.pk + 1, until)] == [1, 1, 0]
    assert set(Submission.objects.values_list("pk", "tries", "leased_until")) == {
        (own.pk, 2, until),
        (other.pk, 0, None),
    }


def test_an_insert_can_replace_a_row(student, exercise):
    for text in ("first", "second ε"):
        draft = Draft(student=student, revision=exercise.current, answers={"table": text})
        insert(draft, replacing=("student", "revision"))
        assert fields_of(Draft.objects.get()) == fields_of(draft)
    assert Draft.objects.get(saved_at=draft.saved_at).answers == {"table": "second ε"}


@pytest.mark.parametrize("count", [1, 2, 7, 32, 45])
def test_any_number_of_rows_is_inserted_and_updated(exercise, count):
    students = User.objects.bulk_create(User(username=f"simulated-{number}") for number in range(count + 1))
    insert_all([Draft(student=each, revision=exercise.current, answers=[each.username]) for each in students])
    stamp = compiled_update(lambda ids, stamp: (Draft.objects.filter(student__in=ids), {"stamp": stamp}))
    assert stamp({each.pk for each in students[1:]}, "new") == count
    assert list(Draft.objects.order_by("student").values_list("student", "answers", "stamp")) == [
        (each.pk, [each.username], "new" if number else "") for number, each in enumerate(students)
    ]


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
