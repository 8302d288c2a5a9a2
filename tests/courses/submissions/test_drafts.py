import re

import pytest
from django.urls import reverse

from courses.models import Draft, Submission
from tests.courses.work import SCRIPTED, SPOILED, filled_form, graded, waiting


@pytest.fixture
def client(as_user, student):
    return as_user(student)


@pytest.fixture
def send(client, exercise):
    def sent(route, form, text, headers=SCRIPTED, **more):
        fields = form | {"part0": ["1", text]} | more
        return client.post(reverse(route, args=[exercise.pk]), fields, headers=headers)

    return sent


def draft_text():
    return Draft.objects.get().answers["table"]


def earlier_texts(student):
    return [re.search(r"s\d+", each.answers["table"])[0] for each in student.earlier_drafts.all()]


def test_a_save_that_arrives_late_does_not_undo_a_later_one(client, exercise, send):
    form = filled_form(client, exercise)
    assert [send("draft", form, f"s{edit}", edit=edit).status_code for edit in (10, 9)] == [204, 204]
    assert "s10" in draft_text()


def test_a_reloaded_page_goes_on_from_what_it_saved_on_leaving(client, exercise, send):
    left, reloaded = filled_form(client, exercise), filled_form(client, exercise)
    send("draft", left, "s1", edit=2)
    assert send("draft", reloaded, "s12", edit=1, loaded=[f"{left['page']}{2:016x}"]).status_code == 204
    assert "s12" in draft_text()


def test_a_page_that_has_seen_only_part_of_another_tabs_work_must_ask(client, exercise, send):
    other = filled_form(client, exercise)
    send("draft", other, "s1", edit=1)
    stale = filled_form(client, exercise)
    send("draft", other, "s2", edit=2)
    assert send("draft", stale, "s3", edit=1).status_code == 409


def test_submitting_from_a_stale_tab_asks_and_then_keeps_the_newer_draft(client, student, exercise, send):
    stale = filled_form(client, exercise)
    send("draft", filled_form(client, exercise), "s2")
    assert send("submit", stale, "s1").status_code == 409
    assert not Submission.objects.exists()
    assert "s2" in draft_text()
    assert send("submit", stale, "s1", overwrite="").status_code == 200
    assert "s1" in Submission.objects.get().answers["table"]
    assert earlier_texts(student) == ["s2"]


def test_without_scripts_the_question_comes_on_a_page_that_holds_the_text(client, exercise, send):
    stale = filled_form(client, exercise)
    send("draft", filled_form(client, exercise), "s2")
    asked = send("submit", stale, "s1", headers={})
    assert asked.status_code == 409
    assert '<input type="hidden" name="part0" value="s1">' in asked.text
    assert '<input type="hidden" name="overwrite">' in asked.text


def test_a_program_that_submits_is_not_asked_and_the_draft_is_kept(client, student, exercise, send):
    send("draft", filled_form(client, exercise), "s2")
    waiting(student, exercise)
    assert earlier_texts(student) == ["s2"]


def test_replacing_the_draft_with_an_attempt_can_be_undone(client, student, exercise, send):
    attempt = graded(student, exercise, SPOILED)
    send("draft", filled_form(client, exercise), "s77")
    page = client.post(reverse("reopen", args=[attempt.pk]), follow=True)
    assert draft_text() == SPOILED
    client.post(re.search(r'action="([^"]+)">(?:(?!<form).)*?<button>Undo', page.text, re.DOTALL)[1])
    assert "s77" in draft_text()
    assert [each.answers["table"] for each in student.earlier_drafts.all()] == [SPOILED]


def test_the_last_five_replaced_drafts_are_kept(client, student, exercise, send):
    tabs = [filled_form(client, exercise) for _ in range(8)]
    for number, tab in enumerate(tabs, 1):
        send("draft", tab, f"s{number}", overwrite="")
    assert earlier_texts(student) == ["s7", "s6", "s5", "s4", "s3"]


def test_ordinary_typing_sets_nothing_aside(client, student, exercise, send):
    for text in ("s1", "s2"):
        send("draft", filled_form(client, exercise), text)
    send("submit", filled_form(client, exercise), "s3")
    assert earlier_texts(student) == []
