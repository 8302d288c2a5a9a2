from datetime import timedelta

import pytest
from django.db.models import F

from courses.api.models import Receipt, Token
from tests.courses.api.calls import Program, failure, places


@pytest.mark.parametrize("path", ["nothing", "courses/", "courses/1/nothing", "tokens/x/"])
def test_an_unknown_path_is_an_error_like_any_other(mine, path):
    for send in (mine.client.get, mine.client.post):
        assert failure(send(f"/api/v1/{path}")) == (404, "not-found")


@pytest.mark.parametrize("path", ["", "courses", "openapi.json", "docs"])
def test_a_wrong_method_names_the_right_one(mine, path):
    response = mine.client.delete(f"/api/v1/{path}")
    assert failure(response) == (405, "wrong-method")
    assert "GET" in response["Allow"]


def test_a_session_is_no_token(as_user, instructor):
    response = as_user(instructor).get("/api/v1/courses")
    assert failure(response) == (401, "no-token")
    assert response["WWW-Authenticate"] == "Bearer"


@pytest.mark.parametrize(
    "body", [b"{", b"\xff\xfe\x00", b'{"answers": {"table": "\\ud800"}}', b"[" * 100_000], ids=len
)
def test_bad_json_is_refused(mine, exercise, body):
    assert failure(mine.post(exercise, body)) == (400, "bad-json")


def test_bad_json_has_its_place(mine, exercise):
    assert "line 2 column 1" in mine.post(exercise, b'{"answers":\n}').json()["error"]["message"]


@pytest.mark.parametrize("size", [2_000_000, 3_000_000])
def test_a_large_body_is_refused(mine, exercise, size):
    assert failure(mine.submit(exercise, "x" * size)) == (413, "too-large")


def test_too_many_parameters_are_refused(mine, settings):
    settings.DATA_UPLOAD_MAX_NUMBER_FIELDS = 1
    assert failure(mine.get("courses", page=1, per_page=1)) == (400, "bad-request")


def test_an_invalid_request_names_the_place(mine, exercise):
    assert places(mine.submit(exercise, 3)) == ["body.answers.table"]
    assert places(mine.submit(exercise, revison="x")) == ["body.revison"]
    assert places(mine.submit(exercise, key="")) == ["header.Idempotency-Key"]
    assert places(mine.post(exercise, b"[]")) == places(mine.post(exercise, b"")) == ["body"]
    assert places(mine.get("courses", per_page=0)) == ["query.per_page"]
    assert places(mine.get(f"exercises/{2**70}")) == ["path.exercise_id"]


def test_a_crash_is_logged_and_leaves_the_key_free(mine, exercise, monkeypatch, caplog):
    monkeypatch.setattr("courses.submissions.attempts.hand_in", lambda *_, **__: 1 / 0)
    response = mine.submit(exercise)
    assert failure(response) == (500, "server-error")
    assert b"division" not in response.content
    assert "ZeroDivisionError" in caplog.text
    assert not Receipt.objects.exists()


def test_a_token_over_its_limit_waits_for_its_minute_to_end(mine, classmate, course, settings):
    def let_pass(seconds):
        Token.objects.update(minute_began_at=F("minute_began_at") - timedelta(seconds=seconds))

    settings.API_REQUESTS_PER_MINUTE = 2
    for _ in range(2):
        assert [mine.get("courses").status_code for _ in range(3)] == [200, 200, 429]
        let_pass(20)
        response = mine.get("courses")
        assert failure(response) == (429, "too-many-requests")
        assert 1 <= int(response["Retry-After"]) <= 40
        assert Program(classmate, course).get("courses").status_code == 200
        let_pass(int(response["Retry-After"]))
