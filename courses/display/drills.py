"""A drill's questions and marks, shown as an exercise's are."""

from courses.display.parts import PartView, marked_parts
from courses.models import Feedback, ReferenceAnswer, Result, Revision, WorkedSolution
from courses.models.practice import Drill


def drill_revision(drill: Drill) -> Revision:
    """It is never saved."""
    revision = Revision(definition=drill.definition)
    revision.stored_solution = WorkedSolution(parts=drill.worked)
    revision.reference = ReferenceAnswer(parts=drill.references)
    return revision


def checked_parts(drill: Drill) -> list[PartView]:
    result = Result(parts=drill.outcomes)
    return marked_parts(drill_revision(drill), drill.answers, result, drill.problems, Feedback.SOLUTION)
