"""From a new assignment to a published one. “Nested lists” is worth 4 points."""

import pytest
from django.test import Client

from courses.exercises.files import bank_text
from courses.models import Assignment, Exercise
from tests.courses.dashboard.authoring.browsing import course_url, exercise_url, form_in, text_of
from tests.courses.dashboard.authoring.test_files import PLAIN, upload
from tests.courses.dashboard.authoring.test_grade_moves import confirmed
from tests.courses.work import graded

pytestmark = pytest.mark.slow

NEW_ASSIGNMENT = "/dashboard/courses/assignment/add/"
PALINDROMES = {"grammar": "S -> a S a | b S b | c", "parts": "- {kind: first}"}


def test_students_see_a_new_assignment_only_once_it_is_published(author, as_user, student, course):
    url, reader = f"{NEW_ASSIGNMENT}?course={course.pk}", as_user(student)
    page = author.post(url, form_in(author.get(url)) | {"title": "Week one"}, follow=True)
    assert "Students do not see it yet" in page.text
    pk = Assignment.objects.get().pk
    page = author.post(course_url("bank", course, pk), {"names": "nested-lists"}, follow=True)
    assert "Week one" not in reader.get("/").text
    assert f'action="{course_url("publish", course, pk)}"' in page.text

    author.post(course_url("publish", course, pk), {"seen_moves": ""})
    assert "Nested lists" in reader.get("/").text
    assert course.audit.filter(text="Published the assignment “Week one”.").count() == 1


def test_a_published_assignment_stays_hidden_until_it_has_an_exercise(
    author, as_user, student, course, assignment
):
    assert "Homework" not in as_user(student).get("/").text
    assert "Hidden until it has an exercise" in author.get(course_url("assignments", course)).text
    author.post(course_url("bank", course, assignment.pk), {"names": "nested-lists"})
    assert "Homework" in as_user(student).get("/").text


def test_publishing_again_says_whose_points_return(author, course, assignment, exercise, student):
    graded(student, exercise)
    Assignment.objects.update(is_published=False)
    url = course_url("publish", course, assignment.pk)
    held = author.post(url, {"seen_moves": ""})
    assert "“Nested lists” from none to 4" in held.text
    assert not Assignment.objects.get().is_published
    assert not course.audit.exists()
    author.post(url, confirmed(held))
    assert Assignment.objects.get().is_published


def test_the_bank_varies_what_it_can_and_names_the_rest(author, course, assignment):
    url = course_url("bank", course, assignment.pk)
    page = author.post(url, {"names": ["nested-lists", "multiples-of-three"], "is_varied": "on"}, follow=True)
    same, varied = assignment.exercises.order_by("is_varied")
    assert (same.is_varied, varied.is_varied) == (False, True)
    assert f"“{same.title}” is the same for every student." in text_of(page)
    assert f"the title is “{varied.title}”" in text_of(page)
    assert course.audit.filter(text__contains=varied.title).exists()
    card = text_of(author.get(url)).partition('value="nested-lists"')[2].partition("</section>")[0]
    assert "in this course" in card


def test_an_author_is_warned_of_wording_that_a_variant_may_belie(author, assignment):
    typed = PALINDROMES | {"assignment": assignment.pk, "title": "Sets", "statement": "Begin with `S`."}
    assert "may not hold" not in author.post(exercise_url("preview"), typed).text
    for page in ("preview", "add"):
        answer = author.post(exercise_url(page), typed | {"is_varied": "on"}, follow=True)
        assert "may not hold in the statement" in answer.text


def test_an_import_is_warned_of_such_wording_too(author, course):
    page = author.get(upload(author, course, {"a.yaml": f"varied: yes\nstatement: Use `S`.\n{PLAIN}"}).url)
    assert "may not hold in the statement" in page.text


def test_an_import_replaces_nothing_and_says_so(author, course, assignment, exercise, student):
    graded(student, exercise)
    page = author.get(upload(author, course, {"a.yaml": bank_text("nested-lists")}, assignment).url)
    assert "There was already an exercise “Nested lists”" in page.text
    assert "from 4 to 8, so 1 student’s points are now out of 8." in page.text
    assert Exercise.objects.count() == 2


def test_adding_under_existing_grades_is_said_first_and_audited(
    author, course, assignment, exercise, student
):
    pages = [course_url("bank", course, assignment.pk), f"{exercise_url('add')}?assignment={assignment.pk}"]
    assert not any("holds the points" in author.get(url).text for url in pages)
    graded(student, exercise)
    assert all("holds the points of 1 student." in author.get(url).text for url in pages)
    author.post(pages[0], {"names": "nested-lists"})
    assert course.audit.filter(text__startswith="The maximum of “Homework” went from 4 to 8").count() == 1


@pytest.mark.parametrize("form", ["assignment", "exercise", "bank"])
def test_a_double_click_makes_one(instructor, course, assignment, form):
    browser = Client(enforce_csrf_checks=True)
    browser.force_login(instructor)
    url, typed = {
        "assignment": (f"{NEW_ASSIGNMENT}?course={course.pk}", {"title": "New"}),
        "exercise": (f"{exercise_url('add')}?assignment={assignment.pk}", PALINDROMES | {"title": "New"}),
        "bank": (course_url("bank", course, assignment.pk), {"names": "nested-lists"}),
    }[form]
    sent = form_in(browser.get(url)) | typed
    assert [browser.post(url, sent).status_code for _ in range(2)] == [302, 302]
    assert Assignment.objects.exclude(pk=assignment.pk).count() + Exercise.objects.count() == 1
