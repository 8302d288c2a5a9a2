"""Where a launch ends: on its assignment."""

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_safe

from courses.display.course_list import overview
from courses.display.pages import page, signed_in
from courses.models import Assignment
from courses.rules.access import courses_of


@require_safe
@signed_in
def assignment(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    wanted = get_object_or_404(Assignment, pk=pk, course__in=courses_of(user))
    rows = [row for _, rows in overview(user) for row in rows if row.assignment == wanted]
    if not rows:
        return not_ready(request)
    if len(rows[0].exercises) == 1 and wanted.is_published:
        return redirect(rows[0].exercises[0].exercise)
    return page(request, "student/home.html", {"courses": [(wanted.course, rows)]})


def not_ready(request: HttpRequest, **reasons: bool) -> HttpResponse:
    return page(request, "lti/not_ready.html", reasons)
