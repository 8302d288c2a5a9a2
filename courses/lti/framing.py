"""Life inside an LMS's frame: who may frame a page, and cookies that outlive the blocking of third parties."""

from collections.abc import Callable, Iterable
from http.cookies import Morsel

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from courses.lti.models import Platform

SESSION_PLATFORM = "lms_platform"
CROSS_SITE_COOKIE = "parsegrade_framed"  # exists only in an LMS's own jar of partitioned cookies

_POLICY = "Content-Security-Policy"
_YEAR = 365 * 24 * 3600


class _PartitionedMorsel(Morsel[str]):
    """Python knows the attribute only from 3.14 on."""

    def OutputString(self, attrs: object = None) -> str:
        return f"{super().OutputString()}; Partitioned"


def partition(response: HttpResponse, name: str) -> None:
    plain, cookie = response.cookies[name], _PartitionedMorsel()
    cookie.set(plain.key, plain.value, plain.coded_value)
    cookie.update({**plain, "samesite": "None", "secure": "true"})
    response.cookies[name] = cookie


def mark_cross_site(response: HttpResponse) -> None:
    response.set_cookie(CROSS_SITE_COOKIE, "1", max_age=_YEAR, httponly=True)


def allow(response: HttpResponse, directive: str, sites: Iterable[str]) -> HttpResponse:
    """Opens frame-ancestors or form-action to these sites, once the rest of the policy has been written."""
    vars(response).setdefault("lms_policy", {})[directive] = list(sites)
    return response


def registered_sites(**which: object) -> list[str]:
    platforms = Platform.objects.filter(is_active=True, **which).only("issuer", "addresses")
    return sorted({site for platform in platforms for site in platform.sites})


class FramingMiddleware:
    """Comes before all middleware that sets a cookie or a content security policy, to have the last word."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        if response.cookies and CROSS_SITE_COOKIE in (request.COOKIES.keys() | response.cookies.keys()):
            mark_cross_site(response)
            for name in list(response.cookies):
                partition(response, name)
        allowed = getattr(response, "lms_policy", {})
        if ancestors := allowed.get("frame-ancestors") or _sites_of_session(request, response):
            del response["X-Frame-Options"]
            _amend_policy(response, allowed | {"frame-ancestors": ancestors})
        return response

    def process_view(self, request: HttpRequest, *view: object) -> HttpResponse | None:
        """Closes the local ways in: no one types a password into a frame, and only its LMS enrols an account."""
        name = request.resolver_match.view_name if request.resolver_match else None
        if name == "join" and SESSION_PLATFORM in request.session:
            return render(request, "lti/no_joining.html", status=403)
        if name == "sign-in" and _is_framed(request):
            return allow(render(request, "lti/signed_out.html"), "frame-ancestors", registered_sites())
        return None


def _is_framed(request: HttpRequest) -> bool:
    return request.headers.get("Sec-Fetch-Dest") in ("iframe", "frame")


def _sites_of_session(request: HttpRequest, response: HttpResponse) -> list[str]:
    """A local account's pages are never framed."""
    is_page = response.get("Content-Type", "").startswith("text/html") and "HX-Request" not in request.headers
    if not is_page or response.status_code >= 500 or not hasattr(request, "session"):
        return []
    platform_id = request.session.get(SESSION_PLATFORM)
    return registered_sites(pk=platform_id) if platform_id else []


def _amend_policy(response: HttpResponse, allowed: dict[str, list[str]]) -> None:
    directives = [each.split() for each in response.get(_POLICY, "").split(";") if each.strip()]
    policy = {name: sources for name, *sources in directives} | allowed
    response[_POLICY] = "; ".join(" ".join([name, *sources]) for name, sources in policy.items())
