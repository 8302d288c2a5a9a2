"""Gives a page what it needs to keep typed work in the browser. See static/courses/typed.js."""

from typing import Any

from django import template
from django.contrib.auth.models import User

from courses.rules.sent_forms import receipt_of, secret_of

register = template.Library()


@register.inclusion_tag("typed_work.html", takes_context=True)
def keep_typed_work(context: template.Context) -> dict[str, Any]:
    request = context.get("request")
    user = getattr(request, "user", None)
    if request is None or not isinstance(user, User):
        return {}
    return {"key": secret_of(user, "typed work"), "answered": receipt_of(request)}
