"""A course's API tokens."""

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.views.decorators.http import require_http_methods, require_POST

from courses.api.token_pages import making_context, revoke_from, unrevoked
from courses.dashboard.pages import course_page, page_of, render_page
from courses.models import Course
from courses.rules.access import INSTRUCTORS


@require_http_methods(["GET", "HEAD", "POST"])
@course_page(INSTRUCTORS)
def course_tokens(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    context = making_context(request, user, course) | {"page": page_of(request, unrevoked(course))}
    return render_page(request, course, "API", "api/course_tokens.html", context)


@require_POST
@course_page(INSTRUCTORS)
def revoke_token(request: HttpRequest, user: User, course: Course, pk: int) -> HttpResponse:
    revoke_from(request, user, course.api_tokens.all(), pk)
    return redirect("admin:course_tokens", course.pk)


urls = [
    path("tokens/", course_tokens, name="course_tokens"),
    path("tokens/<int:pk>/revoke/", revoke_token, name="course_revoke_token"),
]
