from html import unescape

import pytest
from django.urls import reverse

from courses.models import Practice
from courses.practice.tasks import analyse_practice
from tests.courses.work import SCRIPTED


@pytest.fixture
def url(course):
    return reverse("practice", args=[course.pk])


def ask(client, url, **fields):
    response = client.post(url, {"grammar": "S -> a S b | ε", "method": "ll1", **fields})
    for practice in Practice.objects.all():
        analyse_practice(practice.pk)
    return response


def test_a_worker_answers_and_the_page_waits_for_it(as_user, student, url):
    client = as_user(student)
    client.post(url, {"grammar": "S -> a S b | ε", "method": "lr0"})
    assert client.get(url, headers=SCRIPTED).status_code == 204
    analyse_practice(Practice.objects.get().pk)
    verdicts = client.get(url, headers=SCRIPTED).context["practice"].output["verdicts"]
    assert {each["name"]: each["holds"] for each in verdicts[:2]} == {"LL(1)": True, "LR(0)": False}


@pytest.mark.parametrize(("method", "steps"), [("ll1", 5), ("slr1", 5)])
def test_a_parse_has_a_row_for_each_step(as_user, student, url, method, steps):
    ask(as_user(student), url, method=method, string="ab")  # two rules, two terminals, and accepting
    assert len(Practice.objects.get().output["sections"][-1]["trace"]["rows"]) == steps


def test_a_parse_that_would_loop_leaves_the_other_sections(as_user, student, url):
    ask(as_user(student), url, grammar="E -> E + n | n", string="n+n")
    assert ["error" in section for section in Practice.objects.get().output["sections"]] == [
        False,
        False,
        False,
        True,
    ]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"grammar": "S -> a\nwhat"}, "Line 2, column 1: “what” has no arrow"),
        ({"string": "a what"}, "“what” is not a symbol"),
    ],
)
def test_bad_input_is_explained_and_kept(as_user, student, url, fields, message):
    page = unescape(ask(as_user(student), url, **fields).content.decode())
    assert message in page
    assert next(iter(fields.values())) in page


def test_only_the_latest_question_is_kept_and_only_its_student_sees_it(as_user, student, classmate, url):
    for terminal in ("first", "secret"):
        ask(as_user(student), url, grammar=f"S -> {terminal} S | ε")
    assert Practice.objects.count() == 1
    assert b"secret" not in as_user(classmate).get(url).content


def test_the_instructor_can_switch_it_off(as_user, student, outsider, course, url):
    assert as_user(outsider).get(url).status_code == 404
    course.has_practice = False
    course.save()
    client = as_user(student)
    assert [client.get(url).status_code, ask(client, url).status_code] == [404, 404]
    assert url.encode() not in client.get("/").content
