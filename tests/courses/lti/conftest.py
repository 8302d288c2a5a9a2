from datetime import timedelta
from functools import cache

import pytest
from cryptography.hazmat.primitives.serialization import load_pem_private_key
from django.test import Client
from django.utils import timezone
from jwt import algorithms
from pylti1p3.dynamic_registration import generate_key_pair

from courses.lti.models import Context, Platform, SigningKey
from courses.reviews import overrides
from tests.courses.lti.stand_in import Canvas, Moodle
from tests.courses.lti.visits import launch, person

key_pair = cache(generate_key_pair)
loaded_key = cache(load_pem_private_key)


@pytest.fixture
def stand_ins():
    """Those that a test has started, each with its web server."""
    started = []
    yield started
    for lms in started:
        lms.stop()


@pytest.fixture
def start(db, monkeypatch, stand_ins):
    """Starts a stand-in, and registers it."""
    monkeypatch.setattr(
        algorithms, "load_pem_private_key", loaded_key
    )  # checking a key takes 50 ms each time
    private, public = key_pair(2048)
    SigningKey.objects.create(private_pem=private, public_pem=public, signs_from=timezone.now())

    def registered(kind, is_registered=True):
        stand_ins.append(lms := kind())
        lms.tool_keys = Client().get("/lti/jwks/").json()
        if is_registered:
            urls = {
                "login_url": f"{lms.url}/auth",
                "token_url": f"{lms.url}/token",
                "keys_url": f"{lms.url}/keys",
            }
            about = {"issuer": lms.issuer, "client_id": lms.client_id, "deployments": "1\r\nsecond"}
            lms.platform = Platform.objects.create(name=kind.__name__, addresses=lms.url, **about, **urls)
        return lms

    return registered


@pytest.fixture
def moodle(start):
    return start(Moodle)


@pytest.fixture
def canvas(start):
    return start(Canvas)


@pytest.fixture(params=[Moodle, Canvas])
def either(start, request):
    return start(request.param)


@pytest.fixture
def tie(course):
    """Makes the shared course the one behind a stand-in's context `c1`."""

    def tied(lms, course=course):
        about = {"deployment": "1", "lms_id": "c1", "title": "Compiler Construction", "is_tied": True}
        Context.objects.create(platform=lms.platform, course=course, launched_at=timezone.now(), **about)
        return lms

    return tied


@pytest.fixture
def wait(monkeypatch):
    """Moves Django's clock on."""

    def advance(**span):
        before = timezone.now
        monkeypatch.setattr(timezone, "now", lambda: before() + timedelta(**span))

    return advance


@pytest.fixture
def enter(tie, assignment, exercise):
    """Has a student launch the shared assignment, which is worth 4 points."""

    def launched(lms, sub="ada"):
        if not Context.objects.exists():
            tie(lms)
        launch(lms, sub, assignment=assignment, claims={"name": f"Simulated student {sub}"})
        return person(sub)

    return launched


@pytest.fixture
def award(instructor, exercise):
    """The quickest way to a grade."""
    return lambda student, score: overrides.override(instructor, student, exercise, score, "By hand.")
