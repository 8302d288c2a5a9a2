import re
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from courses.models.sent_form import SentForm
from courses.rules import sent_forms
from tests.courses.work import graded


def from_page(client, url, **fields):
    """With the token that this drawing of the page carries, as a browser would send it."""
    token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', client.get(url, follow=True).text)[1]
    return fields | {"csrfmiddlewaretoken": token}


@pytest.fixture
def client(as_user, student):
    return as_user(student)


@pytest.fixture
def submission(student, exercise):
    return graded(student, exercise)


@pytest.fixture
def review(submission):
    return reverse("review", args=[submission.pk])


def test_a_form_sent_twice_is_acted_on_once_and_both_copies_lead_to_one_page(client, submission, review):
    form = from_page(client, review, message="Please look.")
    first, second = client.post(review, form), client.post(review, form, follow=True)
    assert submission.comments.count() == 1
    assert second.redirect_chain == [(first.url, 302)]
    assert "The second copy was ignored" in second.text


def test_other_text_from_the_same_page_is_another_action(client, submission, review):
    form = from_page(client, review, message="Please look.")
    client.post(review, form)
    client.post(review, form | {"message": "At row 3."})
    assert submission.comments.count() == 2


def test_reloading_after_making_a_token_makes_no_second_one_and_shows_no_secret(client, course):
    url = reverse("api-tokens", args=[course.pk])
    form = from_page(client, url, name="Script", lifetime="7")
    secret = client.post(url, form).context["secret"]
    again = client.post(url, form, follow=True)
    assert course.api_tokens.count() == 1
    assert "made already" in again.text
    assert secret not in again.text
    assert secret not in str(list(SentForm.objects.values()))


def test_the_same_fields_from_a_new_page_make_a_second_token(client, course):
    url = reverse("api-tokens", args=[course.pk])
    for _ in range(2):
        client.post(url, from_page(client, url, name="Script", lifetime="7"))
    assert course.api_tokens.count() == 2


def test_a_refused_form_gets_no_receipt_and_is_refused_again(client, review):
    form = from_page(client, review, message=" ")
    for _ in range(2):
        response = client.post(review, form)
        assert response.context["form"].errors
        assert sent_forms.RECEIPT_COOKIE not in response.cookies


def test_a_form_gets_a_receipt_only_if_its_sender_is_still_signed_in(client, student, submission, review):
    form = from_page(client, review, message="Please look.")
    client.logout()
    assert sent_forms.RECEIPT_COOKIE not in client.post(review, form).cookies
    client.force_login(student)
    receipt = client.post(review, form).cookies[sent_forms.RECEIPT_COOKIE].value
    assert receipt == form["csrfmiddlewaretoken"][:16]
    assert submission.comments.count() == 1


def test_a_copy_does_not_overtake_the_first_unless_that_has_died(client, submission, review, monkeypatch):
    monkeypatch.setattr(sent_forms, "WAIT_SECONDS", 0)
    form = from_page(client, review, message="Please look.")
    client.post(review, form)
    submission.comments.all().delete()
    SentForm.objects.update(is_done=False)  # as while the first is being worked on
    assert client.post(review, form).status_code == 409
    assert not submission.comments.exists()
    SentForm.objects.update(began_at=timezone.now() - timedelta(minutes=6))
    assert client.post(review, form).status_code == 302
    assert submission.comments.count() == 1
