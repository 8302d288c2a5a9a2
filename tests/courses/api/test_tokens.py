from datetime import timedelta

from django.contrib.auth.models import User
from django.urls import reverse
from django.utils import timezone

from courses.accounts.personal_data import export
from courses.api import tokens
from courses.api.models import Token
from courses.api.token_pages import MAX_TOKENS
from courses.embedded.sample import add_from_bank
from tests.courses.api.calls import Program, change, failure
from tests.courses.work import waiting

FORM = {"name": "<b>Mine</b>", "lifetime": "30"}


def tab(course):
    return reverse("admin:course_tokens", args=[course.pk])


def own_page(course):
    return reverse("api-tokens", args=[course.pk])


def acting(program):
    (course,) = program.read("courses")["items"]
    return course["username"], course["role"]


def test_a_secret_is_shown_once_and_stored_nowhere(as_user, instructor, course):
    client = as_user(instructor)
    made = client.post(tab(course), FORM | {"role": "assistant"})
    secret = made.context["secret"]
    assert secret in made.text
    assert "no-store" in made["Cache-Control"]
    assert "<b>Mine" not in made.text
    stored = [
        *Token.objects.values(),
        *course.audit.values(),
        dict(client.session),
        client.get(tab(course)).text,
    ]
    assert secret not in str(stored)
    assert acting(Program(None, None, secret=secret)) == ("instructor", "assistant")
    assert (Token.objects.get().expires_at - timezone.now()).days == 29


def test_a_student_makes_only_a_students_token(as_user, student, course):
    made = as_user(student).post(own_page(course), FORM | {"role": "instructor"})
    assert Token.objects.get().role == "student"
    assert acting(Program(None, None, secret=made.context["secret"])) == ("student", "student")
    entry = course.audit.get()
    assert (entry.student, "Mine" in entry.text) == (student, False)


def test_no_one_makes_a_token_above_their_place(as_user, assistant, outsider, course):
    form = FORM | {"role": "instructor"}
    assert "role" in as_user(assistant).post(own_page(course), form).context["form"].errors
    assert as_user(assistant).post(tab(course), form).status_code == 403
    for page in (tab(course), own_page(course)):
        assert as_user(outsider).post(page, form).status_code == 404
    assert not Token.objects.exists()


def test_a_person_has_only_so_many_tokens(as_user, student, course):
    for _ in range(MAX_TOKENS):
        Program(student, course)
    assert "Revoke one first" in as_user(student).post(own_page(course), FORM).text
    assert Token.objects.count() == MAX_TOKENS


def test_an_instructor_revokes_a_students_token(as_user, mine, instructor, course):
    path = reverse("admin:course_revoke_token", args=[course.pk, Token.objects.get().pk])
    assert as_user(instructor).get(path).status_code == 405
    as_user(instructor).post(path)
    assert failure(mine.get("courses")) == (401, "bad-token")
    assert (course.audit.first().actor, course.audit.first().text[:7]) == (instructor, "Revoked")


def test_no_one_else_but_its_owner_revokes_a_token(as_user, mine, student, classmate, outsider, course):
    pk = Token.objects.get().pk
    path = reverse("api-revoke-token", args=[course.pk, pk])
    assert as_user(classmate).post(path).status_code == 404
    elsewhere = reverse("admin:course_revoke_token", args=[outsider.enrolments.get().course_id, pk])
    assert as_user(outsider).post(elsewhere).status_code == 404
    assert mine.get("courses").status_code == 200
    as_user(student).post(path)
    assert failure(mine.get("courses")) == (401, "bad-token")


def test_unknown_expired_and_deactivated_tokens_are_refused(mine, student, classmate, course):
    expired = Program(classmate, course, expires_at=timezone.now() - timedelta(seconds=1))
    change(student, is_active=False)
    for program in (expired, mine, Program(None, None, secret="pg_é")):
        assert failure(program.get("courses")) == (401, "bad-token")


def test_a_token_follows_a_demotion_but_no_promotion(staffs, mine, instructor, student, course):
    instructor.enrolments.update(role="student")
    student.enrolments.update(role="instructor")
    assert [acting(staffs), acting(mine)] == [("instructor", "student"), ("student", "student")]
    assert failure(staffs.get(f"courses/{course.pk}/gradebook")) == (403, "staff-only")


def test_removal_ends_a_token_for_good(mine, student, course):
    student.enrolments.all().delete()
    course.enrolments.create(user=student)
    assert failure(mine.get("courses")) == (401, "bad-token")


def test_an_administrators_token_reaches_one_course(course, outsider):
    other = outsider.enrolments.get().course
    exercise = add_from_bank(other.assignments.create(title="Theirs"), "nested-lists")
    submission = waiting(outsider, exercise)
    program = Program(User.objects.create_superuser("admin"), course, "instructor")
    assert acting(program) == ("admin", "instructor")
    lists = (
        f"courses/{other.pk}{name}"
        for name in ("", "/assignments", "/exercises", "/submissions", "/gradebook")
    )
    for path in (*lists, f"exercises/{exercise.pk}", f"submissions/{submission.pk}/result"):
        assert failure(program.get(path)) == (404, "not-found")
    assert failure(program.submit(exercise)) == (404, "not-found")
    assert program.read(f"courses/{course.pk}/submissions", exercise_id=exercise.pk)["count"] == 0


def test_a_student_who_used_the_api_can_be_erased(mine, student, exercise):
    mine.submit(exercise)
    student.submissions.all().delete()
    student.delete()
    assert not Token.objects.exists()


def test_a_students_export_lists_their_tokens_without_what_opens_them(course, student):
    secret = tokens.issue(student, course, "student", "My script")
    data = export(course, student)
    assert [each["name"] for each in data["api_tokens"]] == ["My script"]
    assert secret not in str(data)
    assert Token.objects.get().digest not in str(data)
