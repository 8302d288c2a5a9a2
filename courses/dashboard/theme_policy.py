"""What the theme needs beyond the site's content security policy. Only pages drawn with it get that."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from csp.constants import NONCE, SELF, UNSAFE_EVAL, UNSAFE_INLINE
from csp.decorators import csp_update
from django.http import HttpRequest

_NEEDS = {
    "script-src": [UNSAFE_EVAL],  # Alpine.js compiles the theme's attributes
    "style-src": [NONCE],  # the palette
    "style-src-attr": [UNSAFE_INLINE],  # Alpine.js sizes the bar of actions under a list
    "font-src": [SELF],
}


def themed(request: HttpRequest, context: dict[str, Any]) -> dict[str, Any]:
    """The theme would write its colours without a nonce, so our unfold/layouts/skeleton.html does it."""
    vars(request)["is_themed"] = True
    return context | {"colors": None, "palette": context["colors"]}


def allowing_theme(view: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(view)
    def allowed(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        response = view(request, *args, **kwargs)
        return csp_update(_NEEDS)(lambda _: response)(request) if hasattr(request, "is_themed") else response

    return allowed
