"""Under /api/v1/."""

from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, include, path, re_path, reverse
from django.views.decorators.http import require_safe
from django.views.generic import RedirectView

from courses.api import token_pages
from courses.api.errors import ApiError, with_json_errors
from courses.api.operations import api


def _unknown(request: HttpRequest) -> HttpResponse:
    message = f"There is no such path. None ends in a slash, and {reverse('api:openapi-view')} lists them."
    raise ApiError(404, "not-found", message)


def _guarded(pattern: URLPattern) -> URLPattern:
    name = str(pattern.name)
    view = require_safe(pattern.callback) if name.startswith("openapi") else pattern.callback
    return path(str(pattern.pattern), with_json_errors(view), name=name)


_patterns, _application, _namespace = api.urls
_operations = [_guarded(each) for each in _patterns if isinstance(each, URLPattern)]

urlpatterns = [
    path(
        "", with_json_errors(RedirectView.as_view(pattern_name="api:openapi-view", http_method_names=["get"]))
    ),
    path("", include((_operations, _application), _namespace)),
    # Pages for a browser, which go by the session.
    path("tokens/<int:course_id>/", token_pages.own_tokens, name="api-tokens"),
    path("tokens/<int:course_id>/<int:pk>/revoke/", token_pages.revoke_own_token, name="api-revoke-token"),
    re_path("", with_json_errors(_unknown)),
]
