import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import Error, expect, sync_playwright
from xdist import is_xdist_worker

from tests.browser.pages import PATIENCE_MS, sign_in, watch_for_faults
from tests.demo import Service, copy_solved_demo
from tests.programs import require

_QUIET = "gpu quic background-networking component-update sync"
_MACOS_CHROMIUM = "/Applications/Chromium.app/Contents/MacOS"

expect.set_options(timeout=PATIENCE_MS)


# By module, since Playwright's event loop must be gone before a test uses Django's database.
@pytest.fixture(scope="module")
def browser():
    # The headless shell is the same engine without a window around each context, which costs much CPU time.
    chromium = shutil.which("chromium-headless-shell") or require(
        "chromium", "chromium-browser", "google-chrome", "Chromium", path=_MACOS_CHROMIUM
    )
    with sync_playwright() as playwright:
        flags = ["--no-first-run", *(f"--disable-{feature}" for feature in _QUIET.split())]
        yield playwright.chromium.launch(executable_path=chromium, args=flags)


@pytest.fixture(scope="module")
def demo_folder(request, tmp_path_factory):
    """A data folder of the module's own. Where several modules want one, it is a copy of one solved demo."""
    folder = tmp_path_factory.mktemp("demo")
    if len({item.path for item in request.session.items if "demo_folder" in item.fixturenames}) > 1:
        own = tmp_path_factory.getbasetemp()
        shared = own.parent if is_xdist_worker(request) else own
        copy_solved_demo(shared / "solved-demo", folder)
    return folder


@pytest.fixture(scope="module")
def demo(browser, demo_folder):
    with Service(demo_folder) as service:
        yield service


@pytest.fixture
def visit(browser, demo):
    """Opens a page as one of the demo's users. A script error or a breach of the policy fails the test."""
    contexts, errors = [], []

    def signed_in(username, width=1280, height=900):
        permissions = ["clipboard-read", "clipboard-write"]
        contexts.append(
            browser.new_context(viewport={"width": width, "height": height}, permissions=permissions)
        )
        watch_for_faults(contexts[-1], errors)
        contexts[-1].set_default_timeout(PATIENCE_MS)
        page = contexts[-1].new_page()
        sign_in(page, demo, username)
        return page

    signed_in.faults = errors
    yield signed_in
    for context in contexts:
        context.close()
    assert not errors, "\n".join(errors)


@pytest.fixture
def screenshot(tmp_path):
    """Set SCREENSHOTS to a folder to keep them there."""
    folder = Path(os.environ.get("SCREENSHOTS", tmp_path))

    def take(page, name):
        try:
            page.screenshot(path=folder / f"{name}.png")
        except Error:  # a page that follows the workers may reload at this very moment
            page.wait_for_load_state()
            page.screenshot(path=folder / f"{name}.png")

    return take
