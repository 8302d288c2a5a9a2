"""Deleting a course, an assignment or an exercise. Students' work forbids it; the staff's trials go with it."""

from functools import cached_property
from hashlib import sha256
from typing import Any, ClassVar, NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet, Sum
from django.http import HttpRequest

from courses.dashboard.assignment_points import graded_students, noting_worth
from courses.dashboard.deleting import count_dependents
from courses.dashboard.scoped_admin import ScopedAdmin
from courses.models import Assignment, Draft, Enrolment, Exercise, Extension, Override, Role, Submission
from courses.rules.access import STAFF
from courses.submissions import grades


class Shrinking(NamedTuple):
    assignment: Assignment
    before: float
    after: float
    students: int  # who have a grade in it


class Deletion:
    """What dashboard/delete.html shows. `seen` is the `version` of the page on which the user confirmed."""

    def __init__(self, rows: QuerySet[Any], exercises: QuerySet[Exercise], seen: str) -> None:
        self.rows, self.exercises, self._seen = rows, exercises, seen
        self._submissions = Submission.objects.filter(exercise__in=exercises)
        self._overrides = Override.objects.filter(exercise__in=exercises)

    @cached_property
    def students_with_work(self) -> int:
        """How many students have work here, with those who have left the course."""
        work = (self._submissions, self._overrides)
        submitters, overridden = (each.exclude(_by_staff()).order_by().values("student") for each in work)
        return submitters.union(overridden).count()

    @cached_property
    def triers(self) -> list[User]:
        """The staff whose submissions would go."""
        ids = self._submissions.filter(_by_staff()).values("student")
        return list(User.objects.filter(pk__in=ids).order_by("pk"))

    @cached_property
    def drafters(self) -> list[int]:
        """The ids of the students whose drafts would go."""
        drafts = Draft.objects.filter(revision__exercise__in=self.exercises)
        drafts = drafts.exclude(_by_staff("revision__exercise")).order_by("student")
        return list(drafts.values_list("student", flat=True).distinct())

    @cached_property
    def counts(self) -> dict[str, int]:
        counts = count_dependents(self.rows)
        shown = (Assignment, Exercise, Enrolment, Extension)
        return {str(model._meta.verbose_name_plural): counts[model] for model in shown if model in counts}

    @cached_property
    def assignments(self) -> list[Assignment]:
        """The assignments that stay, and lose an exercise."""
        losing = Assignment.objects.filter(pk__in=self.exercises.values("assignment"))
        return list(losing) if self.rows.model is Exercise else []

    @property
    def shrinking(self) -> list[Shrinking]:
        sums = self.exercises.order_by().values("assignment").annotate(points=Sum("revision__points"))
        lost = dict(sums.values_list("assignment", "points"))
        return [
            Shrinking(each, before := grades.maximum(each), before - lost[each.pk], students)
            for each in self.assignments
            if (students := graded_students(each))
        ]

    @cached_property
    def version(self) -> str:
        stored = [list(rows.order_by("pk").values_list()) for rows in (self.rows, self.exercises)]
        shown = (stored, self.counts, self.drafters, [each.pk for each in self.triers])
        return sha256(repr(shown).encode()).hexdigest()[:32]

    @property
    def is_overtaken(self) -> bool:
        return bool(self._seen) and self._seen != self.version

    def delete_trials(self) -> None:
        self._submissions.filter(_by_staff()).delete()
        self._overrides.filter(_by_staff()).delete()


class DeletesWork(ScopedAdmin):
    exercise_lookup: ClassVar[str]  # from an exercise to the model
    delete_confirmation_template = "dashboard/delete.html"
    delete_selected_confirmation_template = "dashboard/delete.html"

    def response_action(self, request: HttpRequest, queryset: QuerySet[Any]) -> Any:
        """The admin checks and deletes in one transaction only on a single row's page."""
        with transaction.atomic():
            return super().response_action(request, queryset)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        # The action on selected rows has no other check of each row.
        if not all(self.has_delete_permission(request, each) for each in objs):
            return [], {}, {self.opts.verbose_name}, []
        rows = self.model.objects.filter(pk__in=[each.pk for each in objs])
        exercises = Exercise.objects.filter(**{f"{self.exercise_lookup}__in": rows})
        if request.POST.get("post"):  # on PostgreSQL this holds off edits, and new rows that refer to these
            for locked in (rows, exercises):
                list(locked.select_for_update(of=["self"]).order_by("pk").values_list("pk"))
        deletion = Deletion(rows, exercises, request.POST.get("seen_version", ""))
        vars(request)["deletion"] = deletion
        is_refused = deletion.students_with_work or deletion.is_overtaken
        return [], {}, set(), list(objs) if is_refused else []

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        self.delete_queryset(request, self.model.objects.filter(pk=obj.pk))

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        deletion: Deletion = vars(request)["deletion"]
        with noting_worth(request, deletion.assignments):
            deletion.delete_trials()
            deletion.rows.delete()


def _by_staff(to_exercise: str = "exercise") -> Q:
    """An administrator is staff of every course in which they are not a student."""
    course = OuterRef(f"{to_exercise}__assignment__course")
    enrolled = Enrolment.objects.filter(user=OuterRef("student"), course=course)
    is_administrator = Q(student__is_superuser=True) & ~Exists(enrolled.filter(role=Role.STUDENT))
    return is_administrator | Exists(enrolled.filter(role__in=STAFF))
