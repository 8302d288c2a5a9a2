"""The dashboard's entrance, menu and front page."""

from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.response import TemplateResponse
from django.urls import path, reverse
from unfold.sites import UnfoldAdminSite

from courses.access import STAFF, courses_of, has_role
from courses.dashboard.urls import course_urls
from courses.models import Exercise, Status


class Dashboard(UnfoldAdminSite):
    index_template = "dashboard/index.html"
    index_title = "Your courses"

    def has_permission(self, request: HttpRequest) -> bool:
        return has_role(request.user, STAFF)

    def get_urls(self) -> list[Any]:
        pages = [
            path(
                f"course/<int:course_id>/{each.pattern}",
                self.admin_view(each.callback),
                each.default_args,
                each.name,
            )
            for each in course_urls
        ]
        return [*pages, *super().get_urls()]

    def login(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        """There is one sign-in page, for everyone."""
        if not request.user.is_authenticated:
            return redirect_to_login(request.GET.get("next") or reverse("admin:index"))
        if not self.has_permission(request):
            return render(request, "403.html", status=403)
        return redirect("admin:index")

    def index(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> TemplateResponse:
        courses = courses_of(request.user, STAFF)
        exercises = (
            Exercise.objects.filter(assignment__course__in=courses)
            .select_related("assignment", "revision__reference")
            .defer("revision__reference__parts")
            .annotate(
                students=Count("submissions__student", distinct=True),
                received=Count("submissions"),
                failed=Count("submissions", filter=Q(submissions__status=Status.FAILED)),
            )
            .order_by("assignment", "position", "pk")
        )
        by_course = [
            (course, [exercise for exercise in exercises if exercise.assignment.course_id == course.pk])
            for course in courses
        ]
        return super().index(request, {"courses": by_course, **(extra_context or {})})


def navigation(request: HttpRequest) -> list[dict[str, Any]]:
    pages = [
        ("Overview", "home", "index"),
        ("Submissions", "inbox", "courses_submission_changelist"),
        ("Exercises", "table", "courses_exercise_changelist"),
        ("Assignments", "assignment", "courses_assignment_changelist"),
        ("Enrolments", "group", "courses_enrolment_changelist"),
        ("Courses", "school", "courses_course_changelist"),
        *[("Accounts", "key", "auth_user_changelist")] * request.user.is_superuser,
        ("Password", "lock", "password_change"),
    ]
    items = [{"title": title, "icon": icon, "link": reverse(f"admin:{page}")} for title, icon, page in pages]
    return [
        {
            "items": [
                *items,
                {"title": "Student view", "icon": "visibility", "link": reverse("home"), "active": False},
            ]
        }
    ]
