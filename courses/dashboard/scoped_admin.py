"""Staff see the rows of their own courses. Instructors change them; assistants only read."""

from typing import Any, ClassVar

from django.contrib.admin.models import LogEntry
from django.contrib.contenttypes.models import ContentType
from django.db import connection
from django.db.models import Field, ForeignKey, Model, QuerySet, TextField
from django.forms import ModelForm
from django.http import HttpRequest
from unfold.admin import ModelAdmin

from courses.dashboard.deleting import CountsDeletions
from courses.dashboard.edit_conflicts import LastSave, SavedAsSeen
from courses.models import Assignment
from courses.rules import audit
from courses.rules.access import INSTRUCTORS, STAFF, courses_of, has_role

_CODE_ROWS = {"grammar": 8, "parts": 6, "switches": 2}


class ScopedAdmin(CountsDeletions, ModelAdmin):  # type: ignore[misc]  # unfold mistypes its overrides
    course_lookup: ClassVar[str]  # from the model to its course
    warn_unsaved_form = True
    list_per_page = 50
    change_form_before_template = "dashboard/before_saving.html"  # type: ignore[assignment]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return (
            super()
            .get_queryset(request)
            .filter(**{f"{self.course_lookup}__in": courses_of(request.user, STAFF)})
        )

    def has_module_permission(self, request: HttpRequest) -> bool:
        return has_role(request.user, STAFF)

    def has_view_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return has_role(request.user, STAFF)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return has_role(request.user, INSTRUCTORS)

    def has_change_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        if obj is None:
            return has_role(request.user, INSTRUCTORS)
        return self.instructed(request).filter(pk=obj.pk).exists()

    def has_delete_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return self.has_change_permission(request, obj)

    def get_object(self, request: HttpRequest, object_id: str, from_field: str | None = None) -> Any:
        """Locked for a save, so that of two at once the second is checked against the first."""
        found = super().get_object(request, object_id, from_field)
        if found and request.method == "POST" and connection.in_atomic_block:
            return self.model.objects.select_for_update(no_key=True).filter(pk=found.pk).first()
        return found

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any
    ) -> type[ModelForm[Any]]:
        form = super().get_form(request, obj, change, **kwargs)
        about = {"is_new": not obj, "last_save": obj and self.last_save(obj)}
        return type(form.__name__, (SavedAsSeen, form), about)

    def last_save(self, obj: Model) -> LastSave | None:
        lines = LogEntry.objects.filter(content_type=ContentType.objects.get_for_model(obj), object_id=obj.pk)
        line = lines.select_related("user").order_by("pk").last()
        return LastSave(line.user, line.action_time) if line else None

    def log_addition(self, request: HttpRequest, obj: Any, message: Any) -> Any:
        self._audit(request, obj, "Added")
        return super().log_addition(request, obj, message)

    def log_change(self, request: HttpRequest, obj: Any, message: Any) -> Any:
        labels = [name for each in message for name in each.get("changed", {}).get("fields", [])]
        if fields := [label[0].lower() + label[1:] for label in labels]:
            self._audit(request, obj, "Changed", f": {'; '.join(fields)}")
        return super().log_change(request, obj, message)

    def log_deletions(self, request: HttpRequest, queryset: Any) -> Any:
        for obj in queryset:
            self._audit(request, obj, "Deleted")
        return super().log_deletions(request, queryset)

    def _audit(self, request: HttpRequest, obj: Any, verb: str, details: str = "") -> None:
        course_id = self.model.objects.values_list(self.course_lookup, flat=True).get(pk=obj.pk)
        title = f" “{obj.title}”" if hasattr(obj, "title") else ""
        text = f"{verb} the {self.opts.verbose_name}{title}{details}."
        audit.record(course_id, request.user, text, [getattr(obj, "user_id", None)])

    def instructed(self, request: HttpRequest) -> QuerySet[Any]:
        courses = courses_of(request.user, INSTRUCTORS)
        return self.get_queryset(request).filter(**{f"{self.course_lookup}__in": courses})

    def formfield_for_dbfield(self, db_field: "Field[Any, Any]", request: HttpRequest, **kwargs: Any) -> Any:
        courses = courses_of(request.user, INSTRUCTORS)
        if isinstance(db_field, ForeignKey):
            choices = {
                "course": courses,
                "assignment": Assignment.objects.filter(course__in=courses).select_related("course"),
            }
            kwargs["queryset"] = choices.get(db_field.name)
        if db_field.name in _CODE_ROWS:
            kwargs["strip"] = False  # YAML's indentation, and the line numbers in messages
        field: Any = super().formfield_for_dbfield(db_field, request, **kwargs)
        if field and db_field.choices and db_field.has_default():
            field.required = False  # a request that leaves it out keeps the value
        if field and isinstance(db_field, TextField):
            field.widget.attrs["rows"] = _CODE_ROWS.get(db_field.name, 2)
            if db_field.name in _CODE_ROWS:
                field.widget.attrs |= {"spellcheck": "false", "data-code": ""}
        return field
