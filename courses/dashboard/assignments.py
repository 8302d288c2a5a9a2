from django.contrib.admin import RelatedOnlyFieldListFilter
from django.http import HttpRequest

from courses.dashboard.scoped import ScopedAdmin
from courses.models import Assignment


class AssignmentAdmin(ScopedAdmin):
    course_lookup = "course"
    list_display = ["title", "course", "is_published", "feedback"]
    list_filter = [("course", RelatedOnlyFieldListFilter)]
    fields = ["course", "title", "is_published", "feedback"]

    def get_readonly_fields(self, request: HttpRequest, obj: Assignment | None = None) -> list[str]:
        return ["course"] if obj else []  # moving it would show students' work to another course's staff
