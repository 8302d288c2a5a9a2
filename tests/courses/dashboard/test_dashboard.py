from html import unescape

import pytest
from django.contrib.auth.models import User
from django.urls import reverse

from courses.dashboard.ids import read_id, read_number
from courses.exercises.references import store_reference
from courses.models import Course, Enrolment, Exercise, Role, Status, Submission
from tests.courses.work import SPOILED, graded

MODELS = ("course", "enrolment", "assignment", "exercise", "submission")


def url(model, page, *arguments):
    return reverse(f"admin:courses_{model}_{page}", args=arguments)


def text_of(response):
    return unescape(response.content.decode())


@pytest.fixture
def rows(course, assignment, exercise, student):
    objects = (course, student.enrolments.get(), assignment, exercise, graded(student, exercise, SPOILED))
    return dict(zip(MODELS, objects, strict=True))


@pytest.fixture
def written(assignment):
    return {
        "assignment": assignment.pk,
        "title": "Balanced",
        "grammar": "S → aSb | ε",
        "parts": "- {kind: follow}",
        "position": 0,
        "_save": "Save",
    }


def test_an_author_sees_how_the_grammar_was_read_and_then_its_reference(as_user, instructor, written):
    client = as_user(instructor)
    page = text_of(client.post(url("exercise", "add"), written, follow=True))
    assert "Terminals: <code>a</code> <code>b</code>" in page
    assert "A worker is computing it" in page
    exercise = Exercise.objects.get()
    store_reference(exercise.revision_id)
    assert "{ b, $ }" in text_of(client.get(url("exercise", "reference", exercise.pk)))


@pytest.mark.parametrize("is_new", [True, False])
def test_a_bad_grammar_comes_back_with_its_place_and_its_text(as_user, instructor, exercise, written, is_new):
    address = url("exercise", "add") if is_new else url("exercise", "change", exercise.pk)
    page = text_of(as_user(instructor).post(address, written | {"grammar": "S -> a\nthen b"}))
    assert "Line 2, column 1: “then b” has no arrow" in page
    assert "S -> a\nthen b" in page


@pytest.mark.parametrize("model", MODELS[:-1])
def test_an_empty_form_is_refused_without_a_crash(as_user, instructor, model):
    assert "This field is required" in text_of(as_user(instructor).post(url(model, "add"), {}))


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("role", ["instructor", "assistant"])
def test_staff_list_and_open_their_courses_rows(request, as_user, rows, role, model):
    client = as_user(request.getfixturevalue(role))
    assert rows[model] in client.get(url(model, "changelist")).context["cl"].result_list
    assert client.get(url(model, "change", rows[model].pk)).status_code == 200


@pytest.mark.parametrize("model", MODELS)
def test_another_courses_instructor_sees_nothing(as_user, outsider, student, rows, model):
    client = as_user(outsider)
    pages = [reverse("admin:index"), url(model, "changelist"), url(model, "add")]
    for page in pages:
        assert not any(
            secret in text_of(client.get(page)) for secret in ("Compilers", "Homework", "Nested lists")
        )
    for page in ("change", "history", "delete"):
        response = client.get(url(model, page, rows[model].pk))
        assert response.status_code == 403 or response.url == reverse("admin:index")
    assert client.get(url("exercise", "reference", rows["exercise"].pk)).status_code == 404


def test_another_courses_instructor_cannot_add_to_this_one(as_user, outsider, course, written):
    client = as_user(outsider)
    client.post(url("exercise", "add"), written)
    client.post(url("enrolment", "add"), {"course": course.pk, "user": "outsider", "role": Role.INSTRUCTOR})
    assert not Exercise.objects.exists()
    assert not course.enrolments.exists()


def test_a_student_cannot_enter(as_user, student, rows):
    pages = [
        reverse("admin:index"),
        url("exercise", "reference", rows["exercise"].pk),
        url("submission", "changelist"),
    ]
    assert [as_user(student).get(page, follow=True).status_code for page in pages] == [403] * 3


def test_a_visitor_is_sent_to_sign_in(client, db):
    assert client.get(reverse("admin:index"), follow=True).request["PATH_INFO"] == reverse("sign-in")


def test_an_assistant_changes_nothing_even_as_an_instructor_elsewhere(
    as_user, outsider, course, exercise, written
):
    course.enrolments.create(user=outsider, role=Role.ASSISTANT)
    client = as_user(outsider)
    assert client.post(url("exercise", "change", exercise.pk), written).status_code == 403
    deletion = {"action": "delete_selected", "_selected_action": exercise.pk, "post": "yes"}
    assert client.post(url("exercise", "changelist"), deletion).status_code == 403
    assert Exercise.objects.get().title == "Nested lists"


def test_a_submission_cannot_be_edited_or_deleted(as_user, instructor, rows):
    pages = (url("submission", page, rows["submission"].pk) for page in ("change", "delete"))
    assert [as_user(instructor).post(page, {"post": "yes"}).status_code for page in pages] == [403, 403]


def test_an_unanswered_exercise_can_be_deleted(as_user, instructor, exercise):
    as_user(instructor).post(url("exercise", "delete", exercise.pk), {"post": "yes"})
    assert not Exercise.objects.exists()


