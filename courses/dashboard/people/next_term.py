"""Copying a course to the next term."""

from datetime import date

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from courses.accounts.copying import copy_course, first_time
from courses.dashboard.pages import course_page, render_page
from courses.models import Course
from courses.rules.access import INSTRUCTORS


class CopyForm(forms.Form):
    title = forms.CharField(label="Title of the new course", max_length=200)
    first_day = forms.DateField(
        label="New first date",
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
        validators=[MinValueValidator(date(2000, 1, 1)), MaxValueValidator(date(2200, 1, 1))],
    )
    with_staff = forms.BooleanField(label="Keep the instructors and assistants", required=False)


@course_page(INSTRUCTORS)
def next_term(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    form = CopyForm(request.POST or None, initial={"title": f"{course} (next term)"})
    if first := first_time(course):
        form.fields["first_day"].help_text = (
            f"This course's first date is {first:%A}, {course.write_time(first)}. All dates move by the same "
            f"number of days and keep their time of day. Pick a {first:%A} to keep the weekdays too."
        )
    else:
        del form.fields["first_day"]
    if form.is_valid():
        given = form.cleaned_data
        days = (given["first_day"] - first.date()).days if first else 0
        try:
            new = copy_course(user, course, given["title"], days, with_staff=given["with_staff"])
        except (ValidationError, OverflowError) as error:
            form.add_error(None, f"Nothing was copied: {' '.join(getattr(error, 'messages', [str(error)]))}")
        else:
            messages.success(
                request, f"{new} is ready, with no students yet. Check its dates under Assignments."
            )
            return redirect("admin:course_people", new.pk)
    return render_page(request, course, "People", "people/copy.html", {"form": form})
