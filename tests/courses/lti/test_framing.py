import pytest
from django.http import HttpResponse
from django.test import Client

from courses.lti.addresses import origin
from courses.lti.framing import FramingMiddleware, allow
from courses.lti.models import Platform
from tests.courses.lti.visits import Visit, launch, signed_in


def ancestors(page):
    directives = [each.split() for each in page.get("Content-Security-Policy", "").split(";")]
    return next((each[1:] for each in directives if each[:1] == ["frame-ancestors"]), ["'none'"])


def test_only_the_platform_of_the_session_may_frame_it(moodle, canvas):
    page = launch(canvas)
    assert ancestors(page) == [canvas.url]
    assert "X-Frame-Options" not in page
    Platform.objects.update(is_active=False)
    assert page.client.get("/")["X-Frame-Options"] == "DENY"


def test_local_accounts_pages_are_never_framed(moodle, student, as_user):
    page = as_user(student).get("/", headers={"Sec-Fetch-Dest": "iframe"})
    assert (page["X-Frame-Options"], ancestors(page)) == ("DENY", ["'none'"])


def test_frame_whose_session_has_ended_asks_for_no_password(moodle, wait):
    client = launch(moodle).client
    wait(hours=25)
    page = client.get("/", headers={"Sec-Fetch-Dest": "iframe"}, follow=True)
    assert "Reload this page of your LMS" in page.text
    assert ancestors(page) == [moodle.url]


def test_another_policy_is_amended_not_replaced(rf):
    page = HttpResponse(headers={"Content-Security-Policy": "default-src 'self'; frame-ancestors 'none';"})
    allow(page, "frame-ancestors", ["https://lms.example"])
    policy = FramingMiddleware(lambda request: page)(rf.get("/"))["Content-Security-Policy"]
    assert policy == "default-src 'self'; frame-ancestors https://lms.example"


@pytest.mark.parametrize("is_cross_site", [True, False])
def test_cookies_are_partitioned_only_in_a_cross_site_frame(moodle, is_cross_site):
    visit = Visit(moodle, is_cross_site=is_cross_site)
    cookies = visit.post(visit.token()).client.cookies
    for name in ("parsegrade_session", "parsegrade_csrf"):
        written = cookies[name].OutputString()
        assert written.endswith("SameSite=None; Secure; Partitioned") == is_cross_site
        assert ("SameSite=Lax" in written) != is_cross_site
    assert cookies["parsegrade_session"]["httponly"]


def test_frame_without_any_cookies_offers_a_new_tab(moodle):
    login = {"iss": moodle.issuer, "login_hint": "a&b", "lti_message_hint": "more"}
    page = Client().get(Client().post("/lti/login/", login).url)
    assert ancestors(page) == [moodle.url]
    tab = Client()
    check = tab.get(page.context["url"]).url
    assert "login_hint=a%26b&lti_message_hint=more" in tab.get(check).url
    without_cookies = Client().get(check)
    assert without_cookies.context["refusal"].code == "cookies"
    assert signed_in(without_cookies).is_anonymous


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("https://LMS.example:443/moodle?x=1", "https://lms.example"),
        ("http://localhost:8000", "http://localhost:8000"),
        ("http://lms.example", None),
        ("https://lms.example@other.example/", None),
        ("https://lms.example\\@other.example/", None),
        ("https://lms.example; script-src *", None),
        ("https://lms.example:99999", None),
        ("https://*", None),
    ],
)
def test_origin_is_https_and_unambiguous(url, expected):
    assert origin(url) == expected
