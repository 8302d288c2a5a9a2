"""Brings the course, the person and the activity up to date with a verified launch."""

from django.db import transaction

from courses.accounts.returning import catch_up
from courses.lti import claims, outbox
from courses.lti.claims import LTI, Claims, Member
from courses.lti.contexts import context_for, identity
from courses.lti.launching.refusal import Refusal
from courses.lti.links import note_link
from courses.lti.models import Context, Launch, Link, Person, State
from courses.lti.people import enrol, person_for, withdraw
from courses.models import Enrolment


def admit(launch: Launch, message: Claims) -> None:
    member = claims.member_of_launch(message)
    if member.role is None:
        _turn_away(launch, message, member)
    with transaction.atomic():
        launch.context = context = context_for(launch.platform, message)
        person = person_for(launch.platform, member)
        _check_account(person)
        launch.user = person.user
        if message[LTI + "message_type"] == "LtiDeepLinkingRequest":
            launch.deep_linking = _deep_linking(message[claims.DEEP_LINKING])
        else:
            launch.link = _link(context, message)  # may lock all enrolments, so it comes before this one's
        if enrol(context, person, member):
            catch_up(context.course_id, [person.user_id])
        if launch.link:
            # Whatever was in the way, the LMS now lets this student into the activity.
            refused = launch.link.deliveries.filter(enrolment__user=person.user, state=State.REFUSED)
            outbox.resend(refused, launch.platform_id)
        launch.save(update_fields=["user", "context", "link", "deep_linking"])


def _turn_away(launch: Launch, message: Claims, member: Member) -> None:
    contexts = Context.objects.filter(**identity(launch.platform, message))
    with transaction.atomic():
        for enrolment in Enrolment.objects.filter(
            course__lms__in=contexts, user__lms__platform=launch.platform, user__lms__sub=member.sub
        ):
            withdraw(enrolment)
    cause = "The LMS does not name you as a student, an assistant or an instructor of this course."
    raise Refusal("role", cause, "Ask to be enrolled in the course there.", roles=message[LTI + "roles"])


def _check_account(person: Person) -> None:
    user = person.user
    if not user.is_active:
        remedy = "An administrator can switch it on again, under Accounts."
        raise Refusal("account", "Your Parsegrade account is switched off.", remedy, username=user.username)
    if user.is_superuser or user.has_usable_password():
        cause = "This account has been given a password or an administrator's rights, so no LMS may open it."
        remedy = "Sign in with its password, or ask an administrator to take both away."
        raise Refusal("account", cause, remedy, username=user.username)


def _link(context: Context, message: Claims) -> Link:
    return note_link(
        context,
        claims.exact(message[LTI + "resource_link"]["id"]),
        claims.row_id(claims.section(message, LTI + "custom").get(claims.ASSIGNMENT_PARAMETER)),
        claims.url(claims.section(message, claims.GRADE_SERVICE).get("lineitem")),
    )


def _deep_linking(settings: Claims) -> Claims:
    return_url = settings["deep_link_return_url"]
    # Open edX takes several, but puts them all on one activity with one grade.
    takes_several = settings.get("accept_multiple") in (True, "true") and "/lti_consumer/" not in return_url
    data = claims.exact(settings.get("data"), 100_000)
    return {"deep_link_return_url": return_url, "accept_multiple": takes_several, "data": data}
