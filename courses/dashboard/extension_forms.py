"""The forms that give and withdraw extensions."""

from typing import Any

from django import forms
from django.http import QueryDict

from courses.dashboard.replacing import ReplacesAsSeen
from courses.dashboard.time_fields import DeadlineField
from courses.dashboard.typed_students import Roll
from courses.models import Assignment, Course, Extension
from courses.rules.policy import Terms
from courses.submissions import extension_gains


class AssignmentChoice(forms.ModelChoiceField[Assignment]):
    def label_from_instance(self, assignment: Assignment) -> str:
        due_at = Terms(assignment).due_at
        return (
            f"{assignment.title} (due {assignment.course.write_time(due_at)})" if due_at else assignment.title
        )


class ExtensionForm(ReplacesAsSeen, forms.Form):
    assignment = AssignmentChoice(None, empty_label="Choose …")
    students = forms.CharField(
        widget=forms.Textarea({"rows": 3}),
        help_text="One on each line: a username, student number, email address or name, or a whole section.",
    )
    reason = forms.CharField(max_length=200, required=False, help_text="Only the staff see it.")
    due_at = DeadlineField(label="Due", required=False, help_text="Work received by then is not late.")
    closes_at = DeadlineField(
        label="Closes",
        required=False,
        help_text="Blank: with the class, or at the new due time if that is later.",
    )
    extra_attempts = forms.IntegerField(
        min_value=0,
        max_value=1000,
        required=False,
        help_text="For each exercise, on top of the class's limit. It replaces any extra that they have.",
    )
    may_shorten = forms.BooleanField(
        label="Shorten their extensions", required=False, widget=forms.HiddenInput
    )

    def __init__(self, course: Course, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.course = course
        choice: Any = self.fields["assignment"]
        choice.queryset = course.assignments.all()
        stored = Extension.objects.filter(assignment__course=course)
        self.watched = {_key(each.assignment_id, each.student_id): _describe(each, course) for each in stored}
        if self["may_shorten"].data:
            self.fields["may_shorten"].widget = forms.CheckboxInput()

    def clean_students(self) -> set[int]:
        self.roll = Roll(self.course)
        return self.roll.find(self.cleaned_data["students"])

    def clean(self) -> None:
        if not self.errors:
            self._check_against_the_class()
        if self.errors:
            self.replaces({})
            return
        data = self.cleaned_data
        self.given = extension_gains.stated(**data)
        changes = extension_gains.changes_by(data["assignment"], data["students"], self.given)
        self.replaces(
            {
                _key(data["assignment"].pk, student): (
                    f"The extension of {self.roll.names[student]}",
                    _describe(change.after.extension or Extension(), self.course),
                )
                for student, change in changes.items()
            }
        )
        if all(change.is_void for change in changes.values()):
            self.conflicts = ()
            caveats = {student: " ".join(change.caveats) for student, change in changes.items()}
            raise forms.ValidationError(
                ["Nothing is saved, since nothing would change.", *self.roll.tell(caveats)]
            )
        losses = {
            student: f"{extension_gains.in_words(change.before)} would become {extension_gains.in_words(change.after)}."
            for student, change in changes.items()
            if change.loses
        }
        if losses and "seen_version" in self.data and not data["may_shorten"]:  # a script is not asked
            self.fields["may_shorten"].widget = forms.CheckboxInput()
            advice = "This takes away from an extension. If you mean that, tick “Shorten their extensions”."
            raise forms.ValidationError([advice, *self.roll.tell(losses)])

    def _check_against_the_class(self) -> None:
        data = self.cleaned_data
        usual = Terms(data["assignment"])
        if not (data["due_at"] or data["closes_at"] or data["extra_attempts"] is not None):
            self.add_error(None, "Give a later time, or extra attempts.")
        for name, moment in (("due_at", usual.due_at), ("closes_at", usual.closes_at)):
            if data[name] and moment is None:
                self.add_error(name, "This assignment has no deadline to extend.")
            elif data[name] and moment and data[name] < moment:
                self.add_error(name, f"The whole class has until {self.course.write_time(moment)}.")
        if data.get("due_at") and data.get("closes_at") and data["closes_at"] < data["due_at"]:
            self.add_error("closes_at", "It cannot close before it is due.")
        if data["extra_attempts"] and not usual.max_attempts:
            self.add_error("extra_attempts", "This assignment has no limit on attempts.")


class ExtensionWithdrawalForm(ReplacesAsSeen, forms.Form):
    def __init__(self, extension: Extension, course: Course, data: QueryDict | None = None) -> None:
        super().__init__(data)
        self.watched = {"extension": _describe(extension, course)}

    def clean(self) -> None:
        self.replaces({"extension": ("The extension", "Withdraw it.")})


def _key(assignment_id: int, student_id: int) -> str:
    return f"{assignment_id} {student_id}"


def _describe(extension: Extension, course: Course) -> str:
    times = {"Due": extension.due_at, "Closes": extension.closes_at}
    lines = [f"{name}: {course.write_time(moment)}" for name, moment in times.items() if moment]
    return "\n".join([*lines, f"Extra attempts: {extension.extra_attempts}", extension.reason]).strip()
