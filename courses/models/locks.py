"""Row locks, by which requests about the same thing take turns."""

from typing import Any

from django.db.models import QuerySet


def lock(rows: QuerySet[Any]) -> list[int]:
    """Locks the rows until the commit, in the order of their ids so that none deadlock. Returns the ids."""
    return list(rows.select_for_update(of=["self"], no_key=True).order_by("pk").values_list("pk", flat=True))