def test_the_reference_stands_beside_the_answer_in_the_students_numbering(as_user, assistant, rows):
    (part,) = as_user(assistant).get(url("submission", "change", rows["submission"].pk)).context["parts"]
    assert [field.text for field in part.answer.rows[7]] == ["8", "S3", "", "S2", "", "", "G7", ""]
    assert [field.text for field in part.solution.rows[7]] == ["8", "s3", "", "s2", "", "", "9", ""]


def test_submissions_are_filtered_by_score_status_and_student(
    as_user, instructor, student, classmate, exercise
):
    right, wrong, unreadable = (
        graded(student, exercise),
        graded(classmate, exercise, SPOILED),
        graded(student, exercise, "?"),
    )

    def listed(**query):
        return list(as_user(instructor).get(url("submission", "changelist"), query).context["cl"].result_list)

    assert listed(marks="full") == [right]
    assert listed(marks="some") == listed(q="classmate") == [wrong]
    assert listed(status__exact=Status.UNREADABLE) == [unreadable]


def test_staff_queue_failed_submissions_again(as_user, assistant, rows):
    Submission.objects.update(status=Status.FAILED)
    as_user(assistant).post(
        url("submission", "changelist"), {"action": "retry", "_selected_action": rows["submission"].pk}
    )
    assert Submission.objects.get().status == Status.WAITING


def test_an_instructor_enrols_by_username(as_user, instructor, course):
    User.objects.create_user("newcomer")
    client, form = as_user(instructor), {"course": course.pk, "user": "newcomer", "role": Role.STUDENT}
    assert "newcomer" not in text_of(client.get(url("enrolment", "add")))
    client.post(url("enrolment", "add"), form)
    assert Enrolment.objects.get(user__username="newcomer").course == course
    assert "already enrolled" in text_of(client.post(url("enrolment", "add"), form))
    assert "No account has this username" in text_of(
        client.post(url("enrolment", "add"), form | {"user": "x"})
    )


def test_whoever_creates_a_course_instructs_it(as_user, instructor):
    as_user(instructor).post(url("course", "add"), {"title": "Next term", "convention": "strict"})
    assert Course.objects.get(title="Next term").enrolments.get(user=instructor).role == Role.INSTRUCTOR


def test_only_an_administrator_manages_accounts(as_user, instructor, admin_user):
    pages = [reverse("admin:auth_user_add"), reverse("admin:auth_user_change", args=[instructor.pk])]
    assert [as_user(instructor).get(page).status_code for page in pages] == [403, 403]
    assert [as_user(admin_user).get(page).status_code for page in pages] == [200, 200]


def test_staff_cannot_lock_themselves_out(as_user, instructor, admin_user):
    own = url("enrolment", "change", instructor.enrolments.get().pk)
    assert as_user(instructor).post(own, {"role": Role.STUDENT}).status_code == 403
    as_user(admin_user).post(reverse("admin:auth_user_change", args=[admin_user.pk]), {"username": "renamed"})
    assert User.objects.filter(username="renamed", is_superuser=True, is_active=True).exists()


def test_an_exercise_that_cannot_be_solved_is_refused_when_it_is_written(as_user, instructor, written):
    too_large = written | {"grammar": "S -> " + "x " * 1100, "parts": "- {kind: lr-table, method: lr0}"}
    assert "limit of 1,000 states" in text_of(as_user(instructor).post(url("exercise", "add"), too_large))
    assert not Exercise.objects.exists()


def test_an_administrator_cannot_delete_their_own_account_among_others(as_user, student):
    administrator = User.objects.create_superuser("admin")
    deletion = {
        "action": "delete_selected",
        "_selected_action": [administrator.pk, student.pk],
        "post": "yes",
    }
    assert as_user(administrator).post("/dashboard/auth/user/", deletion).status_code == 403
    assert User.objects.count() == 2


def test_only_pages_in_the_theme_get_what_it_needs_beyond_the_sites_policy(as_user, instructor, assignment):
    def policy(name, *ids):
        header = as_user(instructor).get(reverse(name, args=ids))["Content-Security-Policy"]
        return {directive: set(sources) for directive, *sources in map(str.split, header.split(";"))}

    strict, themed = policy("home"), policy("admin:index")
    assert policy("admin:course_sheet", assignment.course_id, assignment.pk) == strict
    assert themed["script-src"] == {"'self'", "'unsafe-eval'"}
    assert "'unsafe-inline'" not in themed["style-src"]
    for directive in ("default-src", "base-uri", "frame-ancestors"):
        assert themed[directive] == {"'none'"}
    assert themed["form-action"] == themed["connect-src"] == {"'self'"}


@pytest.mark.parametrize("text", [None, "", "x", "-1", "1.0", " 1", "1\n", "²", "٣", "9" * 19])
def test_what_is_no_id_reads_as_no_row(text):
    assert (read_number(text), read_id(text)) == (None, 0)


def test_an_id_may_have_eighteen_digits_and_a_position_may_be_zero():
    assert (read_id("9" * 18), read_number("0")) == (10**18 - 1, 0)
