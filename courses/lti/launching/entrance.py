"""OpenID Connect's login, in four steps. Only the last signs anyone in."""

from datetime import timedelta
from urllib.parse import urlencode

from django.conf import settings
from django.contrib import auth
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_GET, require_http_methods

from courses.lti import framing
from courses.lti.addresses import our_url
from courses.lti.claims import exact
from courses.lti.launching.admitting import admit
from courses.lti.launching.refusal import AGAIN, Refusal, refusing
from courses.lti.launching.verifying import verified
from courses.lti.models import Launch, LaunchStage, Platform

LOGIN_LIFE = timedelta(minutes=10)
SESSION_LIFE = timedelta(days=1)  # short, since the LMS may take a role away

_HINTS = ("login_hint", "lti_message_hint")
_PROBE = "parsegrade_first_party"


@csrf_exempt
@require_http_methods(["GET", "POST"])
@refusing
def login(request: HttpRequest) -> HttpResponse:
    """Sets one cookie of each kind, to learn which the browser keeps in this place."""
    asked = request.POST or request.GET
    platform = _platform(asked)
    if not asked.get("login_hint"):
        raise Refusal("login", "The LMS sent no login hint.", AGAIN, 400)
    launch = Launch.objects.create(platform=platform)
    hints = {name: asked[name] for name in (*_HINTS, "new_tab") if asked.get(name)}
    response = redirect(reverse("lti-check", args=[launch.state], query=hints))
    for name in (_PROBE, _cookie(launch)):
        response.set_cookie(name, "1", LOGIN_LIFE, path="/lti/", httponly=True, samesite="Lax")
    framing.partition(response, _cookie(launch))  # the launch is a POST from another site
    return response


@require_GET
@refusing
def check(request: HttpRequest, state: str) -> HttpResponse:
    """Comes before the platform's turn, since Moodle honours a login's hints only once."""
    launch = _launch(state)
    platform = launch.platform
    hints = {name: request.GET[name] for name in _HINTS if name in request.GET}
    if _cookie(launch) not in request.COOKIES:
        if "new_tab" in request.GET:
            remedy = (
                "Allow cookies for this site. An administrator should check that it is served over HTTPS."
            )
            raise Refusal("cookies", "Your browser does not keep Parsegrade's cookies.", remedy)
        again = {"iss": platform.issuer, "client_id": platform.client_id, "new_tab": "1", **hints}
        page = render(request, "lti/new_tab.html", {"url": reverse("lti-login", query=again)})
        return framing.allow(page, "frame-ancestors", platform.sites)
    # Partitioning spoils the ordinary cookie's test once this frame has a session.
    if _PROBE not in request.COOKIES or framing.CROSS_SITE_COOKIE in request.COOKIES:
        Launch.objects.filter(pk=launch.pk, stage=LaunchStage.STARTED).update(is_cross_site=True)
    if "new_tab" in request.GET:
        Launch.objects.filter(pk=launch.pk, stage=LaunchStage.STARTED).update(is_new_tab=True)
    question = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": our_url(request, "lti-launch"),
        "state": launch.state,
        "nonce": launch.nonce,
        **hints,
    }
    return redirect(f"{platform.login_url}{'&' if '?' in platform.login_url else '?'}{urlencode(question)}")


@csrf_exempt
@sensitive_post_parameters()
@refusing
def answer(request: HttpRequest) -> HttpResponse:
    if "error" in request.POST:
        said = f"{request.POST['error']} {request.POST.get('error_description', '')}"
        remedy = (
            f"{AGAIN} If it lasts, an administrator should check the redirect URL that the LMS has for us."
        )
        raise Refusal("platform", "The LMS did not confirm who you are.", remedy, the_LMS_said=said)
    launch = _launch(request.POST.get("state", ""))
    _advance(request, launch, LaunchStage.ANSWERED)
    admit(launch, verified(launch, request.POST.get("id_token", "")))
    return redirect("lti-enter", launch.state)


@require_GET
@refusing
def enter(request: HttpRequest, state: str) -> HttpResponse:
    """A request of our own, so that it carries the session that other tabs are using."""
    launch = _launch(state)
    if launch.user is None:
        raise Refusal("state", "This launch was not completed.", AGAIN)
    _advance(request, launch, LaunchStage.ENTERED)
    if request.user != launch.user:  # signing in again would spoil the forms in other tabs
        auth.login(request, launch.user, backend=settings.AUTHENTICATION_BACKENDS[-1])
    request.session[framing.SESSION_PLATFORM] = launch.platform_id
    request.session.set_expiry(timezone.now() + SESSION_LIFE)
    link = launch.link
    if link and link.assignment_id:
        response = redirect("lti-assignment", link.assignment_id)
    else:
        response = redirect("lti-choose", launch.state)
    response.delete_cookie(_cookie(launch), path="/lti/")
    framing.partition(response, _cookie(launch))
    if launch.is_cross_site:
        framing.mark_cross_site(response)
    return response


def _platform(asked: QueryDict) -> Platform:
    issuer, client_id = exact(asked.get("iss")), asked.get("client_id")
    found = list(Platform.objects.filter(issuer=issuer))
    if client_id:
        found = [each for each in found if each.client_id == client_id]
    elif len(found) > 1:
        found = [each for each in found if asked.get("lti_deployment_id") in each.deployment_ids]
    if len(found) != 1:
        cause = "No platform is registered with this issuer and client ID."
        remedy = "An administrator can add it in Parsegrade's dashboard, under LMS platforms."
        raise Refusal("issuer", cause, remedy, issuer=issuer, client_ID=client_id or "none was sent")
    _check_active(found[0])
    return found[0]


def _launch(state: str) -> Launch:
    recent = Launch.objects.filter(state=exact(state), started_at__gt=timezone.now() - LOGIN_LIFE)
    if (launch := recent.select_related("platform").first()) is None:
        raise Refusal("state", "This launch has no login that began here in the last ten minutes.", AGAIN)
    _check_active(launch.platform)
    return launch


def _check_active(platform: Platform) -> None:
    if not platform.is_active:
        remedy = "An administrator can switch it on in Parsegrade's dashboard, under LMS platforms."
        raise Refusal("inactive", f"“{platform}” is switched off.", remedy)


def _advance(request: HttpRequest, launch: Launch, stage: LaunchStage) -> None:
    """Moves a launch to its next stage: once only, and only in the browser that began the login."""
    unused = Launch.objects.filter(pk=launch.pk, stage=stage - 1)
    if launch.stage < stage and _cookie(launch) not in request.COOKIES:
        remedy = f"{AGAIN} If it lasts, an administrator should check that the LMS has one host name for us."
        raise Refusal("state", "This launch began in another browser, or its cookie was lost.", remedy)
    if not unused.update(stage=stage):
        raise Refusal("nonce", "This launch has been used already.", AGAIN)


def _cookie(launch: Launch) -> str:
    return f"parsegrade_launch_{launch.state}"
