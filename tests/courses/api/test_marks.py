"""Line ends and the blanks before them cost an answer none of its marks."""

import pytest

from courses.submissions.grading import grade_submission
from tests.courses.api.calls import failure
from tests.courses.work import SPOILED

RETYPED = {
    "no final newline": str.rstrip,
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CRLF but the last": lambda text: text.replace("\n", "\r\n").rstrip(),
    "blank lines at the end": lambda text: text + "\n  \n",
    "blanks on each line": lambda text: text.replace("\n", " \t\n"),
    "stripped lines": lambda text: text.replace(" \n", "\n"),
}
retyped = pytest.mark.parametrize("retype", RETYPED.values(), ids=list(RETYPED))


def marks(mine, exercise, answers):
    sent = mine.post(exercise, {"answers": answers}).json()
    grade_submission(sent["id"])
    return mine.read(f"submissions/{sent['id']}/result")["parts"][0]["marks"]


@retyped
def test_a_table_gets_its_marks(mine, exercise, retype):
    found = marks(mine, exercise, {"table": retype(SPOILED)})
    assert [each["text"] for each in found if each["mark"] == "wrong"] == ["G7"]


@retyped
def test_sets_get_their_marks_though_one_is_left_blank(mine, assignment, retype):
    exercise = assignment.exercises.create(
        title="First", grammar="S -> a T\nT -> b", parts="- {id: sets, kind: first}"
    )
    found = marks(mine, exercise, {"sets": retype("FIRST(S) = a\nFIRST(T) = \n")})
    assert [each["mark"] for each in found if each["row"] == "S"] == ["right"]


@retyped
def test_an_untouched_form_costs_no_attempt(mine, assignment, exercise, retype):
    assignment.max_attempts = 1
    assignment.save()
    form = mine.read(f"exercises/{exercise.pk}")["parts"][0]["form"]
    assert failure(mine.submit(exercise, retype(form))) == (422, "blank")
