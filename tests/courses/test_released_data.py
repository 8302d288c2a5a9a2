"""A database of each released format opens whole. The dumps in released/ were written by those releases."""

import json
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

from tests.demo import COMMAND, ROOT, clean_environment
from tests.lecture_tables import FILLED_CELLS

_VISIT = """
import json
from django.test import Client
from courses.tasks.grading import grade_submission

def get(username, url):
    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.get(username=username))
    return client.get(url)

def scores():
    return dict(Grade.objects.filter(exercise=1).values_list("student__username", "score"))

migrated = scores()
grade_submission(Submission.objects.get(status="waiting").pk)
pages = [get(each.student.username, each.get_absolute_url()) for each in Submission.objects.order_by("pk")]
staff = [f"courses/submission/{each.pk}/change/" for each in Submission.objects.all()]
staff += ["", "course/1/gradebook/", "courses/exercise/1/change/"]
statuses = [each.status_code for each in pages + [get("instructor", f"/dashboard/{url}") for url in staff]]
print(json.dumps([migrated, scores(), statuses, pages[1].text, pages[4].text]))
"""


def rows_of(database, columns):
    return {
        table: database.execute(f"SELECT {names} FROM {table}").fetchall() for table, names in columns.items()
    }


def test_format_1_opens_whole(tmp_path):
    def manage(*arguments):
        environment = clean_environment() | {"PARSEGRADE_DATA": str(tmp_path)}
        return subprocess.check_output([*COMMAND, "manage", *arguments], cwd=ROOT, env=environment, text=True)

    with closing(sqlite3.connect(tmp_path / "parsegrade.sqlite3")) as database:
        database.executescript((Path(__file__).parent / "released/format-1.sql").read_text("utf-8"))
        tables = database.execute(
            "SELECT name FROM sqlite_master WHERE type = 'table' AND name LIKE 'courses%'"
        )
        columns = {
            table: ", ".join(f'"{column[1]}"' for column in database.execute(f"PRAGMA table_info({table})"))
            for (table,) in tables.fetchall()
        }
        before = rows_of(database, columns)
        manage("migrate")
        assert rows_of(database, columns) == before

    migrated, after_grading, statuses, with_a_slip, edited = json.loads(manage("shell", "-v0", "-c", _VISIT))
    assert migrated == {"student": 1, "classmate": pytest.approx(1 - 1 / FILLED_CELLS)}
    assert after_grading == {"student": 1, "classmate": 1}
    assert set(statuses) == {200}
    assert "Row 8, column S" in with_a_slip
    assert "Mind a*b*c and &lt;x&gt;." in edited
