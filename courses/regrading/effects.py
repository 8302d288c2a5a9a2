"""What proposals do to students' grades. The preview and the run ask the same questions here."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

from django.db.models import Case, QuerySet, Value, When

from courses import audit, grades
from courses.models import Enrolment, Result, Role, Status, Submission
from courses.models.regrade import Forecast, Proposal, Regrade, Verdict
from courses.policy import Attempt, Terms
from grader.notation.printing import rescaled, write_points

ROUNDING = 1e-9  # scores that differ by less are equal


@dataclass
class _Work:
    """One student's, on the exercise, with what is proposed by submission id."""

    work: grades.Work
    proposed: dict[int, Attempt] = field(default_factory=dict)

    def grade(self, changes: dict[int, Attempt]) -> float | None:
        return replace(self.work, graded=self.work.graded | changes).grade().get("score")

    def harmless(self) -> dict[int, Attempt]:
        """Where the last attempt counts, even a first score for an unreadable answer can lower the grade."""
        graded = self.work.graded
        taken = {
            pk: new
            for pk, new in self.proposed.items()
            if (old := graded.get(pk)) and new.raw * new.out_of >= old.raw * old.out_of - ROUNDING
        }
        for pk in sorted(self.proposed.keys() - graded.keys()):
            with_it = taken | {pk: self.proposed[pk]}
            if (self.grade(with_it) or 0) >= (self.grade(taken) or 0) - ROUNDING:
                taken = with_it
        return taken

    def forecast(self, regrade: Regrade, student_id: int, changes: dict[int, Attempt]) -> Forecast:
        return Forecast(
            regrade=regrade,
            student_id=student_id,
            before=self.grade({}),
            after=self.grade(changes),
            after_if_never_lowered=self.grade(self.harmless()),
            rescued=len(changes.keys() - self.work.graded.keys()),
        )


def foresee(regrade: Regrade, student_ids: Collection[int]) -> None:
    works = _works(regrade, student_ids)
    _store(regrade, [work.forecast(regrade, pk, work.proposed) for pk, work in works.items()])


def settle(regrade: Regrade, student_ids: Collection[int]) -> int:
    """Call it in a transaction. All of a student's results change at once. Returns how many it looked at."""
    proposals = _unsettled(regrade, student_ids)
    submissions = Submission.objects.filter(pk__in=proposals.values("submission"))
    list(submissions.select_for_update(no_key=True).order_by("pk").values_list("pk"))  # holds off a retry
    forecasts, taken = [], list[int]()
    for student_id, work in _works(regrade, student_ids).items():
        changes = work.harmless() if regrade.never_lowers else work.proposed
        forecasts.append(work.forecast(regrade, student_id, changes))
        taken += changes
    _replace_results(proposals, taken, regrade.revision.points)
    grades.refresh(regrade.exercise.assignment_id, student_ids, regrade.exercise_id)
    _record(regrade, forecasts)
    return proposals.update(is_settled=True, parts={})


def _unsettled(regrade: Regrade, student_ids: Collection[int]) -> QuerySet[Proposal]:
    return regrade.proposals.filter(student__in=student_ids, is_settled=False)


def _works(regrade: Regrade, student_ids: Collection[int]) -> dict[int, _Work]:
    exercise = regrade.exercise
    extensions = {
        each.student_id: each for each in exercise.assignment.extensions.filter(student__in=student_ids)
    }
    points = regrade.revision.points
    works = {pk: _Work(grades.Work(Terms(exercise.assignment), points)) for pk in student_ids}
    for (student_id, _), work in grades.works(exercise.assignment, student_ids, exercise.pk).items():
        final = work.final and rescaled(work.final, work.points, points)  # it may have been edited again
        works[student_id].work = replace(work, points=points, final=final)
    for student_id, each in works.items():
        each.work.terms = Terms(exercise.assignment, extensions.get(student_id))
    about = ("submission", "submission__received_at", "score", "submission__is_collected")
    proposals = _unsettled(regrade, student_ids).filter(verdict=Verdict.GRADED)
    for student_id, *row in proposals.values_list("student", *about):
        works[student_id].proposed[row[0]] = Attempt(*row)._replace(out_of=points)
    return works


def _replace_results(proposals: QuerySet[Proposal], submission_ids: list[int], points: float) -> None:
    """A student whose grammar does not suit the edit keeps the old questions, which then earn all of `points`."""
    fields = ("submission_id", "revision_id", "score", "parts")
    current = Result.objects.filter(is_current=True)
    old = {
        row["submission_id"]: row
        for row in current.filter(submission__in=submission_ids).values(*fields, "rescaled_to")
    }
    rescaled_to = Case(When(revision__points=points, then=None), default=Value(points))
    chosen = proposals.filter(submission__in=submission_ids).values(*fields, rescaled_to=rescaled_to)
    proposed = {row["submission_id"]: row for row in chosen}
    problems = {pk: _take_problems(row["parts"]) for pk, row in proposed.items()}
    new = {pk: row for pk, row in proposed.items() if row != old.get(pk)}
    current.filter(submission__in=new).update(is_current=False)
    Result.objects.bulk_create(Result(**row) for row in new.values())
    Submission.objects.filter(pk__in=new.keys() - old.keys()).update(
        status=Status.GRADED, problems={}, failure="", leased_until=None
    )
    for pk, stored in Submission.objects.filter(pk__in=new, is_collected=True).values_list("pk", "problems"):
        if stored != problems[pk]:
            Submission.objects.filter(pk=pk).update(problems=problems[pk])


def _take_problems(parts: dict[str, Any]) -> dict[str, Any]:
    """Why parts of a collected draft cannot be read."""
    return {part_id: part.pop("problem") for part_id, part in parts.items() if "problem" in part}


def _record(regrade: Regrade, forecasts: list[Forecast]) -> None:
    exercise = regrade.exercise
    points = regrade.revision.points
    settled = regrade.forecasts.filter(is_settled=True, student__in=[each.student_id for each in forecasts])
    earlier = {each.student_id: each for each in settled}
    for forecast in forecasts:
        before, after = (
            "empty" if score is None else write_points(score, points)
            for score in (forecast.before, forecast.after)
        )
        if before != after:
            text = f"Regraded “{exercise}”. The grade was {before} and is {after}."
            audit.record(exercise.assignment.course_id, regrade.author, text, [forecast.student_id])
        forecast.is_settled = True
        if first := earlier.get(forecast.student_id):  # this is for a straggler
            forecast.before, forecast.rescued = first.before, first.rescued + forecast.rescued
    _store(regrade, forecasts)


def _store(regrade: Regrade, forecasts: list[Forecast]) -> None:
    """The staff's own tries are regraded, but are no part of the class."""
    enrolments = Enrolment.objects.filter(
        course=regrade.exercise.assignment.course_id,
        role=Role.STUDENT,
        user__in=[each.student_id for each in forecasts],
    )
    enrolled = set(enrolments.values_list("user", flat=True))
    Forecast.objects.bulk_create(
        [each for each in forecasts if each.student_id in enrolled],
        update_conflicts=True,
        unique_fields=["regrade", "student"],
        update_fields=["before", "after", "after_if_never_lowered", "rescued", "is_settled"],
    )
