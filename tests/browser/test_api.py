"""The API on the real service, with tokens made in the browser."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.request import Request, urlopen

import pytest
from playwright.sync_api import expect

from tests.lecture_tables import NESTED_LISTS

pytestmark = pytest.mark.browser


def make_token(page, url):
    page.goto(url)
    page.get_by_label("What is it for?").fill("My script")
    page.get_by_role("button", name="Make token").click()
    return page.locator("#secret").inner_text()


def test_parallel_replays_make_one_submission_that_a_worker_grades(visit, demo, screenshot):
    page = visit("student")
    secret = make_token(page, f"{demo.url}api/v1/tokens/1/")
    screenshot(page, "own-tokens")

    def call(path, body=None):
        headers = {"Authorization": f"Bearer {secret}", "Idempotency-Key": "once"}
        with urlopen(
            Request(f"{demo.url}api/v1/{path}", body and json.dumps(body).encode(), headers)
        ) as response:
            return response.status, json.load(response)

    (pk,) = (
        each["id"] for each in call("courses/1/exercises")[1]["items"] if each["title"] == "Nested lists"
    )
    with ThreadPoolExecutor(8) as pool:
        sent = list(
            pool.map(call, [f"exercises/{pk}/submissions"] * 8, [{"answers": {"table": NESTED_LISTS}}] * 8)
        )
    assert sorted(status for status, _ in sent) == [200] * 7 + [201]
    (submission_id,) = {body["id"] for _, body in sent}
    for _ in range(480):
        if (result := call(f"submissions/{submission_id}/result")[1])["status"] != "waiting":
            break
        time.sleep(0.5)
    assert result["score"] == 1


def test_the_reference_works_with_no_other_host(visit, demo, screenshot):
    page = visit("instructor")
    secret = make_token(page, f"{demo.url}dashboard/course/1/tokens/")
    screenshot(page, "course-tokens")
    fetched, complaints = [], []
    page.on("request", lambda request: fetched.append(request.url))
    page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
    page.get_by_role("link", name="API reference").click()
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator(".auth-container input").fill(secret)
    page.keyboard.press("Enter")
    page.get_by_text("Close", exact=True).click()
    screenshot(page, "api-reference")
    page.get_by_text("List Courses").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("Compilers (simulated course)")
    assert [url for url in fetched if not url.startswith((demo.url, "data:"))] == []
    assert complaints == []
