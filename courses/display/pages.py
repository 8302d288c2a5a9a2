"""What all of a student's pages share: the check that they are signed in, and the page's frame."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.models import User
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from courses.rules.access import STAFF, has_role


def signed_in(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """A script's request gets 401, since following a redirect would replace the page and the text in it."""

    @never_cache
    @wraps(view)
    def checked(request: HttpRequest, **kwargs: int) -> HttpResponse:
        if isinstance(request.user, User):
            return view(request, request.user, **kwargs)
        return (
            HttpResponse(status=401) if is_scripted(request) else redirect_to_login(request.get_full_path())
        )

    return checked


def is_scripted(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers


def page(request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponse:
    return render(request, template, context | {"has_dashboard": has_role(request.user, STAFF)})
