"""Web addresses: an LMS's, and ours."""

import re
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.urls import reverse

MAX_URL_LENGTH = 2000

_LOOPBACK = ("localhost", "127.0.0.1")
_DEFAULT_PORTS = {"http": 80, "https": 443}
# Narrow on purpose: an origin goes into headers, and every URL parser must find the same host.
_URL = re.compile(r"https?://[a-z0-9._-]+(:\d+)?([/?#][!-~]*)?", re.IGNORECASE | re.ASCII)


def origin(url: str) -> str | None:
    """The address's origin, or None for anything but HTTPS, or HTTP on this machine."""
    if len(url) > MAX_URL_LENGTH or not _URL.fullmatch(url):
        return None
    parts = urlsplit(url)
    try:
        port = "" if parts.port in (None, _DEFAULT_PORTS[parts.scheme]) else f":{parts.port}"
    except ValueError:
        return None
    is_safe = parts.scheme == "https" or is_local(url)
    return f"{parts.scheme}://{parts.hostname}{port}" if is_safe else None


def is_local(url: str) -> bool:
    return urlsplit(url).hostname in _LOOPBACK


def origins(*urls: str) -> list[str]:
    return sorted({found for url in urls if (found := origin(url))})


def validate_url(url: str) -> None:
    if origin(url) is None:
        raise ValidationError(f"“{url}” is not an HTTPS address, such as https://lms.example.edu.")


def validate_urls(urls: str) -> None:
    for url in urls.split():
        validate_url(url)


def our_url(request: HttpRequest, name: str, *args: object) -> str:
    site = settings.PUBLIC_URL or request.build_absolute_uri("/")
    return site.rstrip("/") + reverse(name, args=args)
