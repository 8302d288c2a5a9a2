"""An assignment's policy, as a form."""

from datetime import datetime
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.admin import RelatedOnlyFieldListFilter, display
from django.contrib.admin.utils import display_for_field
from django.db.models import Field
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.defaultfilters import yesno
from django.template.response import SimpleTemplateResponse
from django.utils import timezone
from unfold.widgets import INPUT_CLASSES

from courses.dashboard.deleting_work import DeletesWork
from courses.dashboard.grade_moves import GradeMoves, confirming_moves
from courses.dashboard.ids import read_id
from courses.dashboard.time_fields import DeadlineField, MinuteInput, TimeField
from courses.models import Assignment, Course
from courses.rules.access import INSTRUCTORS, STAFF, courses_of

_TIME_FIELDS = {"opens_at": TimeField, "due_at": DeadlineField, "closes_at": DeadlineField}


class _Held(Exception):
    """Leaves the admin's view before it logs and announces a save that was undone."""

    def __init__(self, moves: GradeMoves) -> None:
        self.moves = moves


class PolicyForm(forms.ModelForm[Assignment]):
    is_held = False  # sound, but shown again with the grades that it would move

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields: dict[str, Any] = self.fields
        if fields:  # an assistant has none
            fields["late_penalty"].required = False
            fields["feedback_after"].choices = [("", "The same"), *fields["feedback_after"].choices[1:]]
        if "course" in fields:
            fields["course"].label_from_instance = lambda course: f"{course} ({course.time_zone})"

    def is_valid(self) -> bool:
        return super().is_valid() and not self.is_held

    def clean_late_penalty(self) -> int:
        return self.cleaned_data["late_penalty"] or 0


class AssignmentAdmin(DeletesWork):
    course_lookup = "course"
    exercise_lookup = "assignment"
    form = PolicyForm
    list_display = ["title", "course", "is_published", "due", "feedback"]
    list_filter = [("course", RelatedOnlyFieldListFilter)]
    list_select_related = ["course"]

    @display(ordering="due_at")
    def due(self, assignment: Assignment) -> str | None:
        return assignment.course.write_time(assignment.due_at) if assignment.due_at else None

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        """While the course can still be chosen, a zone is named only if it holds for every choice."""
        offered = courses_of(request.user, INSTRUCTORS)
        zones = {obj.course.time_zone} if obj else set(offered.values_list("time_zone", flat=True))
        zone = zones.pop() if len(zones) == 1 else "in the time zone of the course chosen above"
        return [
            (None, {"fields": ["course", "title", "is_published"]}),
            (f"Times ({zone})", {"fields": ["opens_at", "due_at", "closes_at", "submits_drafts"]}),
            ("Attempts and lateness", {"fields": ["max_attempts", "counts", "late_penalty", "late_step"]}),
            ("Feedback", {"fields": ["feedback", "feedback_after"]}),
        ]

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)
        named = courses_of(request.user, STAFF).filter(pk=read_id(request.GET.get("course")))
        if course := obj.course if obj else named.first():
            form.watched = {"The course’s time zone": course.time_zone}
        form.is_held = hasattr(request, "held_moves")
        return form

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        """Students should not meet an assignment that is half written."""
        return {"is_published": False, **super().get_changeform_initial_data(request)}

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
            view = partial(super().changeform_view, request, object_id, form_url)
            try:
                response: HttpResponse = view({"moves": GradeMoves(request), **(extra_context or {})})
            except _Held as held:
                request.held_moves = held.moves  # type: ignore[attr-defined]
                response = view({"moves": held.moves, **(extra_context or {})})
            return response.render() if isinstance(response, SimpleTemplateResponse) else response

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        cause = f"Changing the policy of “{obj.title}”"
        with confirming_moves(request, obj.course, cause, [obj.pk], None if change else ()) as moves:
            super().save_model(request, obj, form, change)
        if moves.is_held:
            raise _Held(moves)
        if moves.students:
            messages.info(request, moves.summary)

    def construct_change_message(
        self, request: HttpRequest, form: Any, formsets: Any, add: bool = False
    ) -> Any:
        """Describes a change with the old and the new value, which a disputed deadline needs."""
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
        if not obj.is_published:
            messages.info(request, "Students do not see it yet. Add its exercises, then choose Publish.")
        return redirect("admin:course_assignments", obj.course_id)

    def response_post_save_change(self, request: HttpRequest, obj: Assignment) -> Any:
        return redirect("admin:course_assignments", obj.course_id)

    def _course(self, request: HttpRequest, assignment_id: int | str | None) -> Course | None:
        key = read_id(str(assignment_id or request.POST.get("course") or request.GET.get("course")))
        lookup = "assignments__pk" if assignment_id else "pk"
        return courses_of(request.user, STAFF).filter(**{lookup: key}).first() if key else None
