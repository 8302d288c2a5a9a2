"""Shows a long text or list a page at a time, with links to the same address, so that no view need know of it."""

from collections.abc import Sequence
from hashlib import sha256
from typing import Any

from django import template
from django.core.paginator import Paginator
from django.http import QueryDict

from courses.display.size_limits import pieces_of

register = template.Library()


@register.simple_tag(takes_context=True)
def paged(context: template.Context, items: Sequence[Any], size: int, name: str) -> dict[str, Any]:
    """One page of the items, for answers/pager.html.

    `name` is the query parameter, and the id of the element that holds the page.
    """
    request = getattr(context, "request", None)
    query = request.GET.copy() if request else QueryDict(mutable=True)
    page = Paginator(items, size).get_page(query.get(name))
    query.pop("reload", None)  # of the request that fetched a fragment
    last = page.paginator.num_pages
    links = []
    targets = {"First": 1, "Previous": page.number - 1, "Next": page.number + 1, "Last": last}
    for label, number in targets.items():
        if 1 <= number <= last and number != page.number:
            query[name] = str(number)
            links.append((label, f"?{query.urlencode()}#{name}"))
    return {"name": name, "page": page, "links": links}


@register.inclusion_tag("answers/long_text.html", takes_context=True)
def long_text(context: template.Context, text: str) -> dict[str, Any]:
    name = f"text-{sha256(text.encode(errors='replace')).hexdigest()[:8]}"
    return {"paged": paged(context, pieces_of(text), 1, name)}
