import time

import jwt
import pytest
from django.contrib.auth.models import User
from django.test import Client

from courses.lti.models import Platform
from courses.models import Course
from tests.courses.lti.stand_in import DL, INSTRUCTOR, LTI, Answer
from tests.courses.lti.visits import NO_SUCH_CLAIM, Visit, launch, signed_in


def assert_refused(page, code):
    assert page.status_code >= 400
    assert page.context["refusal"].code == code
    assert page.context["refusal"].remedy
    assert signed_in(page).is_anonymous


@pytest.mark.parametrize(
    ("claims", "code"),
    [
        ({"iss": "https://other.example"}, "issuer"),
        ({"aud": "another-tool"}, "audience"),
        ({"aud": NO_SUCH_CLAIM}, "audience"),
        ({"azp": "another-tool"}, "audience"),
        ({LTI + "deployment_id": "99"}, "deployment"),
        ({LTI + "deployment_id": NO_SUCH_CLAIM}, "deployment"),
        ({"exp": 1_000_000_000}, "expiry"),
        ({"iat": 9_000_000_000}, "expiry"),
        ({"exp": NO_SUCH_CLAIM}, "token"),
        ({"nonce": "made-up"}, "nonce"),
        ({"sub": NO_SUCH_CLAIM}, "anonymous"),
        ({"sub": "a" * 256}, "anonymous"),
        ({LTI + "version": "1.1"}, "message"),
        ({LTI + "message_type": "LtiStartProctoring"}, "message"),
        ({LTI + "resource_link": "not an object"}, "message"),
        ({LTI + "context": NO_SUCH_CLAIM}, "context"),
        ({LTI + "roles": []}, "role"),
    ],
)
def test_bad_launch_is_refused_and_leaves_nothing(moodle, claims, code):
    assert_refused(launch(moodle, claims=claims), code)
    assert not User.objects.exists()
    assert not Course.objects.exists()


def test_page_names_what_an_administrator_must_add(moodle):
    page = launch(moodle, claims={LTI + "deployment_id": "<b>12:ab"})
    assert "&lt;b&gt;12:ab" in page.text
    assert "add this deployment ID to “Moodle”" in page.text
    assert f"frame-ancestors {moodle.url}" in page["Content-Security-Policy"]


def test_several_audiences_need_us_as_the_authorised_party(moodle):
    audience = {"aud": ["another-tool", moodle.client_id]}
    assert_refused(launch(moodle, claims=audience), "audience")
    assert signed_in(launch(moodle, claims=audience | {"azp": moodle.client_id})).is_authenticated


def test_token_signed_with_another_key_is_refused(moodle):
    assert_refused(launch(moodle, key="second"), "signature")


@pytest.mark.parametrize(("algorithm", "key"), [("none", None), ("HS256", "a shared secret" * 3)])
def test_token_without_an_rsa_signature_is_refused(moodle, algorithm, key):
    visit = Visit(moodle)
    claims = jwt.decode(visit.token(), options={"verify_signature": False})
    assert_refused(visit.post(jwt.encode(claims, key, algorithm, {"kid": moodle.kid})), "signature")


@pytest.mark.parametrize("token", ["", "a.b.c", "\0é"])
def test_unreadable_token_is_refused(moodle, token):
    assert_refused(Visit(moodle).post(token), "token")


def test_launch_cannot_be_replayed(moodle):
    visit = Visit(moodle)
    token, cookies = visit.token(), visit.client.cookies.output(attrs=[], header="", sep=";")
    entrance = visit.post(token).redirect_chain[0][0]
    visit.client = Client()
    visit.client.cookies.load(cookies)
    assert_refused(visit.post(token), "nonce")
    assert_refused(visit.client.get(entrance), "nonce")
    assert_refused(Visit(moodle).post(token), "nonce")


def test_state_must_be_ours_recent_and_from_this_browser(moodle, wait):
    visit = Visit(moodle)
    assert_refused(visit.post(visit.token(), state="made\0up"), "state")
    assert_refused(visit.client.get(f"/lti/enter/{visit.question['state']}/"), "state")
    own, visit.client = visit.client, Client()
    assert_refused(visit.post(visit.token()), "state")
    visit.client = own
    wait(minutes=11)
    assert_refused(visit.post(visit.token()), "state")


def test_only_the_browser_that_launched_can_enter(moodle, client):
    visit = Visit(moodle)
    form = {"state": visit.question["state"], "id_token": visit.token()}
    assert_refused(client.get(visit.client.post("/lti/launch/", form).url), "state")


def test_unknown_or_inactive_platform_cannot_log_in(moodle, client):
    login = {"iss": moodle.issuer, "client_id": moodle.client_id, "login_hint": "hint"}
    assert_refused(client.get("/lti/login/", login | {"iss": "https://other.example"}), "issuer")
    assert_refused(client.get("/lti/login/", login | {"client_id": "other"}), "issuer")
    Platform.objects.update(is_active=False)
    assert_refused(client.get("/lti/login/", login), "inactive")


def test_platforms_own_error_is_shown(moodle, client):
    page = client.post("/lti/launch/", {"error": "login_required"})
    assert_refused(page, "platform")
    assert "login_required" in page.text


def test_choice_goes_only_to_a_registered_address(moodle):
    settings = moodle.message("", "", [], "", None, None)[DL + "deep_linking_settings"]
    elsewhere = {DL + "deep_linking_settings": settings | {"deep_link_return_url": "javascript:alert(1)"}}
    assert_refused(launch(moodle, roles=[INSTRUCTOR], link=None, claims=elsewhere), "address")


def test_clocks_may_differ_a_little(moodle):
    now = int(time.time())
    assert signed_in(launch(moodle, claims={"iat": now + 30})).is_authenticated
    assert signed_in(launch(moodle, claims={"iat": now - 90, "exp": now - 20})).is_authenticated


def test_platforms_keys_are_cached_and_fetched_again_when_it_rotates(moodle):
    launch(moodle)
    launch(moodle)
    assert moodle.calls == ["keys"]
    moodle.kid = "second"
    assert signed_in(launch(moodle)).is_authenticated


def test_cached_keys_bridge_an_outage(moodle, wait):
    moodle.faults["keys"] = [Answer(body="<html>")]
    assert_refused(launch(moodle), "keys")
    launch(moodle)
    wait(hours=2)
    moodle.faults["keys"] = [Answer(503)]
    visit = Visit(moodle)
    visit.post(visit.token())
    assert moodle.calls == ["keys"] * 3
    assert signed_in(visit).is_authenticated
