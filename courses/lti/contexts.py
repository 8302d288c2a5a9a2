"""Which course here belongs to a course in the LMS."""

from datetime import timedelta
from hashlib import sha256

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from courses import audit
from courses.accounts.codes import new_code, tidy_code
from courses.lti import claims
from courses.lti.claims import LTI, Claims
from courses.lti.links import note_link
from courses.lti.locks import hold_context, hold_enrolments
from courses.lti.models import Context, Platform, TieCode
from courses.models import Course, Enrolment

CODE_LIFE = timedelta(hours=1)


class CannotTie(Exception):
    pass


def identity(platform: Platform, message: Claims) -> Claims:
    """A context's id is unique only within its deployment."""
    return {
        "platform": platform,
        "deployment": claims.exact(message.get(LTI + "deployment_id")),
        "lms_id": claims.exact(claims.section(message, LTI + "context").get("id")),
    }


def context_for(platform: Platform, message: Claims) -> Context:
    about, now = claims.section(message, LTI + "context"), timezone.now()
    title = claims.text(about.get("title")) or claims.text(about.get("label"))
    name = title or "Untitled course"
    context, _ = Context.objects.select_for_update(no_key=True).get_or_create(
        {"course": lambda: Course.objects.create(title=name), "title": name, "launched_at": now},
        **identity(platform, message),
    )
    if title and title != context.title:
        if not context.is_tied:  # and only if no one has renamed it here
            Course.objects.filter(pk=context.course_id, title=context.title).update(title=title)
        context.title = title
    members_url = claims.url(claims.section(message, claims.ROSTER_SERVICE).get("context_memberships_url"))
    line_items_url = claims.url(claims.section(message, claims.GRADE_SERVICE).get("lineitems"))
    context.members_url = members_url or context.members_url
    context.line_items_url = line_items_url or context.line_items_url
    context.launched_at, context.sync_at = now, context.sync_at or now
    context.save(update_fields=["title", "members_url", "line_items_url", "launched_at", "sync_at"])
    return context


@transaction.atomic
def new_tie_code(actor: User, course: Course) -> str:
    code = new_code(groups=4)
    TieCode.objects.update_or_create(
        {"digest": _digest(code), "expires_at": timezone.now() + CODE_LIFE}, course=course
    )
    audit.record(course.pk, actor, "Made a code to tie the course to an LMS.")
    return code


def can_tie(context: Context) -> bool:
    """Tying deletes the course that the first launch made, so that must still be empty."""
    return not context.is_tied and not context.course.assignments.exists()


@transaction.atomic
def tie(actor: User, context: Context, code: str) -> None:
    hold_context(context)
    if not can_tie(context):
        raise CannotTie("This course already has assignments here, so it cannot be tied to another.")
    codes = TieCode.objects.filter(digest=_digest(code), expires_at__gt=timezone.now(), course__lms=None)
    if (found := codes.first()) is None or not found.delete()[0]:
        raise CannotTie(
            "This code is wrong, used or over an hour old. Get a new one from the course's LMS tab."
        )
    empty = context.course
    newcomers = empty.enrolments.filter(user__lms__platform=context.platform_id)
    hold_enrolments(Enrolment.objects.filter(course=found.course_id))
    Enrolment.objects.filter(course=found.course_id, user__in=newcomers.values("user")).delete()
    newcomers.update(course=found.course_id)
    context.course, context.is_tied, context.sync_at = found.course, True, timezone.now()
    context.save(update_fields=["course", "is_tied", "sync_at"])
    Course.objects.filter(pk=empty.pk).delete()
    for link in context.links.all():  # those opened before now may name this course's assignments
        note_link(context, link.lms_id, None, "")
    audit.record(found.course_id, actor, f"Tied the course to “{context}” in {context.platform}.")


@transaction.atomic
def untie(actor: User, context: Context) -> None:
    """Its people lose their places, since the LMS can no longer take those away. Their work stays."""
    hold_context(context)
    hold_enrolments(context.course.enrolments.all())
    context.course.enrolments.filter(user__lms__platform=context.platform_id).delete()
    audit.record(context.course_id, actor, f"Disconnected the course from “{context}” in {context.platform}.")
    context.delete()


def _digest(code: str) -> str:
    return sha256(tidy_code(code).encode()).hexdigest()
