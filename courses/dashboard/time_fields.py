"""Form fields for a time on the course's wall clock, to the minute."""

from datetime import datetime
from typing import Any

from django import forms


class MinuteInput(forms.DateTimeInput):
    input_type = "datetime-local"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%dT%H:%M")


class TimeField(forms.DateTimeField):
    widget = MinuteInput

    def to_python(self, value: Any) -> datetime | None:
        moment: datetime | None = super().to_python(value)
        if moment and not 2000 <= moment.year < 2200:
            raise forms.ValidationError(f"Check the year: it says {moment.year}.")
        return moment


class DeadlineField(TimeField):
    """The whole minute counts: a student whose clock shows 23:59 has met a deadline of 23:59."""

    def to_python(self, value: Any) -> datetime | None:
        moment = super().to_python(value)
        return moment.replace(second=59, microsecond=999_999) if moment and not moment.second else moment

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(initial and initial.replace(second=59, microsecond=999_999), data)
