"""A log line for each request."""

import logging
import time
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from courses.config.logs import without_secrets

logger = logging.getLogger(__name__)


class RequestLogMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        started = time.perf_counter()
        response = self.get_response(request)
        if logger.isEnabledFor(logging.INFO):
            user = getattr(request, "_cached_user", None)  # `request.user` could cost a query
            fields = {
                "method": request.method,
                "path": without_secrets(request.path),
                "status": response.status_code,
                "milliseconds": round((time.perf_counter() - started) * 1000, 1),
                "user": user and user.pk,
                "address": request.META.get("REMOTE_ADDR"),
            }
            logger.info("%(method)s %(path)s %(status)s", fields, extra=fields)
        return response
