"""Brings the course, the person and the activity up to date with a verified launch."""

from django.db import transaction
from django.db.models import QuerySet

from courses.accounts.returning import catch_up
from courses.lti import claims, outbox, roles
from courses.lti.claims import LTI, Claims
from courses.lti.contexts import context_for, identity
from courses.lti.launching.refusal import Refusal
from courses.lti.links import note_link
from courses.lti.models import Context, Launch, Link, Person, State
from courses.lti.people import enrol, person_for, standing_of, unconfirm, withdraw
from courses.models import Enrolment, Role


def admit(launch: Launch, message: Claims) -> None:
    platform, member = launch.platform, claims.member_of_launch(message)
    if (product := claims.product(message)) not in ("", platform.product):
        platform.product = product
        platform.save(update_fields=["product"])
    contexts = Context.objects.filter(**identity(platform, message))
    place = Enrolment.objects.filter(
        course__lms__in=contexts, user__lms__platform=platform, user__lms__sub=member.sub
    )
    before = standing_of(place)
    if contexts.filter(sync_at=None).exists():  # its roster has not been read for long
        before = before._replace(listed_as="")
    standing = roles.by_launch(platform, message, member, before) if member.role else None
    # Canvas leaves out the roles of a concluded course. If it is running, its roster removes this teacher.
    is_past_teacher = before.role == Role.INSTRUCTOR and claims.names_no_course_role(message[LTI + "roles"])
    if standing is None and not is_past_teacher:
        _turn_away(place, message)
    with transaction.atomic():
        launch.context = context = context_for(platform, message)
        person = person_for(platform, member)
        _check_account(person)
        launch.user = person.user
        if claims.is_deep_linking(message):
            launch.deep_linking = _deep_linking(message[claims.DEEP_LINKING])
        else:
            launch.link = _link(context, message)  # may lock all enrolments, so it comes before this one's
        if standing is None:
            unconfirm(place)
        elif enrol(context, person, member, standing, is_confirmed=True):
            catch_up(context.course_id, [person.user_id])
        if launch.link:
            # Whatever was in the way, the LMS now lets this student into the activity.
            refused = launch.link.deliveries.filter(enrolment__user=person.user, state=State.REFUSED)
            outbox.resend(refused, launch.platform_id)
        launch.save(update_fields=["user", "context", "link", "deep_linking"])


def _turn_away(place: QuerySet[Enrolment], message: Claims) -> None:
    with transaction.atomic():
        for enrolment in place:
            withdraw(enrolment)
    cause = "The LMS does not name you as a student, an assistant or an instructor of this course."
    remedy = "The course may have ended there. If it has not, ask to be enrolled in it."
    raise Refusal("role", cause, remedy, roles=message[LTI + "roles"])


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
