"""Reads a course's roster, its grade columns and their grades from the LMS."""

from collections import Counter
from contextlib import closing, suppress
from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone

from courses.accounts.returning import catch_up
from courses.jobs.queue import enqueue
from courses.lti import claims, offers, roles
from courses.lti.checking import check_column
from courses.lti.claims import Member
from courses.lti.links import note_link
from courses.lti.locks import lock_context
from courses.lti.models import Context, Launch, Membership, State
from courses.lti.outbox import QUEUE
from courses.lti.people import enrol, person_for, standing_of, withdraw
from courses.lti.services.connector import LINE_ITEMS, Connector, reading_answers
from courses.lti.services.roster import read_roster
from courses.lti.services.transport import PlatformError, Unavailable
from courses.models import Enrolment
from grader.messages import Message, sentences

INTERVAL = timedelta(hours=1)
_DORMANT = timedelta(days=30)  # without a launch
_VISIT = timedelta(hours=2)
_LINE_ITEMS_TYPE = "application/vnd.ims.lis.v2.lineitemcontainer+json"


def ask_for_sync(context: Context, delay: timedelta = timedelta()) -> None:
    Context.objects.filter(pk=context.pk).update(sync_at=timezone.now() + delay)
    if not delay:
        enqueue("sync_course", context.pk, queue=QUEUE)


def sync(context_id: int) -> None:
    started_at, row = timezone.now(), Context.objects.filter(pk=context_id)
    if not row.filter(sync_at__lte=started_at).update(sync_at=started_at + INTERVAL):
        return
    context = row.select_related("platform").get()
    if context.launched_at < started_at - _DORMANT and not _has_tokens(context, started_at):
        row.filter(launched_at=context.launched_at).update(sync_at=None)
    if not context.platform.is_active:
        return
    with closing(Connector(context.platform)) as connector:
        with suppress(PlatformError):  # not every platform allows it, and a launch brings the same news
            _find_links(connector, context)
        offers.give_up_old(context)
        row.update(sync_report=_report_on_roster(connector, context, started_at), synced_at=timezone.now())
        if context.shares_results:
            with suppress(Unavailable):  # each grade keeps the time when it was last seen
                for link in context.links.exclude(line_item=""):
                    check_column(connector, link)


def _has_tokens(context: Context, now: datetime) -> bool:
    """The API tokens of the LMS's people work only while the roster confirms their roles."""
    tokens = context.course.api_tokens.filter(owner__lms__platform=context.platform_id, revoked_at=None)
    return tokens.exclude(expires_at__lte=now).exists()


def _find_links(connector: Connector, context: Context) -> None:
    """Students can reach an assignment from our own pages before anyone has opened its activity."""
    if not context.line_items_url:
        return
    with reading_answers():
        found = [
            (
                claims.exact(item.get("resourceLinkId")),
                claims.exact(item.get("resourceId")),
                claims.url(item.get("id")),
            )
            for page in connector.pages(LINE_ITEMS, context.line_items_url, _LINE_ITEMS_TYPE)
            for item in page
        ]
    columns = dict(context.links.values_list("lms_id", "line_item"))
    # Only refusals show that a column is gone: the list may just write its address in another way.
    unlisted = context.links.exclude(line_item__in=[line_item for _, _, line_item in found])
    lost = set(unlisted.filter(deliveries__state=State.REFUSED).values_list("lms_id", flat=True))
    for lms_id, resource, line_item in found:
        if lms_id in lost or columns.get(lms_id) == "":  # or it was opened before it had a column
            _note_column(context, lms_id, None, line_item)
        elif lms_id and lms_id not in columns and resource.startswith(claims.RESOURCE_PREFIX):
            assignment_id = claims.row_id(resource.removeprefix(claims.RESOURCE_PREFIX))
            _note_column(context, lms_id, assignment_id, line_item)


@transaction.atomic
def _note_column(context: Context, lms_id: str, assignment_id: int | None, line_item: str) -> None:
    if lock_context(context):
        note_link(context, lms_id, assignment_id, line_item)


def _members(connector: Connector, context: Context) -> dict[str, Member]:
    if not context.members_url:
        raise PlatformError(
            Message(
                "lms.roster-not-offered",
                "The LMS does not offer it: switch on Names and Roles there. People join as they launch.",
            )
        )
    members = read_roster(connector, context.members_url)
    if not any(member.role for member in members.values()):
        raise PlatformError(Message("lms.roster-empty", "The LMS lists no one in the course."))
    return members


def _report_on_roster(connector: Connector, context: Context, started_at: datetime) -> Message:
    if not context.members_url and not context.links.exists():  # Moodle names it no sooner
        return Message(
            "lms.roster-later", "The roster is read once an activity has been added in the LMS and opened."
        )
    try:
        return _apply(context, _members(connector, context), started_at)
    except PlatformError as error:
        return Message(
            "lms.roster-unread", "The roster was not read, so nothing changed. {reason}", reason=error.reason
        )


def _launched_since(context: Context, moment: datetime) -> set[str]:
    launches = Launch.objects.filter(context=context, started_at__gte=moment)
    return set(launches.values_list("user__lms__sub", flat=True))


def _apply(context: Context, members: dict[str, Member], started_at: datetime) -> Message:
    enrolled = Enrolment.objects.filter(course=context.course_id, user__lms__platform=context.platform_id)
    newer = _launched_since(context, started_at)  # theirs is the later word
    # Rosters leave out the LMS's administrators and its test student, who may be at work here.
    visiting = enrolled.filter(lms__confirmed_at__gte=started_at - _VISIT).values_list(
        "user__lms__sub", flat=True
    )
    spared = _launched_since(context, started_at - _VISIT).intersection(visiting) - members.keys()
    about = ("user__lms__sub", "role", "user__first_name", "user__last_name", "user__email", "student_number")
    stored = {row[0]: row for row in enrolled.values_list(*about, "lms__listed_as")}
    active, counts = {sub: member for sub, member in members.items() if member.role}, Counter[str]()
    unchanged = {
        sub
        for sub, member in active.items()
        if sub in stored
        and all(new in ("", old) for new, old in zip((*member, member.role), stored[sub], strict=True))
    }
    with transaction.atomic():
        lock_context(context)
        confirmed = enrolled.filter(user__lms__sub__in=unchanged - newer)
        Membership.objects.filter(enrolment__in=confirmed).update(confirmed_at=started_at)
    for sub, member in active.items():
        if sub not in unchanged and sub not in newer:
            counts["changed"] += _admit(context, member)
    for enrolment in enrolled.filter(user__lms__sub__in=stored.keys() - active.keys() - newer - spared):
        with transaction.atomic():
            counts["removed" if withdraw(enrolment) else "kept"] += 1
    report = Message(
        "lms.roster-read",
        "The LMS lists {listed}: {changed} new or in a new role, {removed} removed.",
        listed=len(active),
        changed=counts["changed"],
        removed=counts["removed"],
    )
    if counts["kept"]:
        kept = Message(
            "lms.roster-kept",
            "Students who have left it but have work here are kept: {kept}.",
            kept=counts["kept"],
        )
        return sentences(report, kept)
    return report


@transaction.atomic
def _admit(context: Context, member: Member) -> bool:
    """A short transaction for each, so that grading never waits for a roster."""
    if not lock_context(context):
        return False
    person = person_for(context.platform, member)
    assert member.role is not None
    before = standing_of(context.course.enrolments.filter(user=person.user_id))
    standing = roles.by_roster(context.platform, member.role, before)
    if not enrol(context, person, member, standing, is_confirmed=standing.role == member.role):
        return False
    catch_up(context.course_id, [person.user_id])
    return True
