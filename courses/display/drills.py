"""A drill, dressed as a graded submission so that it is shown like one."""

from typing import Any, NamedTuple, cast

from courses.display.parts import PartView, submitted_parts
from courses.models import Feedback, Result, Revision, Submission, WorkedSolution
from courses.models.practice import Drill


class _Work(NamedTuple):
    """What `submitted_parts` reads of a submission."""

    graded_revision: Revision
    answers: dict[str, str]
    result: Result
    problems: dict[str, Any]


def drill_revision(drill: Drill) -> Revision:
    """It is never saved."""
    revision = Revision(definition=drill.definition)
    revision.stored_solution = WorkedSolution(parts=drill.worked)
    return revision


def checked_parts(drill: Drill) -> list[PartView]:
    work = _Work(drill_revision(drill), drill.answers, Result(parts=drill.outcomes), drill.problems)
    return submitted_parts(cast(Submission, work), Feedback.SOLUTION)
