"""The admin's pages for a course's settings."""

from typing import Any

from django.contrib import messages
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from courses.dashboard.deleting_work import DeletesWork
from courses.models import Course, Exercise, Role

_NO_TIMES = {"opens_at": None, "due_at": None, "closes_at": None}


class CourseAdmin(DeletesWork):
    course_lookup = "pk"
    exercise_lookup = "assignment__course"
    list_display = ["title", "convention", "time_zone", "has_practice"]
    fields = ["title", "convention", "time_zone", "has_practice", "switches"]
    change_form_outer_before_template = "people/course_form.html"  # type: ignore[assignment]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if not change:
            obj.enrolments.create(user=request.user, role=Role.INSTRUCTOR)
            return
        if {"convention", "switches"} & set(form.changed_data) and (titles := _answered_and_outdated(obj)):
            messages.warning(
                request,
                f"Students have answered earlier versions of {titles}. Their scores stay until you regrade, "
                "and a table with other columns must be filled in again. To avoid that, change the convention back.",
            )
        if "time_zone" in form.changed_data and obj.assignments.exclude(**_NO_TIMES).exists():
            messages.warning(
                request,
                f"Deadlines stay at the same moments, so they show other clock times in {obj.time_zone}. "
                "Check them under Assignments.",
            )

    def response_add(
        self, request: HttpRequest, obj: Course, post_url_continue: str | None = None
    ) -> HttpResponse:
        if request.POST.keys() & {"_addanother", "_continue", "_popup"}:
            return super().response_add(request, obj, post_url_continue)
        messages.success(
            request, f"{obj} is ready. Bring in its people here, and write its work under Assignments."
        )
        return redirect("admin:course_people", obj.pk)


def _answered_and_outdated(course: Course) -> str:
    exercises = Exercise.objects.filter(
        assignment__course=course, submissions__revision__number__lt=F("revision__number")
    )
    return ", ".join(f"“{exercise}”" for exercise in exercises.distinct())
