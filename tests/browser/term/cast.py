"""The people of the term, each in a browser of their own, and the course's wall clock."""

import time
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from tests.browser.pages import PATIENCE_MS, press, violations, watch_for_faults

ZONE = "Asia/Kolkata"  # neither the server's nor the browsers', and off by half an hour
LISTS, SETS, OWN = "Nested lists", "FIRST sets", "Your own grammar"
PHONE = {"width": 375, "height": 740}


class Term:
    """The steps add `lecturer`, `assistant`, and the students `first`, `second` and `joiner`."""

    def __init__(self, browser, site, screenshot):
        self.browser, self.site, self.screenshot = browser, site, screenshot
        self.faults = []

    def new_page(self, height=1000):
        context = self.browser.new_context(viewport={"width": 1360, "height": height}, timezone_id="UTC")
        context.set_default_timeout(PATIENCE_MS)
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        watch_for_faults(context, self.faults)
        return context.new_page()

    def look(self, page, name):
        self.screenshot(page, f"term-{name}")

    def look_as_student(self, page, name):
        self.look(page, name)
        desk = page.viewport_size
        page.set_viewport_size(PHONE)
        for alert in page.get_by_role("alert").all():
            alert.scroll_into_view_if_needed()
        self.look(page, f"{name}-phone")
        if page.evaluate("document.documentElement.scrollWidth") > PHONE["width"]:
            self.faults.append(f"{name}: wider than a phone")
        self.faults += [f"{name}: {each}" for each in violations(page)]
        page.set_viewport_size(desk)


def tab(page, name):
    press(page.locator("nav.tabs"), name)


def says(page, text):
    expect(page.get_by_text(text).first).to_be_visible()


def reload_until(page, wanted):
    """For what the workers do in the background."""
    deadline = time.monotonic() + 120
    while not wanted.count() and time.monotonic() < deadline:
        page.wait_for_timeout(1_500)
        page.reload()
    expect(wanted.first).to_be_visible()


def this_minute():
    return datetime.now(ZoneInfo(ZONE)).replace(second=0, microsecond=0)


def typed(moment):
    return f"{moment:%Y-%m-%dT%H:%M}"


def shown(moment):
    return f"{moment.day} {moment:%b %Y, %H:%M} IST"


def wait_out(page, deadline):
    """A deadline includes its minute."""
    page.wait_for_timeout(max(0, (deadline + timedelta(seconds=61)).timestamp() - time.time()) * 1000)
