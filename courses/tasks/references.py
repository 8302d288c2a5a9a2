"""Computes a revision's reference answer and its worked solution, once."""

from courses.models import ReferenceAnswer, Revision, WorkedSolution
from courses.tasks.failures import attempt
from courses.tasks.registry import task
from grader.exercise import exercise_from
from grader.grading import compute_references
from grader.solutions import worked_solution


@task
def store_reference(revision_id: int) -> None:
    """The worked solution comes second and apart, so that grading never waits for a picture."""
    if not (revision := Revision.objects.filter(pk=revision_id, worked=None).first()):
        return
    reference = reference_of(revision)
    parts = () if reference.error else exercise_from(revision.definition).parts
    steps, error = attempt(
        lambda: {part.id: worked_solution(part.kind, reference.parts[part.id]) for part in parts}
    )
    WorkedSolution.objects.get_or_create(revision=revision, defaults={"parts": steps, "error": error})


def reference_of(revision: Revision) -> ReferenceAnswer:
    if stored := revision.stored_reference:
        return stored
    # Read afresh: the cached exercise would keep its automata in memory.
    parts, error = attempt(lambda: compute_references(exercise_from(revision.definition)))
    return ReferenceAnswer.objects.get_or_create(
        revision=revision, defaults={"parts": parts, "error": error}
    )[0]
