"""The error page. After a form without scripts it keeps the student's text, which going back would lose."""

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers
from django.views import defaults

from courses.student.pages import is_scripted

_ANSWER_FORMS = ("submit", "check-drill")


def server_error(request: HttpRequest) -> HttpResponse:
    """It uses no database. The CSRF token is the one that came, so a forged request gains nothing."""
    is_answer = request.resolver_match and request.resolver_match.view_name in _ANSWER_FORMS
    if not is_answer or request.method != "POST" or is_scripted(request):
        return defaults.server_error(request)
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
    response = HttpResponse(render_to_string("student/unsaved.html", context), status=500)
    add_never_cache_headers(response)
    return response
