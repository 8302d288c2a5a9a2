"""The page that says why someone was not let in, and what to do about it."""

import logging
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from courses.lti.claims import text
from courses.lti.framing import allow, registered_sites

AGAIN = "Reload the page in your LMS, or open the activity from it again."

logger = logging.getLogger(__name__)


class Refusal(Exception):
    def __init__(self, code: str, cause: str, remedy: str, status: int = 403, **facts: object) -> None:
        super().__init__(cause)
        self.code, self.cause, self.remedy, self.status = code, cause, remedy, status
        self.facts = {name.replace("_", " "): text(str(value), 300) for name, value in facts.items()}


def refusal_page(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    """Logged too, since an LMS that is not registered may not frame even this page."""
    logger.warning("Refused an LMS request (%s): %s %s", refusal.code, refusal.cause, refusal.facts)
    return render(request, "lti/refused.html", {"refusal": refusal}, status=refusal.status)


def refusing(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @never_cache
    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        try:
            return view(request, **kwargs)
        except Refusal as refusal:
            return allow(refusal_page(request, refusal), "frame-ancestors", registered_sites())

    return guarded
