from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from courses.dashboard.scoped import ScopedAdmin
from courses.models import Course, Role


class CourseAdmin(ScopedAdmin):
    course_lookup = "pk"
    list_display = ["title", "convention", "time_zone", "has_practice"]
    fields = ["title", "convention", "time_zone", "has_practice", "switches"]
    change_form_outer_before_template = "people/course_form.html"  # type: ignore[assignment]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if not change:
            obj.enrolments.create(user=request.user, role=Role.INSTRUCTOR)

    def response_add(
        self, request: HttpRequest, obj: Course, post_url_continue: str | None = None
    ) -> HttpResponse:
        if request.POST.keys() & {"_addanother", "_continue", "_popup"}:
            return super().response_add(request, obj, post_url_continue)
        messages.success(
            request, f"{obj} is ready. Bring in its people here, and write its work under Assignments."
        )
        return redirect("admin:course_people", obj.pk)
