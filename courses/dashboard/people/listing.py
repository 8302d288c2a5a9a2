"""The People tab, and its join code."""

from urllib.parse import urlencode

from django.contrib import messages
from django.contrib.auth.models import User
from django.db.models import Exists, F, FilteredRelation, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce, Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from courses.accounts.codes import set_join_code
from courses.accounts.manageable_accounts import UNCLAIMED
from courses.accounts.personal_data import people_known_to
from courses.dashboard.pages import course_page, mentions, page_of, render_page
from courses.models import Course, Role
from courses.rules.access import INSTRUCTORS

_SEARCHED = ("username", "first_name", "last_name", "email", "student_number", "section")
_FILTERS = {
    "": ("Everyone", Q()),
    "students": ("Students", Q(role=Role.STUDENT)),
    "staff": ("Staff", ~Q(role=Role.STUDENT)),
    "unclaimed": ("No password yet", UNCLAIMED),
    "removed": ("Removed", Q(role=None)),
}


@require_safe
@course_page()
def people(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    shown = request.GET.get("show", "") if request.GET.get("show") in _FILTERS else ""
    query = request.GET.get("q", "").replace("\0", "")[:200]
    enrolled = User.objects.filter(pk__in=course.enrolments.values("user"))
    rows = _with_enrolments(people_known_to(course) if shown == "removed" else enrolled, course)
    for word in query.replace(",", " ").split()[:8]:
        rows = rows.filter(mentions(word, _SEARCHED))
    context = {
        "page": page_of(request, rows.filter(_FILTERS[shown][1])),
        "query": query,
        "shown": shown,
        "filters": [(key, title) for key, (title, _) in _FILTERS.items()],
        "students": course.enrolments.filter(role=Role.STUDENT).count(),
        "unclaimed": enrolled.filter(UNCLAIMED).count(),
        "join_page": request.build_absolute_uri(reverse("join")),
        "join_query": urlencode({"code": course.join_code or ""}),
    }
    return render_page(request, course, "People", "people/list.html", context)


def _with_enrolments(accounts: QuerySet[User], course: Course) -> QuerySet[User]:
    return (
        accounts.alias(
            here=FilteredRelation("enrolments", condition=Q(enrolments__course=course.pk)),
            before=FilteredRelation("former_enrolments", condition=Q(former_enrolments__course=course.pk)),
        )
        .annotate(
            role=F("here__role"),
            student_number=Coalesce("here__student_number", "before__student_number"),
            section=Coalesce("here__section", "before__section"),
            is_unclaimed=Exists(User.objects.filter(UNCLAIMED, pk=OuterRef("pk"))),
        )
        .order_by("role", Lower("last_name"), Lower("first_name"), "username")
    )


@require_POST
@course_page(INSTRUCTORS)
def join_code(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    if course.join_code:
        messages.success(
            request, "The old code no longer works. Those who joined with it stay in the course."
        )
    set_join_code(user, course, is_on="off" not in request.POST)
    return redirect("admin:course_people", course.pk)
