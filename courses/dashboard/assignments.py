"""An assignment's policy, as a form."""

from datetime import datetime
from typing import Any

from django import forms
from django.contrib.admin import RelatedOnlyFieldListFilter, display
from django.contrib.admin.utils import display_for_field
from django.db.models import Field
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.defaultfilters import yesno
from django.template.response import SimpleTemplateResponse
from django.utils import timezone
from unfold.widgets import INPUT_CLASSES

from courses.access import STAFF, courses_of
from courses.dashboard.ids import read_id
from courses.dashboard.scoped import ScopedAdmin
from courses.dashboard.times import DeadlineField, MinuteInput, TimeField
from courses.models import Assignment, Course

_TIME_FIELDS = {"opens_at": TimeField, "due_at": DeadlineField, "closes_at": DeadlineField}


class PolicyForm(forms.ModelForm[Assignment]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields: dict[str, Any] = self.fields
        if fields:  # an assistant has none
            fields["late_penalty"].required = False
            fields["feedback_after"].choices = [("", "The same"), *fields["feedback_after"].choices[1:]]

    def clean_late_penalty(self) -> int:
        return self.cleaned_data["late_penalty"] or 0


class AssignmentAdmin(ScopedAdmin):
    course_lookup = "course"
    form = PolicyForm
    list_display = ["title", "course", "is_published", "due", "feedback"]
    list_filter = [("course", RelatedOnlyFieldListFilter)]
    list_select_related = ["course"]

    @display(ordering="due_at")
    def due(self, assignment: Assignment) -> str | None:
        return assignment.course.write_time(assignment.due_at) if assignment.due_at else None

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        course = self._course(request, obj.pk if obj else None)
        zone = course.time_zone if course else "the course's time zone"
        return [
            (None, {"fields": ["course", "title", "is_published"]}),
            (f"Times ({zone})", {"fields": ["opens_at", "due_at", "closes_at", "submits_drafts"]}),
            ("Attempts and lateness", {"fields": ["max_attempts", "counts", "late_penalty", "late_step"]}),
            ("Feedback", {"fields": ["feedback", "feedback_after"]}),
        ]

    def get_readonly_fields(self, request: HttpRequest, obj: Assignment | None = None) -> list[str]:
        return ["course"] if obj else []  # moving it would show students' work to another course's staff

    def formfield_for_dbfield(self, db_field: "Field[Any, Any]", request: HttpRequest, **kwargs: Any) -> Any:
        if kind := _TIME_FIELDS.get(db_field.name):
            return db_field.formfield(form_class=kind, widget=MinuteInput({"class": " ".join(INPUT_CLASSES)}))
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def changeform_view(
        self,
        request: HttpRequest,
        object_id: str | None = None,
        form_url: str = "",
        extra_context: Any = None,
    ) -> Any:
        course = self._course(request, object_id)
        with timezone.override(course.zone if course else None):
            response: HttpResponse = super().changeform_view(request, object_id, form_url, extra_context)
            return response.render() if isinstance(response, SimpleTemplateResponse) else response

    def construct_change_message(
        self, request: HttpRequest, form: Any, formsets: Any, add: bool = False
    ) -> Any:
        """With the old and the new value, which a disputed deadline needs."""
        if add or not form.changed_data:
            return super().construct_change_message(request, form, formsets, add)

        def written(name: str, value: Any) -> str:
            if isinstance(value, datetime):
                return str(form.instance.course.write_time(value))
            field: Any = self.opts.get_field(name)
            return str(
                display_for_field(value, field, "none") if not isinstance(value, bool) else yesno(value)
            )

        changes = [
            f"{form.fields[name].label} from {written(name, form.initial[name])} to {written(name, new)}"
            for name in form.changed_data
            if (new := getattr(form.instance, name)) != form.initial[name]
        ]
        return [{"changed": {"fields": changes}}] if changes else []

    def response_post_save_add(self, request: HttpRequest, obj: Assignment) -> Any:
        return redirect("admin:course_assignments", obj.course_id)

    def response_post_save_change(self, request: HttpRequest, obj: Assignment) -> Any:
        return redirect("admin:course_assignments", obj.course_id)

    def _course(self, request: HttpRequest, assignment_id: int | str | None) -> Course | None:
        key = read_id(str(assignment_id or request.POST.get("course") or request.GET.get("course")))
        lookup = "assignments__pk" if assignment_id else "pk"
        return courses_of(request.user, STAFF).filter(**{lookup: key}).first() if key else None
