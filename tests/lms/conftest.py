import json
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.conftest import _MACOS_CHROMIUM, _QUIET, screenshot
from tests.browser.pages import PATIENCE_MS
from tests.demo import COMMAND, ROOT, Service, clean_environment
from tests.programs import require

__all__ = ["screenshot"]

_BLOCK_THIRD_PARTIES = 1
_BLOCK = 2
_COURSE = """
from courses.embedded.sample import add_from_bank
from courses.models import Course

course = Course.objects.create(title="Compilers")
homework = course.assignments.create(title="Bottom-up parsing")
for name in ("blocks-strict", "blocks", "nested-lists"):
    add_from_bank(homework, name)
add_from_bank(course.assignments.create(title="Top-down parsing"), "expressions")
"""


class Site(Service):
    def __init__(self, data):
        super().__init__(data, (*COMMAND, "serve"))

    def start_again(self):
        self.process = Service(self.data, (*COMMAND, "serve"), self.port).process


@pytest.fixture(scope="module")
def browse(tmp_path_factory):
    """Starts a Chromium with a profile of its own, set by a user's own preferences to block third-party cookies."""
    chromium = require("chromium", "chromium-browser", "google-chrome", "Chromium", path=_MACOS_CHROMIUM)
    with sync_playwright() as playwright:

        def started(has_partitions=True):
            folder = tmp_path_factory.mktemp("profile")
            profile = {"cookie_controls_mode": _BLOCK_THIRD_PARTIES}
            if not has_partitions:
                framed = {"127.0.0.1,localhost": {"setting": _BLOCK}}
                profile["content_settings"] = {"exceptions": {"cookies": framed}}
            (folder / "Default").mkdir()
            (folder / "Default" / "Preferences").write_text(json.dumps({"profile": profile}))
            context = playwright.chromium.launch_persistent_context(
                folder,
                executable_path=chromium,
                args=["--no-first-run", *(f"--disable-{feature}" for feature in _QUIET.split())],
                viewport={"width": 1280, "height": 900},
            )
            context.set_default_timeout(PATIENCE_MS)
            return context

        yield started


@pytest.fixture(scope="module")
def site(browse, tmp_path_factory):
    """A real site with one course, in which only its administrator has been."""
    data = tmp_path_factory.mktemp("site")
    with Site(data) as service:
        environment = clean_environment() | {"PARSEGRADE_DATA": str(data)}
        subprocess.run([*COMMAND, "manage", "shell", "-c", _COURSE], env=environment, cwd=ROOT, check=True)
        yield service


@pytest.fixture(scope="module")
def open_edx(site, tmp_path_factory):
    """Its address."""
    python = require(str(ROOT / ".venv-platform" / "bin" / "python"))
    folder = tmp_path_factory.mktemp("open-edx")
    command = [python, Path(__file__).with_name("open_edx.py"), folder, site.url]
    with (
        (folder / "log").open("w") as log,
        subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=log, text=True, env=clean_environment()
        ) as process,
    ):
        try:
            url = process.stdout.readline().strip()
            assert url, (folder / "log").read_text()
            yield url
        finally:
            process.terminate()
