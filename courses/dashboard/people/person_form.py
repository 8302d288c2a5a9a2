"""One form for all that an instructor may change about a person, so that saving one thing drops no other."""

from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.http import QueryDict

from courses.accounts.addresses import is_taken
from courses.accounts.correcting import CORRECTABLE, correctable_by, why_not_correctable
from courses.dashboard.edit_conflicts import SavedAsSeen
from courses.models import Enrolment

ROLE_HELP = "Assistants review, comment and override. Instructors can change everything in the course."


class PersonForm(SavedAsSeen, forms.ModelForm[Enrolment]):
    first_name = forms.CharField(max_length=150, required=False)
    last_name = forms.CharField(max_length=150, required=False)
    email = forms.EmailField(
        label="Email address",
        max_length=150,
        required=False,
        help_text="They can sign in with it. Changing it ends their unused password links.",
    )
    field_order = list(CORRECTABLE)

    class Meta:
        model = Enrolment
        fields = ["role", "student_number", "section"]
        help_texts = {"role": ROLE_HELP}

    def __init__(self, instructor: User, enrolment: Enrolment, data: QueryDict | None) -> None:
        self._held = {name: getattr(enrolment.user, name) for name in CORRECTABLE}
        if data is not None:
            data = data.copy()
            for name, text in self._held.items():
                data.setdefault(name, text)  # a request that leaves it out keeps the value
        super().__init__(data, instance=enrolment, initial=self._held)
        allowed = correctable_by(instructor, enrolment.user)
        self.why_fixed = why_not_correctable(enrolment.user, allowed)
        self._fixed = [name for name in CORRECTABLE if name not in allowed]
        for name in self._fixed:
            del self.fields[name]

    @property
    def corrections(self) -> dict[str, str]:
        return {name: self.cleaned_data[name] for name in CORRECTABLE if name in self.changed_data}

    def clean_email(self) -> str:
        address: str = self.cleaned_data["email"]
        is_new = address and address.lower() != self._held["email"].lower()
        if is_new and is_taken(address, other_than=self.instance.user_id):
            raise forms.ValidationError("Another account has this address. Nothing was saved.")
        return address

    def clean(self) -> dict[str, Any] | None:
        """The right may have ended while the page was open."""
        if any(self.data[name] != self._held[name] for name in self._fixed):
            raise forms.ValidationError(f"Nothing was saved. {self.why_fixed}")
        return super().clean()
