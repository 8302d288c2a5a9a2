"""What a released site's queue, database, configuration and links name is still there."""

import json
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from pkgutil import resolve_name

import pytest

from tests.demo import ROOT, clean_environment

FOLDER = Path(__file__).parent / "released"
RELEASED = json.loads((FOLDER / "names-2.json").read_text("utf-8"))


@pytest.fixture(scope="module")
def names(tmp_path_factory):
    site = {
        "PARSEGRADE_DATA": str(tmp_path_factory.mktemp("data")),
        "PARSEGRADE_SECRET_KEY": "only for tests",
    }
    command = [sys.executable, "-m", "tests.courses.released.names"]
    return json.loads(subprocess.check_output(command, cwd=ROOT, env=clean_environment() | site))


@pytest.mark.parametrize("what", RELEASED)
def test_no_released_name_is_gone(names, what):
    assert RELEASED[what]
    assert set(RELEASED[what]) - set(names[what]) == set()


@pytest.mark.parametrize(
    "path",
    [
        # Compose, the Dockerfile, the manual and manage.py
        "courses.celery:app",
        "courses.command:main",
        "courses.command:manage",
        "courses.operations.probe:DEFAULT_BIND",
        "courses.operations.web_server:wsgi_app",
        "courses.settings:INSTALLED_APPS",
        # Released migrations
        "courses.lti.addresses:validate_url",
        "courses.lti.addresses:validate_urls",
        "courses.lti.models.platform:in_a_week",
        "courses.lti.models.platform:new_secret",
        "courses.models.conventions:preset_choices",
        "courses.models.course:time_zone_choices",
        "courses.models.regrade:new_ticket",
    ],
)
def test_a_path_that_others_name_still_leads_there(path):
    module, _, name = path.partition(":")
    assert hasattr(resolve_name(module), name)


def test_the_wsgi_module_stays():
    assert find_spec("courses.wsgi")  # importing it would freeze this process's garbage collector


def test_stored_sessions_keep_their_backend_and_their_signature():
    """Django signs a session with the name of its class."""
    sessions = resolve_name("courses.accounts.sessions")
    assert sessions.Backend.__module__ == "courses.accounts.sessions"
    assert sessions.SessionStore().key_salt == "django.contrib.sessions.SessionStore"
