"""Which course here belongs to a course in the LMS."""

from datetime import timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from courses.accounts.codes import digest, new_code, tidy_code
from courses.lti import claims, offers
from courses.lti.claims import LTI, Claims
from courses.lti.links import note_link
from courses.lti.locks import lock_context
from courses.lti.models import Context, Launch, Platform, TieCode
from courses.lti.services.connector import RESULTS
from courses.models import Course, Enrolment
from courses.models.locks import lock
from courses.rules import audit

CODE_LIFE = timedelta(hours=1)

_OF_A_LAUNCH = ("members_url", "line_items_url", "shares_results", "launched_at", "sync_at")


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
    members_url, grade_service = claims.members_url(message), claims.section(message, claims.GRADE_SERVICE)
    if context.sync_at is None or (members_url and not context.members_url):
        context.sync_at = now
    context.members_url = members_url or context.members_url
    context.line_items_url = claims.url(grade_service.get("lineitems")) or context.line_items_url
    if "scope" in grade_service:
        context.shares_results = RESULTS in claims.strings(grade_service["scope"])
    context.launched_at = now
    context.save(update_fields=["title", *_OF_A_LAUNCH])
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
    return not context.is_tied and context.course.assignments.count() == len(offers.untouched(context))


@transaction.atomic
def tie(actor: User, context: Context, code: str) -> None:
    lock_context(context)
    if not can_tie(context):
        raise CannotTie("This course already has assignments here, so it cannot be tied to another.")
    codes = TieCode.objects.filter(digest=_digest(code), expires_at__gt=timezone.now(), course__lms=None)
    if (found := codes.first()) is None or not found.delete()[0]:
        raise CannotTie(
            "This code is wrong, used or over an hour old. Get a new one from the course's LMS tab."
        )
    empty = context.course
    newcomers = empty.enrolments.filter(user__lms__platform=context.platform_id)
    lock(Enrolment.objects.filter(course=found.course_id))
    Enrolment.objects.filter(course=found.course_id, user__in=newcomers.values("user")).delete()
    newcomers.update(course=found.course_id)
    context.course, context.is_tied, context.sync_at = found.course, True, timezone.now()
    context.save(update_fields=["course", "is_tied", "sync_at"])
    Course.objects.filter(pk=empty.pk).delete()
    for link in context.links.all():  # those opened before now may name this course's assignments
        note_link(context, link.lms_id, None, "")
    audit.record(found.course_id, actor, f"Tied the course to “{context}” in {context.platform}.")


def before_reinstall(context: Context) -> Context | None:
    """The same LMS course under another deployment, if that has the assignments and this one none."""
    same = Context.objects.filter(platform=context.platform_id, lms_id=context.lms_id).exclude(pk=context.pk)
    earlier = same.exclude(course__assignments=None).order_by("launched_at").last()
    return earlier if earlier and can_tie(context) else None


@transaction.atomic
def resume(actor: User, context: Context, earlier: Context) -> None:
    """Hands a new deployment, with its people and activities, to the course of an earlier one."""
    is_held = all(lock_context(each) for each in sorted([context, earlier], key=lambda each: each.pk))
    if not (is_held and can_tie(context)):
        raise CannotTie("This course has just changed. Reload the page in your LMS.")
    for name in ("deployment", *_OF_A_LAUNCH):
        setattr(earlier, name, getattr(context, name))
    lock(earlier.course.enrolments.all())
    newcomers = context.course.enrolments.filter(user__lms__platform=context.platform_id)
    newcomers.exclude(user__in=earlier.course.enrolments.values("user")).update(course=earlier.course_id)
    for link in context.links.all():
        Launch.objects.filter(link=link).update(
            link=note_link(earlier, link.lms_id, link.asks_for, link.line_item)
        )
    Launch.objects.filter(context=context).update(context=earlier)
    Course.objects.filter(pk=context.course_id).delete()
    earlier.save(update_fields=["deployment", *_OF_A_LAUNCH])
    audit.record(earlier.course_id, actor, f"Moved the course to a new installation in {earlier.platform}.")


@transaction.atomic
def untie(actor: User, context: Context) -> None:
    """Disconnects an LMS course.

    Its people lose their places, since the LMS can no longer take those away. Their work stays.
    """
    lock_context(context)
    lock(context.course.enrolments.all())
    context.course.enrolments.filter(user__lms__platform=context.platform_id).delete()
    audit.record(context.course_id, actor, f"Disconnected the course from “{context}” in {context.platform}.")
    context.delete()


def _digest(code: str) -> str:
    return digest(tidy_code(code))
