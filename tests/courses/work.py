"""Students' work, handed in directly or through the form."""

import secrets

from django.db import connection
from django.test.utils import CaptureQueriesContext

from courses.models import Submission
from courses.submissions.attempts import hand_in
from courses.submissions.grading import grade_submission
from tests.lecture_tables import NESTED_LISTS, ROWS

SPOILED = NESTED_LISTS.replace("G9", "G7")
SCRIPTED = {"HX-Request": "true"}


def waiting(student, exercise, table=NESTED_LISTS):
    return hand_in(student, exercise.current, {"table": table}, secrets.token_hex())


def graded(student, exercise, table=NESTED_LISTS):
    submission = waiting(student, exercise, table)
    grade_submission(submission.pk)
    return Submission.objects.get(pk=submission.pk)


def filled_form(client, exercise, rows=ROWS):
    page = client.get(exercise.get_absolute_url()).context
    return {
        **{name: page[name] for name in ("shown", "token", "loaded")},
        "page": page["page_id"],
        "part0": [cell for row in rows for cell in row],
    }


def queries_of(act):
    with CaptureQueriesContext(connection) as captured:
        act()
    return [query["sql"] for query in captured if "SAVEPOINT" not in query["sql"]]
