"""The page on which anyone in a course keeps their own tokens, and what the dashboard's tab shares with it."""

from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_http_methods, require_POST

from courses.api import tokens
from courses.api.models import Token
from courses.display.pages import page, signed_in
from courses.models import Course
from courses.rules.access import courses_of
from courses.rules.sent_forms import mark_done

MAX_TOKENS = 10  # for each person and course, since each token has its own rate limit

_MADE_ALREADY = (
    "That token was made already. It is shown only once: if you missed it, revoke it and make another."
)
_LIFETIMES = [("7", "In 7 days"), ("30", "In 30 days"), ("180", "In 180 days"), ("never", "Never")]


class TokenForm(forms.Form):
    name = forms.CharField(label="What is it for?", max_length=80)
    role = forms.ChoiceField()
    lifetime = forms.ChoiceField(label="Expires", choices=_LIFETIMES, initial="180")

    def __init__(self, owner: User, course: Course, data: Any = None) -> None:
        super().__init__(data, label_suffix="")
        self.own = course.api_tokens.filter(owner=owner)
        self.roles = tokens.roles_within(owner, course)
        self.fields["role"] = forms.ChoiceField(choices=[(role.value, role.label) for role in self.roles])
        if len(self.roles) == 1:
            del self.fields["role"]

    def clean(self) -> None:
        if tokens.usable(self.own).count() >= MAX_TOKENS:
            raise forms.ValidationError(f"You have {MAX_TOKENS} tokens for this course. Revoke one first.")

    @property
    def expires_at(self) -> datetime | None:
        days = self.cleaned_data["lifetime"]
        return timezone.now() + timedelta(days=int(days)) if days.isdigit() else None


def making_context(request: HttpRequest, owner: User, course: Course) -> dict[str, Any]:
    """The secret goes into this one response. A redirect would have to store it."""
    form = TokenForm(owner, course, request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return {"form": form}
    role = form.cleaned_data.get("role", form.roles[0])
    mark_done(request, _MADE_ALREADY)
    return {
        "form": TokenForm(owner, course),
        "secret": tokens.issue(owner, course, role, form.cleaned_data["name"], form.expires_at),
        "first_url": request.build_absolute_uri(reverse("api:list_courses")),
    }


def unrevoked(course: Course) -> QuerySet[Token]:
    return course.api_tokens.filter(revoked_at=None).select_related("owner").order_by("-pk")


def revoke_from(request: HttpRequest, actor: User, allowed: QuerySet[Token], pk: int) -> None:
    token = get_object_or_404(allowed, pk=pk)
    tokens.revoke(token, actor)
    messages.success(request, f"The token “{token.name}” is revoked.")


@require_http_methods(["GET", "HEAD", "POST"])
@signed_in
def own_tokens(request: HttpRequest, user: User, course_id: int) -> HttpResponse:
    course = get_object_or_404(courses_of(user), pk=course_id)
    context = {"course": course, "tokens": unrevoked(course).filter(owner=user)}
    return page(request, "api/own_tokens.html", context | making_context(request, user, course))


@require_POST
@signed_in
def revoke_own_token(request: HttpRequest, user: User, course_id: int, pk: int) -> HttpResponse:
    course = get_object_or_404(courses_of(user), pk=course_id)
    revoke_from(request, user, course.api_tokens.filter(owner=user), pk)
    return redirect("api-tokens", course.pk)
