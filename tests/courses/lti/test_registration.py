"""Registering a platform, and our own keys."""

import pytest
from django.urls import reverse

from courses.lti import keys
from courses.lti.models import Invitation, Platform, SigningKey
from tests.courses.lti.stand_in import AGS, TOOL, Answer, Canvas, Moodle
from tests.courses.lti.visits import launch, signed_in


@pytest.fixture
def invite(admin_client):
    def address(lms, **changes):
        form = {"name": "Campus", "issuer": lms.issuer, "addresses": lms.url} | changes
        page = admin_client.post(reverse("admin:lti_invitation_add"), form, follow=True)
        return page.context["addresses"][-1][1]

    return address


def register(client, address, lms):
    return client.get(
        address, {"openid_configuration": f"{lms.url}/configuration", "registration_token": "let-me-in"}
    )


def test_administrator_registers_a_platform_by_hand(start, admin_client):
    lms = start(Moodle, is_registered=False)
    assert "/lti/jwks/" in admin_client.get(reverse("admin:lti_platform_changelist")).text
    form = {
        "name": "Campus",
        "issuer": lms.issuer,
        "client_id": lms.client_id,
        "deployments": "1",
        "is_active": "on",
    }
    form |= {"login_url": f"{lms.url}/auth", "token_url": f"{lms.url}/token", "keys_url": f"{lms.url}/keys"}
    add = reverse("admin:lti_platform_add")
    assert (
        "not an HTTPS address" in admin_client.post(add, form | {"keys_url": "http://lms.example/keys"}).text
    )
    admin_client.post(add, form)
    assert signed_in(launch(lms)).is_authenticated
    assert "already registered" in admin_client.post(add, form).text


def test_invited_moodle_registers_itself_once_and_can_launch(start, invite, client):
    lms = start(Moodle, is_registered=False)
    address = invite(lms)
    assert client.get(address).status_code == 400
    assert f"frame-ancestors {lms.url}" in register(client, address, lms)["Content-Security-Policy"]
    assert lms.registered["initiate_login_uri"].endswith("/lti/login/")
    assert AGS + "scope/score" in lms.registered["scope"].split()
    assert signed_in(launch(lms)).is_authenticated
    assert register(client, address, lms).status_code == 403
    assert lms.calls.count("configuration") == 1


def test_invited_canvas_gets_placements_and_sends_names(start, invite, client):
    lms = start(Canvas, is_registered=False)
    assert "gave no deployment ID" in register(client, invite(lms), lms).text
    assert lms.registered[TOOL]["https://canvas.instructure.com/lti/privacy_level"] == "public"
    assert "assignment_selection" in lms.registered[TOOL]["messages"][0]["placements"]
    assert "$com.Instructure.membership.roles" in lms.registered[TOOL]["custom_parameters"].values()
    assert AGS + "scope/result.readonly" in lms.registered["scope"].split()
    assert Platform.objects.get().sites == [lms.url]


def test_nothing_is_fetched_without_a_live_invitation_for_that_address(start, invite, client, wait):
    lms, other = start(Moodle, is_registered=False), start(Moodle, is_registered=False)
    address = invite(lms)
    assert register(client, "/lti/register/guess/", lms).status_code == 403
    assert "not among its registered" in register(client, address, other).text
    lms.faults["configuration"] = [Answer(302, headers=[("Location", f"{other.url}/configuration")])]
    assert register(client, address, lms).status_code == 400
    wait(days=8)
    assert register(client, address, lms).status_code == 403
    assert (lms.calls, other.calls) == (["configuration"], [])


def test_platform_cannot_claim_another_issuer(start, invite, client):
    lms = start(Moodle, is_registered=False)
    address = invite(lms, issuer="https://other.example")
    assert "but the invitation is for https://other.example" in register(client, address, lms).text
    assert lms.registered is None


def test_platform_cannot_point_us_at_another_port_of_our_machine(start, invite, client):
    lms, other = start(Moodle, is_registered=False), start(Moodle, is_registered=False)
    lms.faults["configuration"] = [Answer(body=lms.serve_configuration(None).body | {"jwks_uri": other.url})]
    assert "own machine" in register(client, invite(lms), lms).text
    assert lms.registered is None


@pytest.mark.parametrize(
    ("path", "fault"), [("configuration", Answer(body=[])), ("registrations", Answer(body={}))]
)
def test_failed_registration_leaves_the_invitation_good(start, invite, client, path, fault):
    lms = start(Moodle, is_registered=False)
    address, lms.faults[path] = invite(lms), [fault]
    assert "cannot be understood" in register(client, address, lms).text
    assert not Invitation.objects.get().is_used
    assert register(client, address, lms).status_code == 200


def test_new_key_is_published_before_it_signs_and_the_old_one_after(start, admin_client, client, wait):
    def published():
        return {key["kid"] for key in client.get("/lti/jwks/").json()["keys"]}

    def signing():
        return keys.public_jwk(keys.signing_key())["kid"]

    old = signing()
    admin_client.post(reverse("admin:lti_signingkey_add"))
    (new,) = published() - {old}
    assert signing() == old
    assert "PRIVATE" not in admin_client.get(reverse("admin:lti_signingkey_changelist")).text
    wait(days=2)
    assert (signing(), published()) == (new, {old, new})
    wait(days=7)
    assert published() == {new}


def test_first_key_is_made_on_demand_and_only_its_public_half_is_shown(db, client):
    (key,) = client.get("/lti/jwks/").json()["keys"]
    assert set(key) == {"kid", "kty", "n", "e", "alg", "use"}
    assert keys.signing_key() == SigningKey.objects.get()
