"""The gradebook: students by exercises, on a page and as files."""

from itertools import groupby
from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import path
from django.views.decorators.http import require_safe

from courses.dashboard.gradebook.exports import canvas_table, moodle_table, plain_table
from courses.dashboard.pages import course_page, mentions, page_of, render_page
from courses.gradebook import columns_of, maximum_of, rows_for, students_of
from courses.models import Course, Enrolment, Exercise
from courses.spreadsheets import csv_response, xlsx_response


@require_safe
@course_page()
def gradebook(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    everything = columns_of(course)
    columns = _chosen(request, everything)
    page = page_of(request, _matching(request, course))
    context: dict[str, Any] = {
        "assignments": list(dict.fromkeys(exercise.assignment for exercise in everything)),
        "groups": [
            (each, len(list(group))) for each, group in groupby(columns, lambda each: each.assignment)
        ],
        "columns": columns,
        "maximum": maximum_of(columns),
        "page": page,
        "rows": rows_for(columns, page),
    }
    return render_page(request, course, "Gradebook", "dashboard/gradebook.html", context)


@require_safe
@course_page()
def export(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    columns = _chosen(request, columns_of(course))
    rows = rows_for(columns, _matching(request, course))
    name = f"{course.title} grades"
    match request.GET.get("layout", "csv"):
        case "csv":
            return csv_response(name, plain_table(columns, rows))
        case "xlsx":
            return xlsx_response(name, plain_table(columns, rows))
        case "canvas":
            return csv_response(f"{name} for Canvas", canvas_table(columns, rows), for_excel=False)
        case "moodle":
            return csv_response(f"{name} for Moodle", moodle_table(columns, rows), for_excel=False)
    raise Http404


def _matching(request: HttpRequest, course: Course) -> QuerySet[Enrolment]:
    students = students_of(course)
    for word in request.GET.get("q", "").replace("\0", "").split()[:5]:
        fields = ("user__first_name", "user__last_name", "user__username", "student_number", "section")
        students = students.filter(mentions(word, fields))
    return students


def _chosen(request: HttpRequest, columns: list[Exercise]) -> list[Exercise]:
    wanted = request.GET.get("assignment")
    return [exercise for exercise in columns if not wanted or str(exercise.assignment_id) == wanted]


urls = [
    path("gradebook/", gradebook, name="course_gradebook"),
    path("gradebook/export/", export, name="course_gradebook_export"),
]
