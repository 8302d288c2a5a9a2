"""Lists, a page at a time."""

from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet
from django.http import HttpRequest
from pydantic import BaseModel, Field

Item = TypeVar("Item")


class Paging(BaseModel):
    page: int = Field(1, ge=1, le=1_000_000)
    per_page: int = Field(50, ge=1, le=200)


class Page(BaseModel, Generic[Item]):
    items: list[Item]
    count: int = Field(description="On all pages together.")
    next: str | None = Field(description="The next page's address, or null on the last.")


def page_of(
    request: HttpRequest, paging: Paging, rows: QuerySet[Any], describe: Callable[[list[Any]], Iterable[Any]]
) -> dict[str, Any]:
    """`describe` gets the page's rows together, so that it can fetch what they need in one query."""
    count, end = rows.count(), paging.page * paging.per_page
    query = request.GET.copy()
    query["page"] = str(paging.page + 1)
    return {
        "items": list(describe(list(rows[end - paging.per_page : end]))),
        "count": count,
        "next": request.build_absolute_uri(f"?{query.urlencode()}") if end < count else None,
    }
