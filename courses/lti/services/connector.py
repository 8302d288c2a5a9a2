"""pylti1p3's connection to one platform, with tokens that are its own and can be replaced."""

import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from hashlib import sha256
from typing import Any

from django.utils import timezone
from pylti1p3.exception import LtiException
from pylti1p3.registration import Registration
from pylti1p3.service_connector import ServiceConnector, TServiceConnectorResponse
from requests.utils import parse_header_links

from courses.lti.keys import signing_key
from courses.lti.models import AccessToken, Platform
from courses.lti.services.transport import PlatformError, Rejected, Transport, Unavailable
from grader.messages import Message

SCORES = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
LINE_ITEMS = "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem.readonly"
RESULTS = "https://purl.imsglobal.org/spec/lti-ags/scope/result.readonly"
MEMBERS = "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly"

_MAX_PAGES = 1000
_EARLY_SECONDS = 30


class NotLetIn(Unavailable):
    """The platform has refused us an access token."""

    def __init__(self, answer: Message) -> None:
        super().__init__(
            Message(
                "lms.not-let-in",
                "The LMS does not let Parsegrade in. {answer} An administrator should check the client ID, "
                "the services allowed, and that the LMS can fetch our public keyset.",
                answer=answer,
            )
        )
        self.answer = answer


def lifetime() -> dict[str, int]:
    """The claims that date what we sign.

    Moodle takes nothing from its own future, and Canvas nothing over five minutes old.
    """
    now = int(time.time())
    return {"iat": now - 120, "exp": now + 300}


def registration_of(platform: Platform) -> Registration:
    key = signing_key()
    return (
        Registration()
        .set_issuer(platform.issuer)
        .set_client_id(platform.client_id)
        .set_auth_token_url(platform.token_url)
        .set_auth_audience(platform.audience)
        .set_tool_private_key(key.private_pem)
        .set_tool_public_key(key.public_pem)
    )


@contextmanager
def reading_answers() -> Iterator[None]:
    """The library takes the shape of an answer for granted."""
    try:
        yield
    except (LtiException, ValueError, TypeError, KeyError, AttributeError, AssertionError) as error:
        raise PlatformError(
            Message("lms.unintelligible", "The LMS's answer cannot be understood.")
        ) from error


class Connector(ServiceConnector):
    """A connection to one platform. Its calls fail only with PlatformError."""

    def __init__(self, platform: Platform) -> None:
        super().__init__(registration_of(platform), Transport(platform.endpoints))
        self.platform = platform
        self._fetched: set[str] = set()  # the scope keys whose tokens are known to be new

    def close(self) -> None:
        self._requests_session.close()

    def get_access_token(self, scopes: Sequence[str]) -> str:
        try:
            with reading_answers():
                return super().get_access_token(scopes)
        except Rejected as error:
            raise NotLetIn(error.answer) from error

    def encode_jwt(self, message: dict[str, str | int], private_key: str, headers: dict[str, str]) -> str:
        return super().encode_jwt({**message, **lifetime()}, private_key, headers)

    def make_service_request(
        self, scopes: Sequence[str], url: str, **options: Any
    ) -> TServiceConnectorResponse:
        options["case_insensitive_headers"] = True
        with reading_answers():
            try:
                answer = super().make_service_request(scopes, url, **options)
            except Rejected as error:
                key = self._scope_key(scopes)
                # Open edX answers a stale token with 403. Others mean it, so that is worth one new token.
                if not (error.status == 401 or (error.status == 403 and key not in self._fetched)):
                    raise
                self.platform.tokens.filter(scopes=key).delete()
                answer = super().make_service_request(scopes, url, **options)
        # The library misses a relation that is unquoted, or not the first parameter.
        links = parse_header_links(answer["headers"].get("Link", ""))
        following = (each["url"] for each in links if "next" in each.get("rel", "").lower().split())
        answer["next_page_url"] = next(following, None)
        return answer

    def pages(self, scope: str, url: str, media_type: str) -> Iterator[Any]:
        seen: set[str] = set()
        for page in self.get_paginated_data([scope], url, accept=media_type):
            yield page["body"]
            if (following := page["next_page_url"] or "") in seen or len(seen) > _MAX_PAGES:
                raise PlatformError(Message("lms.endless-list", "The LMS's list has no last page."))
            seen.add(following)

    def _scope_key(self, scopes: Iterable[str]) -> str:
        return sha256(" ".join(sorted(scopes)).encode()).hexdigest()

    def _get_cached_access_token(self, scope_key: str) -> str | None:
        fresh = self.platform.tokens.filter(scopes=scope_key, expires_at__gt=timezone.now())
        return fresh.values_list("value", flat=True).first()

    def _cache_access_token(self, scope_key: str, access_token: str, expires_in: float) -> None:
        self._fetched.add(scope_key)
        life = timedelta(seconds=min(int(expires_in or 3600), 86400) - _EARLY_SECONDS)
        token = {"value": access_token, "expires_at": timezone.now() + life}
        AccessToken.objects.update_or_create(token, platform=self.platform, scopes=scope_key)
