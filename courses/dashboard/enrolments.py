"""The admin's pages for enrolments."""

import json
from typing import Any

from django import forms
from django.contrib.admin import RelatedOnlyFieldListFilter
from django.contrib.admin.models import LogEntry
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest
from unfold.widgets import UnfoldAdminTextInputWidget

from courses.accounts.admin_log import tag
from courses.accounts.returning import catch_up
from courses.dashboard.scoped_admin import ScopedAdmin
from courses.models import Enrolment


class NewEnrolmentForm(forms.ModelForm[Enrolment]):
    # Typed, not picked from a list, which would show everyone on the site.
    user = forms.ModelChoiceField(
        User.objects.all(),
        to_field_name="username",
        label="Username",
        widget=UnfoldAdminTextInputWidget,
        error_messages={
            "invalid_choice": "No account has this username. Add the person on the course's People tab."
        },
    )


class EnrolmentAdmin(ScopedAdmin):
    course_lookup = "course"
    list_display = ["user", "role", "course"]
    list_filter = [("course", RelatedOnlyFieldListFilter), "role"]
    search_fields = ["user__username", "user__first_name", "user__last_name"]
    ordering = ["course", "role", "user__username"]
    fields = ["course", "user", "role"]

    def get_form(
        self, request: HttpRequest, obj: Enrolment | None = None, change: bool = False, **kwargs: Any
    ) -> type[forms.ModelForm[Enrolment]]:
        return super().get_form(request, obj, change, **kwargs | ({} if obj else {"form": NewEnrolmentForm}))

    def instructed(self, request: HttpRequest) -> QuerySet[Any]:
        """Instructors cannot lock themselves out."""
        rows = super().instructed(request)
        return rows if request.user.is_superuser else rows.exclude(user=request.user)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        catch_up(obj.course_id, [obj.user_id])

    def log_addition(self, request: HttpRequest, obj: Any, message: Any) -> Any:
        return super().log_addition(request, obj, [*message, tag(obj)])

    def log_change(self, request: HttpRequest, obj: Any, message: Any) -> Any:
        return super().log_change(request, obj, [*message, tag(obj)])

    def log_deletions(self, request: HttpRequest, queryset: Any) -> Any:
        enrolments = list(queryset)
        lines = super().log_deletions(request, enrolments)
        for line, enrolment in zip(lines, enrolments, strict=True):
            line.change_message = json.dumps([tag(enrolment)])
        LogEntry.objects.bulk_update(lines, ["change_message"])
        return lines

    def get_readonly_fields(self, request: HttpRequest, obj: Enrolment | None = None) -> list[str]:
        return ["course", "user"] if obj else []
