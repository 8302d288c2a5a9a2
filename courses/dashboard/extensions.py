"""More time or more attempts, for one student or many."""

import re
from collections import defaultdict
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.views.decorators.http import require_http_methods, require_POST

from courses import adjustments
from courses.access import INSTRUCTORS
from courses.dashboard.ids import read_id
from courses.dashboard.pages import course_page, has_role_in, page_of, render_page
from courses.dashboard.times import DeadlineField
from courses.gradebook import students_of
from courses.models import Assignment, Course, Extension, Feedback
from courses.policy import Terms


class AssignmentChoice(forms.ModelChoiceField[Assignment]):
    def label_from_instance(self, assignment: Assignment) -> str:
        due_at = Terms(assignment).due_at
        return (
            f"{assignment.title} (due {assignment.course.write_time(due_at)})" if due_at else assignment.title
        )


class ExtensionForm(forms.Form):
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
        help_text="For each exercise, on top of the class's limit.",
    )

    def __init__(self, course: Course, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.course = course
        choice: Any = self.fields["assignment"]
        choice.queryset = course.assignments.all()

    def clean_students(self) -> set[int]:
        people: dict[str, set[int]] = defaultdict(set)
        sections: dict[str, set[int]] = defaultdict(set)
        usernames = {}
        for enrolment in students_of(self.course):
            user = enrolment.user
            usernames[user.username] = {user.pk}
            names = (user.get_full_name(), user.last_name, f"{user.last_name}, {user.first_name}")
            for name in (user.username, user.email, enrolment.student_number, *names):
                people[_folded(name)].add(user.pk)
            sections[_folded(enrolment.section)].add(user.pk)

        def named(name: str) -> set[int]:
            found = usernames.get(name.strip()) or people.get(_folded(name), set())
            if len(found) > 1 or (found and _folded(name) in sections):
                raise forms.ValidationError(f"“{name.strip()}” fits several students. Give a username.")
            return found or sections.get(_folded(name), set())

        chosen: set[int] = set()
        errors = []
        for number, line in enumerate(self.cleaned_data["students"].splitlines(), 1):
            for name in [line] if _folded(line) and named(line) else re.split("[,;\t]", line):
                if _folded(name):
                    chosen |= (found := named(name))
                    errors += [f"Line {number}: no student of this course is “{name.strip()}”."] * (not found)
        if errors or not chosen:
            raise forms.ValidationError(errors or "Name at least one student.")
        return chosen

    def clean(self) -> None:
        if self.errors:
            return
        data = self.cleaned_data
        usual = Terms(data["assignment"])
        if not (data["due_at"] or data["closes_at"] or data["extra_attempts"] is not None):
            raise forms.ValidationError("Give a later time, or extra attempts.")
        for name, moment in (("due_at", usual.due_at), ("closes_at", usual.closes_at)):
            if data[name] and moment is None:
                self.add_error(name, "This assignment has no deadline to extend.")
            elif data[name] and moment and data[name] < moment:
                self.add_error(name, f"The whole class has until {self.course.write_time(moment)}.")
        if data.get("due_at") and data.get("closes_at") and data["closes_at"] < data["due_at"]:
            self.add_error("closes_at", "It cannot close before it is due.")
        if data["extra_attempts"] and not usual.max_attempts:
            self.add_error("extra_attempts", "This assignment has no limit on attempts.")


@require_http_methods(["GET", "HEAD", "POST"])
@course_page()
def extensions(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    if request.method == "POST":
        if not has_role_in(user, course, INSTRUCTORS):
            raise PermissionDenied
        form = ExtensionForm(course, request.POST)
        if form.is_valid():
            _grant(request, user, **form.cleaned_data)
            return redirect("admin:course_extensions", course.pk)
    else:
        ids = [read_id(each) for each in request.GET.getlist("student")]
        names = students_of(course).filter(user__in=ids).values_list("user__username", flat=True)
        initial = {"students": "\n".join(names), "assignment": request.GET.get("assignment")}
        form = ExtensionForm(course, initial=initial)
    granted = Extension.objects.filter(assignment__course=course).select_related("assignment", "student")
    page = page_of(request, granted.order_by("-pk"))
    context = {"form": form, "page": page, "granted": [Terms(each.assignment, each) for each in page]}
    return render_page(request, course, "Extensions", "dashboard/extensions.html", context)


@require_POST
@course_page(INSTRUCTORS)
def withdraw(request: HttpRequest, user: User, course: Course, pk: int) -> HttpResponse:
    adjustments.withdraw_extension(user, get_object_or_404(Extension, assignment__course=course, pk=pk))
    messages.success(request, "The extension is withdrawn, and the grades are corrected.")
    return redirect("admin:course_extensions", course.pk)


def _grant(
    request: HttpRequest, user: User, assignment: Assignment, students: set[int], **terms: Any
) -> None:
    adjustments.extend(user, assignment, students, **terms)
    whom = f"{len(students)} students" if len(students) > 1 else "1 student"
    messages.success(request, f"Extended for {whom}. The grades are corrected.")
    if Terms(assignment).is_closed and assignment.feedback_after == Feedback.SOLUTION:
        messages.warning(request, "The solutions to this assignment are already released to the class.")


def _folded(name: str) -> str:
    return " ".join(name.casefold().split()).strip(", ")


urls = [
    path("extensions/", extensions, name="course_extensions"),
    path("extensions/<int:pk>/withdraw/", withdraw, name="course_extension_withdraw"),
]
