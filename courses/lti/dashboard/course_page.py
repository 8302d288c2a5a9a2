"""A course's LMS tab: its connection, and the state of each grade."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.views.decorators.http import require_POST

from courses import audit
from courses.access import INSTRUCTORS
from courses.dashboard.pages import course_page, page_of, render_page
from courses.lti import contexts, outbox
from courses.lti.claims import row_id
from courses.lti.models import Context, Delivery, Platform, State
from courses.lti.syncing import ask_for_sync
from courses.models import Course, Role


@course_page()
def lms_page(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    context = Context.objects.filter(course=course).select_related("platform").first()
    if context is None:
        return _unconnected(request, course)
    counts = {state: Count("deliveries", filter=Q(deliveries__state=state)) for state in State.values}
    linked = context.links.filter(assignment__course=course).select_related("assignment")
    deliveries = _deliveries(context, request.GET).select_related("link__assignment", "enrolment__user")
    about = {
        "lms": context,
        "links": linked.annotate(**counts).order_by("assignment", "pk"),
        "unlinked": course.assignments.exclude(lms_links__context=context),
        "outsiders": course.enrolments.filter(role=Role.STUDENT)
        .exclude(user__lms__platform=context.platform)
        .count(),
        "is_syncing": context.sync_at is not None and context.sync_at <= timezone.now(),
        "can_disconnect": not hasattr(user, "lms"),
        "states": State.choices,
        "page": page_of(
            request, deliveries.order_by("-state", "-changed_at", "pk")
        ),  # the delivered come last
    }
    return render_page(request, course, "LMS", "lti/course.html", about)


@course_page()
@require_POST
def resend(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    context = get_object_or_404(Context, course=course)
    outbox.resume(context.platform_id)
    if count := outbox.resend(_deliveries(context, request.POST), context.platform_id):
        audit.record(course.pk, user, f"Had grades sent to the LMS again: {count}.")
    messages.success(request, f"Grades queued to be sent again: {count}.")
    return redirect("admin:course_lms", course.pk)


@course_page(INSTRUCTORS)
@require_POST
def sync(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    ask_for_sync(get_object_or_404(Context, course=course))
    return redirect("admin:course_lms", course.pk)


@course_page(INSTRUCTORS)
@require_POST
def tie_code(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    if Context.objects.filter(course=course).exists():
        return redirect("admin:course_lms", course.pk)
    return _unconnected(request, course, contexts.new_tie_code(user, course))


@course_page(INSTRUCTORS)
@require_POST
def disconnect(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    context = get_object_or_404(Context, course=course)
    if hasattr(user, "lms"):
        messages.error(request, "You came from the LMS, so this would lock you out. Ask an administrator.")
    else:
        contexts.untie(user, context)
    return redirect("admin:course_lms", course.pk)


def _unconnected(request: HttpRequest, course: Course, code: str = "") -> HttpResponse:
    about = {"code": code, "has_platform": Platform.objects.filter(is_active=True).exists()}
    return render_page(request, course, "LMS", "lti/unconnected.html", about)


def _deliveries(context: Context, asked: Any) -> QuerySet[Delivery]:
    deliveries = Delivery.objects.filter(link__context=context)
    if asked.get("state") in State.values:
        deliveries = deliveries.filter(state=asked["state"])
    for name, field in (("link", "link"), ("delivery", "pk")):
        if asked.get(name):
            deliveries = deliveries.filter(**{field: row_id(asked[name]) or 0})
    return deliveries
