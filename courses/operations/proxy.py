"""Takes the visitor's address from the proxies, if the site has been told that it stands behind some."""

from collections.abc import Callable
from contextlib import suppress
from ipaddress import ip_address

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.http.request import split_domain_port

from courses.config.environment import LOOPBACK


class ProxyMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if settings.PROXIES:
            _trust_proxies(request.META)
        return self.get_response(request)


def _trust_proxies(meta: dict[str, str]) -> None:
    # Each proxy appends one entry. Those further left are whatever the visitor chose to send.
    entry = meta.get("HTTP_X_FORWARDED_FOR", "").split(",")[-settings.PROXIES :][0].strip()
    for address in (entry, entry.rpartition(":")[0].strip("[]")):  # some proxies add the port
        with suppress(ValueError):
            meta["REMOTE_ADDR"] = str(ip_address(address))
            break
    # By default nginx and Apache name the upstream as the host, which would end up in links.
    is_upstream = split_domain_port(meta.get("HTTP_HOST", ""))[0] in LOOPBACK
    if settings.PUBLIC_URL and is_upstream and "HTTP_X_FORWARDED_PROTO" in meta:
        meta["HTTP_HOST"] = settings.PUBLIC_URL.partition("://")[2]
