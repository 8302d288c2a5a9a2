import json
import logging

import pytest
from django.db import OperationalError

from courses.celery import app
from courses.config.logs import JsonLines, TextLines
from tests.courses.work import filled_form

ANSWER = "S -> my own answer"


@pytest.fixture
def lines(caplog):
    caplog.set_level(logging.INFO)
    return lambda: [json.loads(JsonLines().format(record)) for record in caplog.records]


def test_a_request_is_one_line_with_fields_and_without_the_answer(lines, as_user, student, exercise):
    client, path = as_user(student), f"/exercises/{exercise.pk}/draft/"
    client.post(path, filled_form(client, exercise, [[ANSWER]]))
    line = lines()[-1]
    assert (line["method"], line["path"], line["user"], line["level"]) == ("POST", path, student.pk, "INFO")
    assert line["milliseconds"] > 0
    assert ANSWER not in str(lines())


@pytest.mark.parametrize(
    "path", ["/key/%s/", "/key/%s", "/lti/register/%s/", "/lti/enter/%s/", "/join/?code=%s"]
)
def test_links_that_let_someone_in_are_not_logged(db, lines, caplog, client, path):
    client.get(path % "open-sesame")
    assert lines()
    assert "sesame" not in str(lines()) + "".join(map(TextLines().format, caplog.records))


def test_a_crash_shows_its_place_but_not_the_answer_that_it_quotes(lines):
    @app.task(name="crash", shared=False)
    def crash():
        try:
            {}[ANSWER]
        except KeyError as error:
            raise ValueError(ANSWER) from error

    crash.apply()
    app.tasks.unregister("crash")
    (line,) = lines()
    assert all(word in line["traceback"] for word in ("KeyError", "ValueError", "test_logs.py"))
    assert ANSWER not in str(line)


def test_a_servers_trouble_is_quoted_without_its_password(lines):
    logging.getLogger("any").warning("Failed: %s", OperationalError("redis://:hunter2@broker/0 is down"))
    assert lines()[0]["message"] == "Failed: OperationalError: redis://***@broker/0 is down"
