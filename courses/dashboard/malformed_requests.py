"""Turns away malformed ids and filters before any page of the dashboard sees them.

Django's admin passes them on to the database, which fails on a number that is too long for it, or on a bad pattern.
"""

from collections.abc import Callable
from datetime import UTC, datetime
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.core.paginator import InvalidPage
from django.db.models import CharField, Field, IntegerField, JSONField, Model, TextField
from django.http import Http404, HttpRequest, HttpResponseRedirect, QueryDict
from django.utils import timezone

from courses.dashboard.ids import read_number

# SQLite takes 32,766 values in a query, and 1,000 conditions.
_MOST_SELECTED, _MOST_TERMS = 30_000, 100
_COMPARISONS = {"", "exact", "in", "gt", "gte", "lt", "lte"}
_TEXT_LOOKUPS = {"iexact", "contains", "icontains", "startswith", "istartswith", "endswith", "iendswith"}
_BAD_SELECTION = "The selection could not be read. Nothing was changed. Select the rows again."
_BAD_FILTER = "The filter could not be read, so the whole list is shown. Nothing was changed."


def refusing_malformed(view: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(view)
    def checked(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if any(isinstance(each, int) and read_number(str(each)) is None for each in kwargs.values()):
            raise Http404
        vars(request)["GET"] = _without_nul(request.GET)
        if model := _listed_model(request):
            if not _can_filter(model, request.GET):
                messages.error(request, _BAD_FILTER)
                return HttpResponseRedirect(request.path)
            selected = request.POST.getlist(ACTION_CHECKBOX_NAME)
            if len(selected) > _MOST_SELECTED or None in map(read_number, selected):
                messages.error(request, _BAD_SELECTION)
                return HttpResponseRedirect(request.get_full_path())
        elif len(request.GET.get("term", "").split()) > _MOST_TERMS:  # of the admin's autocompletion
            raise Http404
        try:
            return view(request, *args, **kwargs)
        except InvalidPage:  # from the theme's search
            raise Http404 from None

    return checked


def _without_nul(query: QueryDict) -> QueryDict:
    """PostgreSQL refuses that character, even in a search."""
    cleaned = query.copy()
    for name, values in query.lists():
        cleaned.setlist(name, [value.replace("\0", "") for value in values])
    return cleaned


def _listed_model(request: HttpRequest) -> type[Model] | None:
    match: Any = request.resolver_match
    is_list = match and str(match.url_name).endswith("_changelist")
    return match.func.model_admin.model if is_list else None


def _can_filter(model: type[Model], query: QueryDict) -> bool:
    pairs = [(name, value) for name, values in query.lists() for value in values]
    if sum(len(value.replace(",", " ").split()) or 1 for _, value in pairs) > _MOST_TERMS:
        return False
    return all(_fits(*_field_and_lookup(model, name), value) for name, value in pairs)


def _field_and_lookup(model: type[Model], name: str) -> tuple[Any, str]:
    """No field if the parameter names none, as for a list's order or page. A relation gives the field of its id."""
    field: Any = None
    steps = name.split("__")
    while steps and (field is None or field.is_relation):
        options = (field.related_model if field else model)._meta
        try:
            field = options.pk if steps[0] == "pk" else options.get_field(steps[0])
        except FieldDoesNotExist:
            break
        del steps[0]
    while field and field.is_relation:
        field = field.related_model._meta.pk
    return field, "__".join(steps)


def _fits(field: "Field[Any, Any] | None", lookup: str, text: str) -> bool:
    if field is None or lookup == "isnull":
        return True
    if lookup in _TEXT_LOOKUPS:
        return isinstance(field, CharField | TextField)
    if lookup not in _COMPARISONS or isinstance(field, JSONField):
        return False
    return all(_is_value_of(field, each) for each in (text.split(",") if lookup == "in" else [text]))


def _is_value_of(field: "Field[Any, Any]", text: str) -> bool:
    if isinstance(field, IntegerField):
        return read_number(text) is not None
    try:
        value = field.to_python(text)
        if isinstance(value, datetime):
            (value if value.tzinfo else timezone.make_aware(value)).astimezone(UTC)
    except (ValidationError, OverflowError):
        return False
    return True
