"""Dynamic registration: an LMS that holds an administrator's invitation registers itself."""

from typing import Any
from urllib.parse import urlsplit

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.templatetags.static import static
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET
from pylti1p3.dynamic_registration import DynamicRegistration

from courses.lti import claims
from courses.lti.addresses import is_local, origins, our_url
from courses.lti.claims import Claims
from courses.lti.framing import allow
from courses.lti.launching.refusal import Refusal, refusal_page
from courses.lti.models import Invitation, Platform
from courses.lti.services.connector import LINE_ITEMS, MEMBERS, RESULTS, SCORES, reading_answers
from courses.lti.services.transport import PlatformError, Transport
from grader.messages import Message

_TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
_PLATFORM = "https://purl.imsglobal.org/spec/lti-platform-configuration"
_CANVAS_PLACEMENTS = ["assignment_selection", "link_selection"]
_INVITE = "An administrator can make an invitation in Parsegrade's dashboard, under LMS invitations."


@never_cache
@require_GET
def register(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = Invitation.objects.filter(secret=claims.exact(secret)).first()
    try:
        response = render(request, "lti/registered.html", {"platform": _register(request, invitation)})
    except Refusal as refusal:
        response = refusal_page(request, refusal)
    response["Cross-Origin-Opener-Policy"] = (
        "unsafe-none"  # it tells the window that opened it when it is done
    )
    return allow(response, "frame-ancestors", invitation.sites if invitation else [])


def _register(request: HttpRequest, invitation: Invitation | None) -> Platform:
    row = Invitation.objects.filter(pk=invitation.pk if invitation else 0, expires_at__gt=timezone.now())
    if invitation is None or not row.filter(is_used=False).exists():
        raise Refusal("invitation", "This invitation is unknown, used or expired.", _INVITE)
    if "openid_configuration" not in request.GET:
        remedy = "Paste it into your LMS's form for dynamic registration."
        raise Refusal("invitation", "This address is for an LMS to open.", remedy, 400)
    if not row.filter(is_used=False).update(is_used=True):
        raise Refusal("invitation", "This invitation has just been used.", _INVITE)
    try:
        with reading_answers():
            platform: Any = _Registration(request, invitation).register()
    except (PlatformError, ValidationError) as error:
        row.update(is_used=False)
        cause = " ".join(error.messages) if isinstance(error, ValidationError) else str(error)
        remedy = "The invitation is still good. Check its issuer and addresses, then try again."
        raise Refusal("registration", f"The LMS was not registered. {cause}", remedy, 400) from None
    assert isinstance(platform, Platform)
    return platform


class _Registration(DynamicRegistration):
    client_name = "Parsegrade"
    description = "Parsing exercises for compiler courses, graded at once."

    def __init__(self, request: HttpRequest, invitation: Invitation) -> None:
        self.request, self.invitation = request, invitation
        self.platform = Platform(
            name=invitation.name, issuer=invitation.issuer, addresses=invitation.addresses
        )

    def get_request_session(self) -> Transport:
        transport = Transport(origins(self.platform.issuer, *self.platform.endpoints))
        if token := self.get_registration_token():  # Canvas wants it for the configuration too
            transport.headers["Authorization"] = f"Bearer {token}"
        return transport

    def get_openid_configuration(self) -> Claims:
        """Checked in full before the platform is told anything."""
        configuration, platform = super().get_openid_configuration(), self.platform
        if (issuer := claims.exact(configuration["issuer"])).rstrip("/") != platform.issuer.rstrip("/"):
            raise PlatformError(
                Message(
                    "lms.other-issuer",
                    "Its issuer is {issuer}, but the invitation is for {invited}.",
                    issuer=issuer,
                    invited=platform.issuer,
                )
            )
        platform.issuer = issuer
        platform.login_url = claims.url(configuration["authorization_endpoint"])
        platform.token_url = claims.url(configuration["token_endpoint"])
        platform.keys_url = claims.url(configuration["jwks_uri"])
        platform.product = claims.text(configuration[_PLATFORM].get("product_family_code"), 40).lower()
        if not platform.is_canvas:  # which names a bare host here, but takes its token URL
            platform.audience = claims.exact(configuration.get("authorization_server"))
        platform.clean_fields(exclude=["client_id"])
        if local := [each for each in platform.endpoints if each not in platform.sites and is_local(each)]:
            raise PlatformError(
                Message(
                    "lms.local-address",
                    "It names {address}, which is on Parsegrade's own machine.",
                    address=local[0],
                )
            )
        return configuration

    def lti_registration_data(self) -> Claims:
        data = super().lti_registration_data()
        if self.platform.is_canvas:
            data[_TOOL]["https://canvas.instructure.com/lti/privacy_level"] = "public"  # or it sends no names
            data[_TOOL]["custom_parameters"] = {claims.ROLES_PARAMETER: "$com.Instructure.membership.roles"}
        return data

    def complete_registration(self, openid_configuration: Claims, openid_registration: Claims) -> Platform:
        platform = self.platform
        platform.client_id = claims.exact(openid_registration["client_id"])
        deployment = openid_registration[_TOOL].get("deployment_id") or openid_registration.get(
            "deployment_id"
        )
        platform.deployments = claims.exact(deployment)
        platform.full_clean()
        platform.save()
        return platform

    def get_openid_configuration_endpoint(self) -> str:
        return self.request.GET["openid_configuration"]

    def get_registration_token(self) -> Any:
        return self.request.GET.get("registration_token")

    def get_initiate_login_uri(self) -> str:
        return our_url(self.request, "lti-login")

    def get_jwks_uri(self) -> str:
        return our_url(self.request, "lti-keys")

    def get_target_link_uri(self) -> str:
        return our_url(self.request, "lti-launch")

    def get_redirect_uris(self) -> list[str]:
        return [self.get_target_link_uri()]

    def get_domain(self) -> str:
        return urlsplit(self.get_target_link_uri()).netloc

    def get_logo_uri(self) -> str:
        return our_url(self.request, "home").rstrip("/") + static("courses/icon.svg")

    def get_scopes(self) -> list[str]:
        return [SCORES, LINE_ITEMS, RESULTS, MEMBERS]

    def get_claims(self) -> list[str]:
        return ["iss", "sub", "name", "given_name", "family_name", "email"]

    def get_messages(self) -> list[Claims]:
        message = {"type": "LtiDeepLinkingRequest", "target_link_uri": self.get_target_link_uri()}
        placements = {"placements": _CANVAS_PLACEMENTS} if self.platform.is_canvas else {}
        return [{**message, "label": self.client_name, **placements}]
