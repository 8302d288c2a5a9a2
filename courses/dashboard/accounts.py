"""The admin's pages for accounts."""

from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import User
from django.http import HttpRequest
from unfold.admin import ModelAdmin
from unfold.forms import AdminPasswordChangeForm, UserChangeForm, UserCreationForm

from courses.dashboard.deleting import CountsDeletions


class AccountAdmin(CountsDeletions, UserAdmin[User], ModelAdmin):  # type: ignore[misc]  # unfold mistypes its overrides
    """The list of accounts, for administrators. Everyone else's rights come from their enrolments."""

    form = UserChangeForm
    add_form = UserCreationForm
    change_password_form = AdminPasswordChangeForm
    list_display = ["username", "first_name", "last_name", "email", "is_superuser"]
    list_filter = ["is_superuser", "is_active"]
    change_form_outer_before_template = "people/account_form.html"  # type: ignore[assignment]
    fieldsets = [
        (
            None,
            {
                "fields": [
                    "username",
                    "password",
                    "first_name",
                    "last_name",
                    "email",
                    "is_active",
                    "is_superuser",
                ]
            },
        )
    ]

    def get_readonly_fields(self, request: HttpRequest, obj: User | None = None) -> list[str]:
        """Administrators cannot lock themselves out. An LMS account's username is one that no form accepts."""
        if obj == request.user:
            return ["is_active", "is_superuser"]
        return ["username", "is_superuser"] if hasattr(obj, "lms") else []

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        return obj != request.user and super().has_delete_permission(request, obj)
