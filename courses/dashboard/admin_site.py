"""The dashboard's entrance, menu and front page."""

from collections import Counter
from functools import wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.response import TemplateResponse
from django.urls import path, reverse
from unfold.sites import UnfoldAdminSite

from courses.dashboard.malformed_requests import refusing_malformed
from courses.dashboard.overview.attention import needing_attention
from courses.dashboard.pages import page_of
from courses.dashboard.theme_policy import allowing_theme, themed
from courses.dashboard.urls import course_urls
from courses.models import Course, Enrolment, Exercise, Role
from courses.rules.access import STAFF, courses_of, has_role


class Dashboard(UnfoldAdminSite):
    index_template = "dashboard/index.html"
    index_title = "Your courses"

    def has_permission(self, request: HttpRequest) -> bool:
        return has_role(request.user, STAFF)

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        return themed(request, super().each_context(request))

    def admin_view(self, view: Any, cacheable: bool = False) -> Any:
        @wraps(view)
        def on_this_site(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
            vars(request)["admin_site"] = self  # for `render_page`
            return view(request, *args, **kwargs)

        return allowing_theme(super().admin_view(refusing_malformed(on_this_site), cacheable))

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
        page = page_of(request, courses_of(request.user, STAFF))
        courses = list(page)
        students = _counts(Enrolment.objects.filter(role=Role.STUDENT), "course", courses)
        exercises = _counts(Exercise.objects.all(), "assignment__course", courses)
        attention = needing_attention(courses)
        context = {
            "page": page,
            "courses": [
                (each, students[each.pk], exercises[each.pk], attention[each.pk]) for each in courses
            ],
            "can_add_course": self.get_model_admin(Course).has_add_permission(request),
        }
        return super().index(request, context | (extra_context or {}))


def _counts(rows: QuerySet[Any], to_course: str, courses: list[Course]) -> Counter[int]:
    own = rows.filter(**{f"{to_course}__in": courses}).order_by()
    return Counter(dict(own.values_list(to_course).annotate(Count("pk"))))


def navigation(request: HttpRequest) -> list[dict[str, Any]]:
    for_administrators = [
        ("Accounts", "key", "auth_user_changelist"),
        ("LMS platforms", "hub", "lti_platform_changelist"),
    ]
    pages = [
        ("Your courses", "home", "index"),
        ("Submissions", "inbox", "courses_submission_changelist"),
        ("Exercises", "table", "courses_exercise_changelist"),
        ("Course settings", "settings", "courses_course_changelist"),
        *(for_administrators if request.user.is_superuser else ()),
        ("Password", "lock", "password_change"),
    ]
    items = [{"title": title, "icon": icon, "link": reverse(f"admin:{page}")} for title, icon, page in pages]
    student_view = {"title": "Student view", "icon": "visibility", "link": reverse("home"), "active": False}
    return [{"items": [*items, student_view]}]
