"""A course's LMS tab: its connection, and the state of each grade."""

from collections import Counter
from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.db.models import Case, QuerySet, Value, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from courses.dashboard.pages import course_page, page_of, render_page
from courses.lti import contexts, outbox
from courses.lti.claims import row_id
from courses.lti.models import Context, Delivery, Platform, State
from courses.lti.syncing import ask_for_sync
from courses.models import Course, Role
from courses.rules import audit
from courses.rules.access import INSTRUCTORS
from courses.rules.sent_forms import mark_done

_SHOWN = ("waiting", "refused", "differs", "sent", "delivered")


@course_page()
def lms_page(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    context = Context.objects.filter(course=course).select_related("platform").first()
    if context is None:
        return _unconnected(request, course)
    counts = Counter(_deliveries(context, {}).values_list("link", "shown"))
    linked = context.links.filter(assignment__course=course).select_related("assignment")
    deliveries = _deliveries(context, request.GET).select_related("link__assignment", "enrolment__user")
    about = {
        "lms": context,
        "links": [
            (link, [counts[link.pk, state] for state in _SHOWN])
            for link in linked.order_by("assignment", "pk")
        ],
        "unlinked": course.assignments.exclude(lms_links__context=context),
        "outsiders": course.enrolments.filter(role=Role.STUDENT)
        .exclude(user__lms__platform=context.platform)
        .count(),
        "lacks_names": course.enrolments.filter(
            user__lms__platform=context.platform, user__first_name="", user__last_name=""
        ).exists(),
        "is_syncing": context.sync_at is not None and context.sync_at <= timezone.now(),
        "can_disconnect": not hasattr(user, "lms"),
        "states": _SHOWN,
        "page": page_of(
            request, deliveries.order_by("-state", "-shown", "-changed_at", "pk")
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
    note = "A code is shown only once. Get a new one if you did not copy it."
    mark_done(request, note, reverse("admin:course_lms", args=[course.pk]))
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


def _deliveries(context: Context, asked: Any) -> QuerySet[Any]:
    shown = Case(When(state=State.DELIVERED, checked_at=None, then=Value("sent")), default="state")
    deliveries = Delivery.objects.filter(link__context=context).annotate(shown=shown)
    if asked.get("state") in _SHOWN:
        deliveries = deliveries.filter(shown=asked["state"])
    for name, field in (("link", "link"), ("delivery", "pk")):
        if asked.get(name):
            deliveries = deliveries.filter(**{field: row_id(asked[name]) or 0})
    return deliveries
