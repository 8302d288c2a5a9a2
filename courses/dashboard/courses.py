from typing import Any

from django.http import HttpRequest

from courses.dashboard.scoped import ScopedAdmin
from courses.models import Role


class CourseAdmin(ScopedAdmin):
    course_lookup = "pk"
    list_display = ["title", "convention", "has_practice"]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if not change:
            obj.enrolments.create(user=request.user, role=Role.INSTRUCTOR)
