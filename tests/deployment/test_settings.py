import os
import re
import runpy

import pytest
from django.contrib.auth.models import User
from django.test import Client

from tests.demo import ROOT

PRODUCTION = {
    "PRODUCTION": "1",
    "SECRET_KEY": "0123456789abcdef" * 4,
    "URL": "https://Parse.example.edu:443/",
    "PROXIES": "1",
    "DATABASE_URL": "postgres://parsegrade:hunter2@database.example/parsegrade",
    "BROKER_URL": "redis://broker.example/0",
}
PROXIED = {"X-Forwarded-Proto": "https", "Host": "127.0.0.1:8000", "Origin": "https://parse.example.edu"}


@pytest.fixture
def load(monkeypatch):
    """Only reads the settings: nothing connects to the servers that they name."""

    def settings_from(**variables):
        with monkeypatch.context() as patch:
            for name in [name for name in os.environ if re.match("PARSEGRADE_(?!DATA$)", name)]:
                patch.delenv(name)
            for name, value in variables.items():
                patch.setenv(f"PARSEGRADE_{name}", value)
            return runpy.run_path(ROOT / "courses/settings.py")

    return settings_from


@pytest.fixture
def configure(load, settings):
    def with_web_settings(**variables):
        for name, value in load(**variables).items():
            if re.match("SECURE_|SESSION_|CSRF_|ALLOWED_HOSTS|PUBLIC_URL|PROXIES", name):
                setattr(settings, name, value)

    return with_web_settings


@pytest.mark.parametrize("name", sorted(PRODUCTION.keys() - {"PRODUCTION"}))
def test_production_refuses_to_start_without(load, name):
    with pytest.raises(SystemExit, match=f"PARSEGRADE_{name}:"):
        load(**PRODUCTION | {name: ""})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("PRODUCTION", "maybe"),
        ("SECRET_KEY", "hunter2"),
        ("SECRET_KEY", "x" * 64),
        ("URL", "parse.example.edu"),
        ("URL", "http://parse.example.edu"),
        ("URL", "https://example.edu/parse"),
        ("URL", "https://example.edu:port"),
        ("HOSTS", "*"),
        ("HOSTS", "https://example.edu"),
        ("PROXIES", "yes"),
        ("SUBMISSIONS_PER_MINUTE", "0"),
        ("MAIL_URL", "imap://me:hunter2@mail.example"),
        ("DATABASE_URL", "postgres://me:hunter2/x@database.example/name"),
        ("DATABASE_URL", "database.example"),
        ("LOG_FORMAT", "xml"),
    ],
)
def test_a_bad_variable_is_named_and_no_secret_shown(load, name, value):
    with pytest.raises(SystemExit, match=f"PARSEGRADE_{name} ") as refusal:
        load(**PRODUCTION | {name: value})
    assert "hunter2" not in str(refusal.value)


def test_variables_become_settings(load):
    found = load(
        **PRODUCTION,
        HOSTS="old.example.edu, .example.org",
        SUBMISSIONS_PER_MINUTE="7",
        API_REQUESTS_PER_MINUTE="70",
        MAIL_URL="smtps://me:p%40ss@mail.example",
    )
    assert found["PUBLIC_URL"] == "https://parse.example.edu"
    assert found["ALLOWED_HOSTS"] == ["parse.example.edu", "old.example.edu", ".example.org"]
    assert (found["SUBMISSIONS_PER_MINUTE"], found["API_REQUESTS_PER_MINUTE"]) == (7, 70)
    assert (found["EMAIL_PORT"], found["EMAIL_HOST_PASSWORD"]) == (465, "p@ss")


def test_every_variable_is_documented():
    files = [ROOT / "courses/settings.py", *(ROOT / "courses/operations").glob("*.py")]
    source = "".join(path.read_text() for path in files)
    names = set(re.findall(r'\b(?:text|number|choice)\(\s*"([A-Z_]+)"', source))
    manual = (ROOT / "docs/operations.md").read_text()
    assert len(names) > 10
    assert [name for name in names if f"`PARSEGRADE_{name}`" not in manual] == []


def sign_in(headers):
    User.objects.create_user("student", password="right")
    client = Client(enforce_csrf_checks=True, headers=headers)
    token = client.get("/sign-in/").context["csrf_token"]
    return client.post(
        "/sign-in/", {"username": "student", "password": "right", "csrfmiddlewaretoken": token}
    )


@pytest.mark.parametrize("variables", [PRODUCTION, {"URL": "https://parse.example.edu", "PROXIES": "1"}])
def test_behind_a_proxy_cookies_are_secure_and_links_are_public(db, configure, variables):
    configure(**variables)
    response = sign_in(PROXIED)
    assert response.url == "/"
    assert [cookie["secure"] for cookie in response.cookies.values()] == [True] * 3
    assert response.wsgi_request.build_absolute_uri("/join/") == "https://parse.example.edu/join/"


def test_on_loopback_cookies_need_no_https(db, configure):
    configure()
    response = sign_in({"Host": "127.0.0.1:8000"})
    assert response.url == "/"
    assert not any(cookie["secure"] for cookie in response.cookies.values())


def test_production_sends_plain_http_to_https_and_refuses_other_hosts(db, configure, client):
    configure(**PRODUCTION)
    assert (
        client.get("/join/", headers={"Host": "parse.example.edu"}).url == "https://parse.example.edu/join/"
    )
    assert client.get("/join/", headers=PROXIED | {"Host": "other.example"}).status_code == 400
    assert "max-age=31536000" in client.get("/join/", headers=PROXIED)["Strict-Transport-Security"]


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        ("0", "192.0.2.1", "127.0.0.1"),
        ("1", "192.0.2.66, 192.0.2.1", "192.0.2.1"),
        ("2", "192.0.2.66, 192.0.2.1, 198.51.100.1", "192.0.2.1"),
        ("1", "192.0.2.1:5000", "192.0.2.1"),
        ("1", "[2001:db8::1]:5000", "2001:db8::1"),
        ("1", "unknown", "127.0.0.1"),
    ],
)
def test_forwarded_headers_count_only_from_as_many_proxies_as_declared(
    db, configure, client, proxies, forwarded, address
):
    configure(PROXIES=proxies)
    request = client.get("/join/", headers=PROXIED | {"X-Forwarded-For": forwarded}).wsgi_request
    assert (request.META["REMOTE_ADDR"], request.is_secure()) == (address, proxies != "0")
