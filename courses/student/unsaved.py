"""Pages for an answer that came without scripts and was not taken. They hold its text, which going back would lose."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers
from django.views import defaults

from courses.display.pages import is_scripted

_ANSWER_FORMS = ("submit", "check-drill")


def server_error(request: HttpRequest) -> HttpResponse:
    is_answer = request.resolver_match and request.resolver_match.view_name in _ANSWER_FORMS
    if not is_answer or request.method != "POST" or is_scripted(request):
        return defaults.server_error(request)
    return _holding_page(request, 500, {})


def ask_before_overwriting(request: HttpRequest) -> HttpResponse:
    return _holding_page(request, 409, {"other_version": request.path.removesuffix("submit/")})


def _holding_page(request: HttpRequest, status: int, about: dict[str, Any]) -> HttpResponse:
    """A page that holds the unsaved answer.

    It uses no database. The CSRF token is the one that came, so a forged request gains nothing.
    """
    fields = [(name, value) for name, values in request.POST.lists() for value in values]
    parts: dict[str, list[str]] = {}
    for name, value in fields:
        if name.startswith("part") and value.strip():
            parts.setdefault(name.partition(".")[0], []).append(value)
    context = {
        "action": request.path,
        "fields": fields,
        "texts": ["  ".join(each) for each in parts.values()],
    }
    response = HttpResponse(render_to_string("student/unsaved.html", context | about), status=status)
    add_never_cache_headers(response)
    return response
