"""Exporting or erasing what a course holds on one student."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_POST

from courses.accounts.erasure import erase, why_account_stays
from courses.accounts.personal_data import export, inventory, people_known_to
from courses.dashboard.pages import course_page, render_page
from courses.models import Course
from courses.rules import audit
from courses.rules.access import INSTRUCTORS, STAFF


class EraseForm(forms.Form):
    confirmation = forms.CharField(widget=forms.TextInput({"autocomplete": "off", "spellcheck": "false"}))
    with_account = forms.BooleanField(label="Delete the account too", required=False, initial=True)

    def __init__(self, student: User, *args: Any) -> None:
        super().__init__(*args)
        self._username = student.username
        self.fields["confirmation"].label = f"Type the username, {student.username}, to confirm"

    def clean_confirmation(self) -> None:
        if self.cleaned_data["confirmation"] != self._username:
            raise forms.ValidationError("That is not the username. Nothing was erased.")


@course_page(INSTRUCTORS)
def student_data(request: HttpRequest, user: User, course: Course, pk: int) -> HttpResponse:
    student = get_object_or_404(people_known_to(course), pk=pk)
    is_staff = course.enrolments.filter(user=student, role__in=STAFF).exists()
    form = EraseForm(student, request.POST or None)
    if why_stays := why_account_stays(user, course, student):
        del form.fields["with_account"]
    if not is_staff and form.is_valid():
        is_gone = erase(user, course, student, with_account=form.cleaned_data.get("with_account", False))
        messages.success(
            request, f"The student's data is erased. The account {'too' if is_gone else 'stays'}."
        )
        return redirect("admin:course_people", course.pk)
    context = {
        "account": student,
        "inventory": inventory(course, student),
        "form": form,
        "is_staff": is_staff,
        "why_stays": why_stays,
    }
    return render_page(request, course, "People", "people/data.html", context)


@require_POST
@course_page(INSTRUCTORS)
def export_student(request: HttpRequest, user: User, course: Course, pk: int) -> HttpResponse:
    student = get_object_or_404(people_known_to(course), pk=pk)
    response = JsonResponse(export(course, student), json_dumps_params={"indent": 2, "ensure_ascii": False})
    response["Content-Disposition"] = content_disposition_header(True, f"student-{pk}.json") or "attachment"
    audit.record(course.pk, user, "Exported the student's data.", [pk])
    return response
