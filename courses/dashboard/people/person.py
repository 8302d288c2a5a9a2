"""Adding one person, and changing their details or ending their enrolment."""

from contextlib import nullcontext
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from courses.accounts.correcting import CORRECTABLE, correct
from courses.accounts.manageable_accounts import why_no_link
from courses.accounts.returning import catch_up
from courses.accounts.roster.enrolling import enrol
from courses.accounts.roster.people import person_from
from courses.accounts.roster.plan import Fate, PlannedEnrolment, plan_for
from courses.dashboard.pages import course_page, render_page
from courses.dashboard.people.person_form import ROLE_HELP, PersonForm
from courses.models import Course, Enrolment, Role
from courses.rules import audit
from courses.rules.access import INSTRUCTORS
from grader.messages import quoted
from grader.service import InputError, input_error


class AddPersonForm(forms.Form):
    email = forms.EmailField(label="Email address", required=False)
    username = forms.CharField(required=False, help_text="Blank: the email address is the username.")
    name = forms.CharField(
        required=False, help_text="As “First Last” or “Last, First”. Only a new account needs it."
    )
    role = forms.ChoiceField(choices=Role.choices, initial=Role.STUDENT, help_text=ROLE_HELP)
    student_number = forms.CharField(required=False)
    section = forms.CharField(required=False)

    def step(self, course: Course) -> PlannedEnrolment | None:
        """What adding the person would do, or None if the form has errors."""
        if not self.is_valid():
            return None
        try:
            if not (self.cleaned_data["email"] or self.cleaned_data["username"]):
                raise input_error("person.unidentified", "Give an email address or a username.")
            (step,) = plan_for(course, [person_from(self.cleaned_data)])
            if step.fate == Fate.BAD:
                raise InputError(step.note)
            if step.enrolment:
                raise input_error(
                    "person.in-course",
                    "{name} is in this course already.",
                    name=quoted(step.enrolment.user.username),
                )
            if step.fate == Fate.NEW and not step.person.name:
                raise input_error(
                    "person.unknown",
                    "No account has this address or username. Check it, or give a name to make one.",
                )
        except InputError as error:
            self.add_error(None, error.message)
            return None
        return step


@course_page(INSTRUCTORS)
def add_person(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    """An existing account is shown first, since a slip of the finger may have found a stranger's."""
    form = AddPersonForm(request.POST or None)
    step = form.step(course)
    if step and "separate" in request.POST:
        step.account = None
    if step and (step.account is None or request.POST.get("account") == str(step.account.pk)):
        try:
            enrol(user, course, [step], form.cleaned_data["role"])
        except IntegrityError:  # as after a double click
            form.add_error(None, "This person is in this course already.")
            step = None
        else:
            assert step.account
            messages.success(request, f"{step.account.username} is now in the course.")
            return redirect("admin:course_person", course.pk, step.account.pk)
    return render_page(request, course, "People", "people/add.html", {"form": form, "step": step})


@course_page(INSTRUCTORS)
def person(request: HttpRequest, user: User, course: Course, pk: int) -> HttpResponse:
    with transaction.atomic() if request.POST else nullcontext():
        if request.POST:
            list(course.enrolments.select_for_update().filter(user__pk=pk))
        enrolment = enrolment_of(course, pk)
        form = PersonForm(user, enrolment, request.POST or None)
        form.fields["role"].disabled = _is_own(user, enrolment)
        if form.is_valid():
            consequences = _save(user, course, form)
            messages.success(request, " ".join([f"Saved {enrolment.user.username}.", *consequences]))
            return redirect("admin:course_people", course.pk)
    context: dict[str, Any] = {
        "form": form,
        "account": enrolment.user,
        "enrolment": enrolment,
        "is_own": _is_own(user, enrolment),
        "why_no_link": why_no_link(user, enrolment.user),
    }
    return render_page(request, course, "People", "people/person.html", context)


def _save(user: User, course: Course, form: PersonForm) -> list[str]:
    """Returns what else follows from the changes."""
    enrolment = form.save()
    if "role" in form.changed_data:
        catch_up(course.pk, [enrolment.user_id])
    for name in form.changed_data:
        if name not in CORRECTABLE:
            what = f"role to {enrolment.role}" if name == "role" else name.replace("_", " ")
            audit.record(course.pk, user, f"Changed the {what}.", [enrolment.user_id])
    return correct(user, course, enrolment.user, form.corrections)


@require_POST
@course_page(INSTRUCTORS)
def remove_person(request: HttpRequest, user: User, course: Course, pk: int) -> HttpResponse:
    enrolment = enrolment_of(course, pk)
    if _is_own(user, enrolment):
        raise PermissionDenied
    with transaction.atomic():
        enrolment.delete()
        audit.record(course.pk, user, "Removed from the course. The work is kept.", [pk])
    messages.success(
        request,
        f"{enrolment.user.username} is removed. Their work, number and section return if you add them again.",
    )
    return redirect("admin:course_people", course.pk)


def enrolment_of(course: Course, user_id: int) -> Enrolment:
    return get_object_or_404(course.enrolments.select_related("user"), user__pk=user_id)


def _is_own(user: User, enrolment: Enrolment) -> bool:
    """Instructors cannot lock themselves out."""
    return enrolment.user_id == user.pk and not user.is_superuser
