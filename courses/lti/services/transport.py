"""HTTP that goes only where it may, and never waits for long."""

import time
from collections.abc import Collection
from contextlib import suppress
from email.utils import parsedate_to_datetime
from typing import Any

import requests
from urllib3.exceptions import HTTPError

from courses.lti.addresses import origin
from courses.lti.claims import text
from grader.messages import Message, sentences

TIMEOUT_SECONDS = 10.0
MAX_BYTES = 20_000_000
_LONGEST_WAIT = 3600


class PlatformError(Exception):
    """A call that failed. The reason is for an instructor."""

    def __init__(self, reason: Message) -> None:
        super().__init__(reason)
        self.reason = reason


class Unavailable(PlatformError):
    """No call to this platform is likely to work just now."""

    def __init__(self, reason: Message, seconds: float = 0) -> None:
        super().__init__(reason)
        self.seconds = seconds  # that the platform asks us to wait


class Unregistered(PlatformError):
    pass


class Rejected(PlatformError):
    def __init__(self, response: requests.Response) -> None:
        self.status = response.status_code
        self.words = _words(response)
        self.is_json = isinstance(_json(response), dict)  # so the service itself answered, and did not crash
        self.answer = (
            Message(
                "lms.answer",
                "It answered {status}: {words}.",
                status=self.status,
                words=self.words.rstrip("."),
            )
            if self.words
            else Message("lms.status", "It answered {status}.", status=self.status)
        )
        super().__init__(sentences(Message("lms.refused", "The LMS refused the request."), self.answer))


class Transport(requests.Session):
    """Returns only successes. It follows no redirect, which could lead anywhere."""

    def __init__(self, origins: Collection[str]) -> None:
        super().__init__()
        self.origins = origins
        self.headers["User-Agent"] = "Parsegrade"  # Canvas turns away requests without one

    def request(self, method: str | bytes, url: str | bytes, *args: Any, **options: Any) -> requests.Response:
        if (place := origin(str(url))) not in self.origins:
            raise Unregistered(
                Message(
                    "lms.unregistered",
                    "The LMS gave an address at {place}, which is not among its registered "
                    "HTTPS addresses. An administrator can add it to the platform.",
                    place=place or text(url, 80),
                )
            )
        deadline = time.monotonic() + TIMEOUT_SECONDS
        options |= {"timeout": TIMEOUT_SECONDS, "allow_redirects": False, "stream": True}
        try:
            with super().request(method, url, *args, **options) as response:
                response._content = _body(response, deadline)
        except requests.exceptions.SSLError as error:
            raise Unavailable(
                Message(
                    "lms.untrusted",
                    "The certificate of {place} cannot be trusted. If a private authority issued it, "
                    "an administrator can name that in REQUESTS_CA_BUNDLE.",
                    place=str(place),
                )
            ) from error
        except requests.Timeout as error:
            raise Unavailable(Message("lms.timeout", "The LMS did not answer in time.")) from error
        except (requests.RequestException, HTTPError, ValueError) as error:
            raise Unavailable(Message("lms.unreachable", "The LMS cannot be reached.")) from error
        except OSError as error:  # the only one that requests does not wrap
            raise Unavailable(
                Message("lms.no-ca-bundle", "The file that REQUESTS_CA_BUNDLE names cannot be found.")
            ) from error
        _check(response)
        return response


def _body(response: requests.Response, deadline: float) -> bytes:
    """A timeout applies to each read, so it alone would let an answer trickle in for ever."""
    body = bytearray()
    while chunk := response.raw.read1(65536, decode_content=True):
        body += chunk
        if time.monotonic() > deadline:
            raise requests.Timeout
        if len(body) > MAX_BYTES:
            raise PlatformError(Message("lms.too-large", "The LMS's answer is too large."))
    return bytes(body)


def _check(response: requests.Response) -> None:
    status = response.status_code
    if status == 429 or (status == 403 and "rate limit" in response.text.lower()):  # Canvas uses both
        raise Unavailable(Message("lms.slow-down", "The LMS asks us to slow down."), _retry_after(response))
    if status in (408, 502, 503, 504):
        raise Unavailable(
            Message("lms.down", "The LMS is down or busy. It answered {status}.", status=status),
            _retry_after(response),
        )
    if status >= 300:
        raise Rejected(response)


def _retry_after(response: requests.Response) -> float:
    asked, seconds = response.headers.get("Retry-After", ""), 0.0
    with suppress(ValueError, OverflowError):
        seconds = int(asked) if asked.isdigit() else parsedate_to_datetime(asked).timestamp() - time.time()
    return min(max(seconds, 0), _LONGEST_WAIT)


def _words(response: requests.Response) -> str:
    """What the LMS said, without the JSON or HTML around it, or our own score, which Moodle echoes."""
    if (parsed := _json(response)) is not None:
        said = " ".join(_sentences(parsed))
    else:
        said = "" if response.text.lstrip().startswith("<") else response.text[:2000]
    return text(" ".join((said or response.reason or "").partition('{"')[0].split()))


def _json(response: requests.Response) -> object:
    with suppress(ValueError, RecursionError):
        return response.json()
    return None


def _sentences(value: object, depth: int = 5) -> list[str]:
    if isinstance(value, dict):
        value = [each for name, each in value.items() if name not in ("request", "type")]
    if isinstance(value, list) and depth:
        return [sentence for each in value for sentence in _sentences(each, depth - 1)]
    return [value] if isinstance(value, str) else []
