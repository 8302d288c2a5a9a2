"""The admin's page before a deletion names every related row, at several queries each. This one counts them."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db.models import CASCADE, PROTECT, Model, Q, QuerySet
from django.db.models.deletion import get_candidate_relations_to_delete
from django.http import HttpRequest


class CountsDeletions:
    """A mixin for an admin whose user may delete all that hangs on a row that they may delete."""

    model: Any
    has_delete_permission: Any

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        # The action on selected rows has no other check of each row.
        if not all(self.has_delete_permission(request, each) for each in objs):
            return [], {}, {self.model._meta.verbose_name}, []
        chosen = self.model._base_manager.filter(pk__in=[each.pk for each in objs])
        if protected := _by_name(count_dependents(chosen, PROTECT)):
            return [], {}, set(), [f"{count:,} {name}" for name, count in protected.items()]
        counts = {self.model._meta.verbose_name_plural: len(objs)} | _by_name(count_dependents(chosen))
        return [str(each) for each in objs], counts, set(), []


def count_dependents(rows: QuerySet[Any], wanted: Any = CASCADE) -> dict[type[Model], int]:
    """The rows that would be deleted with these or, for PROTECT, that forbid it."""
    conditions: dict[type[Model], Q] = defaultdict(Q)
    for on_delete, related in _dependents(rows):
        if on_delete is wanted:
            conditions[related.model] |= Q(pk__in=related.values("pk"))
    counts = {model: model._base_manager.filter(q).count() for model, q in conditions.items()}
    return {model: count for model, count in counts.items() if count}


def _dependents(rows: QuerySet[Any], path: tuple[Any, ...] = ()) -> Iterator[tuple[Any, QuerySet[Any]]]:
    for relation in get_candidate_relations_to_delete(rows.model._meta):
        key: Any = relation.field  # type: ignore[attr-defined]
        on_delete = key.remote_field.on_delete
        if on_delete in (CASCADE, PROTECT) and key not in path:
            related = key.model._base_manager.filter(**{f"{key.name}__in": rows})
            yield on_delete, related
            if on_delete is CASCADE:
                yield from _dependents(related, (*path, key))


def _by_name(counts: dict[type[Model], int]) -> dict[Any, int]:
    return {model._meta.verbose_name_plural: count for model, count in counts.items()}
