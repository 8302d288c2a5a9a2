"""One student's grades, attempts, extensions and overrides."""

from collections import defaultdict
from datetime import datetime
from itertools import groupby
from typing import Any, NamedTuple

from django.contrib import messages
from django.contrib.auth.models import User
from django.db.models import OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from courses import adjustments
from courses.accounts.personal_data import people_known_to
from courses.dashboard.ids import read_id
from courses.dashboard.pages import course_page, render_page
from courses.dashboard.review.forms import FinalScoreForm
from courses.models import Course, Exercise, Extension, Grade, Override, Result, Submission
from courses.policy import Terms

ATTEMPTS_SHOWN = 5  # of each exercise, the latest


class Sent(NamedTuple):
    pk: int
    received_at: datetime
    status: str
    score: float | None


class Row(NamedTuple):
    exercise: Exercise
    grade: Grade | None
    sent: list[Sent]

    @property
    def latest(self) -> list[Sent]:
        """And the one that counts."""
        counted = self.grade and self.grade.submission_id
        earlier, latest = self.sent[:-ATTEMPTS_SHOWN], self.sent[-ATTEMPTS_SHOWN:]
        return [each for each in earlier if each.pk == counted] + latest


class Group(NamedTuple):
    terms: Terms
    rows: list[Row]

    @property
    def points(self) -> float:
        return sum(row.exercise.current.points for row in self.rows)

    @property
    def earned(self) -> float:
        return sum(row.grade.score * row.exercise.current.points for row in self.rows if row.grade)


def raw_score() -> Coalesce:
    """`Submission.raw_score`, for a query."""
    current = Result.objects.filter(submission=OuterRef("pk"), is_current=True)
    return Coalesce("override__score", Subquery(current.values("score")))


@course_page()
def student_page(request: HttpRequest, user: User, course: Course, pk: int) -> HttpResponse:
    student = get_object_or_404(people_known_to(course), pk=pk)  # work stays when someone leaves
    enrolment = course.enrolments.filter(user=student).first()
    submissions = Submission.objects.filter(student=student, exercise__assignment__course=course)
    overrides = Override.objects.filter(student=student, exercise__assignment__course=course)
    exercises = (
        Exercise.objects.filter(assignment__course=course)
        .select_related("assignment", "revision")
        .defer("revision__definition")
        .order_by("assignment", "position", "pk")
    )
    if "withdraw" in request.POST:
        if override := overrides.filter(pk=read_id(request.POST["withdraw"])).first():
            adjustments.withdraw_override(user, override)
        messages.success(request, "The override is withdrawn.")
        return redirect(request.path)
    data = request.POST if request.method == "POST" else None
    form = FinalScoreForm(exercises, data, initial={"exercise": read_id(request.GET.get("exercise"))})
    if form.is_valid():
        exercise, score, comment = (form.cleaned_data[key] for key in ("exercise", "score", "comment"))
        adjustments.override(user, student, exercise, score, comment)
        messages.success(request, f"The final score of “{exercise}” is set.")
        return redirect(request.path)
    context: dict[str, Any] = {
        "student": student,
        "enrolment": enrolment,
        "groups": _groups(student, exercises, submissions),
        "overrides": overrides.select_related("exercise__revision", "author").order_by("-made_at"),
        "form": form,
    }
    return render_page(request, course, "People", "dashboard/review/student.html", context)


def _groups(student: User, exercises: QuerySet[Exercise], submissions: QuerySet[Submission]) -> list[Group]:
    grades = {each.exercise_id: each for each in Grade.objects.filter(student=student)}
    extensions = {each.assignment_id: each for each in Extension.objects.filter(student=student)}
    sent = defaultdict(list)
    scored = submissions.annotate(score=raw_score()).reverse()
    for row in scored.values_list("exercise", "pk", "received_at", "status", "score"):
        sent[row[0]].append(Sent(*row[1:]))
    return [
        Group(
            Terms(assignment, extensions.get(assignment.pk)),
            [Row(exercise, grades.get(exercise.pk), sent[exercise.pk]) for exercise in members],
        )
        for assignment, members in groupby(exercises, key=lambda exercise: exercise.assignment)
    ]
