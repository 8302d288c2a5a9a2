"""Which student has which grammar."""

from typing import Any

from django.contrib.auth.models import User
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path

from courses.dashboard.pages import course_page, mentions, page_of, render_page
from courses.exercises.variants import BEGAN_EARLIER_AS_STORED
from courses.exercises.wording import wording_warnings
from courses.models import Course, Exercise, Revision, Role
from grader.service import AnalysedGrammar

PAGE_SIZE = 25


@course_page()
def variants(request: HttpRequest, user: User, course: Course, pk: int) -> HttpResponse:
    exercises = Exercise.objects.filter(assignment__course=course).select_related("revision", "assignment")
    exercise = get_object_or_404(exercises, pk=pk)
    students = course.enrolments.filter(role=Role.STUDENT)
    given = exercise.variants.filter(student__in=students.values("user"))
    given = given.filter(
        Q(is_seen=True) | Q(base=exercise.current) if exercise.is_varied else Q(is_seen=True)
    )
    has_problem = ~Q(problem__in=("", *BEGAN_EARLIER_AS_STORED))
    counts = given.aggregate(
        given=Count("revision"),
        distinct=Count("fingerprint", distinct=True, filter=~Q(fingerprint="")),
        seen=Count("revision", filter=Q(is_seen=True)),
        shared=Count("revision", filter=Q(is_shared=True)),
        problems=Count("pk", filter=has_problem),
    )
    listed = students.select_related("user").order_by("user__last_name", "user__first_name", "user__username")
    if "problems" in request.GET:
        listed = listed.filter(user__in=given.filter(has_problem).values("student"))
    if search := request.GET.get("q", "").replace("\0", "").strip():
        names = ("user__username", "user__first_name", "user__last_name", "student_number")
        for word in search.split()[:5]:
            listed = listed.filter(mentions(word, names))
    page = page_of(request, listed, PAGE_SIZE)
    on_page = given.filter(student__in=[enrolment.user_id for enrolment in page]).select_related("revision")
    own = {variant.student_id: variant for variant in on_page}
    rows = [
        {
            "user": enrolment.user,
            "variant": (variant := own.get(enrolment.user_id)),
            **(_described(variant.revision) if variant and variant.revision else {}),
        }
        for enrolment in page
    ]
    context = {
        "exercise": exercise,
        "model": _described(exercise.current),
        "warnings": wording_warnings(exercise),
        "counts": counts | {"students": students.count()},
        "search": search,
        "page": page,
        "rows": rows,
    }
    return render_page(request, course, "Assignments", "dashboard/variants.html", context)


def _described(revision: Revision) -> dict[str, Any]:
    given = dict.fromkeys(each for part in revision.content.parts for each in part.kind.given)
    grammar = AnalysedGrammar.of(revision.content)
    described = {"given": list(given), **(grammar.outline() if grammar else {})}
    if "classes" in described:
        described["classes"] = ", ".join(described["classes"]) or "none of the five"
    return described


urls = [path("exercises/<int:pk>/grammars/", variants, name="course_variants")]
