"""More time or more attempts, for one student or many."""

from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods, require_POST

from courses.dashboard.extension_forms import ExtensionForm, ExtensionWithdrawalForm
from courses.dashboard.grade_moves import GradeMoves, confirming_moves
from courses.dashboard.ids import read_id
from courses.dashboard.pages import course_page, has_role_in, page_of, render_page
from courses.dashboard.typed_students import Roll, name_of
from courses.models import Assignment, Course, Extension, Feedback
from courses.models.locks import lock
from courses.rules.access import INSTRUCTORS
from courses.rules.policy import Terms
from courses.submissions import extension_gains
from courses.submissions.extensions import extend, withdraw_extension
from courses.submissions.gradebook import students_by_name


@require_http_methods(["GET", "HEAD", "POST"])
@course_page()
def extensions(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    moves = GradeMoves(request)
    if request.method == "POST":
        if not has_role_in(user, course, INSTRUCTORS):
            raise PermissionDenied
        with transaction.atomic():
            _lock_terms(course.assignments.filter(pk=read_id(request.POST.get("assignment"))))
            form = ExtensionForm(course, request.POST)
            if form.is_valid() and not (moves := _grant(request, user, form)).is_held:
                return redirect("admin:course_extensions", course.pk)
    else:
        ids = [read_id(each) for each in request.GET.getlist("student")]
        names = students_by_name(course).filter(user__in=ids).values_list("user__username", flat=True)
        initial = {"students": "\n".join(names), "assignment": request.GET.get("assignment")}
        form = ExtensionForm(course, initial=initial)
    granted = Extension.objects.filter(assignment__course=course).select_related("assignment", "student")
    page = page_of(request, granted.order_by("-pk"))
    rows = [(Terms(each.assignment, each), ExtensionWithdrawalForm(each, course)) for each in page]
    context = {"form": form, "moves": moves, "page": page, "granted": rows}
    return render_page(request, course, "Extensions", "dashboard/extensions.html", context)


@require_POST
@course_page(INSTRUCTORS)
def withdraw(request: HttpRequest, user: User, course: Course, pk: int) -> HttpResponse:
    done, moves = redirect("admin:course_extensions", course.pk), GradeMoves(request)
    with transaction.atomic():
        _lock_terms(course.assignments.filter(extensions=pk))
        if (extension := Extension.objects.filter(assignment__course=course, pk=pk).first()) is None:
            if "seen_version" not in request.POST:
                raise Http404
            messages.info(request, "That extension was already withdrawn.")
            return done
        assignment, student = extension.assignment, extension.student
        form = ExtensionWithdrawalForm(extension, course, request.POST)
        if form.is_valid():
            cause = f"Withdrawing the extension of “{assignment.title}”"
            with confirming_moves(request, course, cause, [assignment.pk], [student.pk]) as moves:
                withdraw_extension(user, extension)
            if not moves.is_held:
                messages.success(
                    request, f"The extension of {name_of(student)} is withdrawn. {moves.summary}"
                )
                return done
    context = {"form": form, "moves": moves, "assignment": assignment, "student": student}
    return render_page(request, course, "Extensions", "dashboard/withdraw_extension.html", context)


def _grant(request: HttpRequest, user: User, form: ExtensionForm) -> GradeMoves:
    assignment, students = form.cleaned_data["assignment"], form.cleaned_data["students"]
    cause = f"An extension of “{assignment.title}”"
    with confirming_moves(request, form.course, cause, [assignment.pk], students) as moves:
        changes = extend(user, assignment, students, **form.given)
    if moves.is_held:
        return moves
    _report(request, form.roll, changes)
    if moves.students:
        messages.info(request, moves.summary)
    if Terms(assignment).is_closed and assignment.feedback_after == Feedback.SOLUTION:
        messages.warning(request, "The solutions to this assignment are already released to the class.")
    return moves


def _report(request: HttpRequest, roll: Roll, changes: dict[int, extension_gains.TermsChange]) -> None:
    extended, shortened, idle = {}, {}, {}
    for student, change in changes.items():
        terms = f"{extension_gains.in_words(change.after)}."
        if change.loses:
            shortened[student] = f"{extension_gains.in_words(change.before)} became {terms}"
        elif change.gains:
            extended[student] = " ".join([terms, *change.caveats])
        else:
            idle[student] = " ".join(change.caveats) or terms
    for level, one, many, texts in (
        (messages.SUCCESS, "Extended for %d student.", "Extended for %d students.", extended),
        (messages.WARNING, "Shortened for %d student.", "Shortened for %d students.", shortened),
        (
            messages.WARNING,
            "Saved, but %d student gains nothing.",
            "Saved, but %d students gain nothing.",
            idle,
        ),
    ):
        if count := len(texts):
            messages.add_message(
                request, level, " ".join([ngettext(one, many, count) % count, *roll.tell(texts)])
            )


def _lock_terms(assignments: QuerySet[Assignment]) -> None:
    """Holds off colleagues who change its policy or its extensions, until the commit."""
    lock(assignments)


urls = [
    path("extensions/", extensions, name="course_extensions"),
    path("extensions/<int:pk>/withdraw/", withdraw, name="course_extension_withdraw"),
]
