"""A person's role, where neither a launch nor the roster says all of it.

Moodle calls a non-editing teacher Instructor in a launch, and Learner in the roster.
Canvas gives a teacher who also assists the same roles as an assistant.
"""

from contextlib import closing
from typing import NamedTuple

from courses.lti import claims
from courses.lti.claims import LTI, Claims, Member
from courses.lti.models import Platform
from courses.lti.services.connector import Connector
from courses.lti.services.roster import read_roster
from courses.lti.services.transport import PlatformError
from courses.models import Role
from courses.rules.access import STAFF


class KnownRoles(NamedTuple):
    """Either is empty while it is not known."""

    role: str = ""  # here
    listed_as: str = ""  # in the LMS's roster


def by_launch(platform: Platform, message: Claims, member: Member, before: KnownRoles) -> KnownRoles:
    """May call the LMS, so it belongs outside any transaction."""
    assert member.role is not None
    is_choosing = claims.is_deep_linking(message)
    if platform.is_moodle and member.role == Role.INSTRUCTOR:
        if before.listed_as == Role.INSTRUCTOR:
            return KnownRoles(Role.INSTRUCTOR, Role.INSTRUCTOR)
        if is_choosing:  # which Moodle allows only to those who may edit
            return KnownRoles(Role.INSTRUCTOR)
        if before == KnownRoles(Role.ASSISTANT, Role.STUDENT):
            return before
        return _ask_moodle(platform, message, member.sub, before)
    # An assistant can edit an activity's parameters, so there they only keep a role.
    if claims.hides_a_teacher(message) and (is_choosing or before.role == Role.INSTRUCTOR):
        return KnownRoles(Role.INSTRUCTOR, member.role)
    return KnownRoles(member.role, member.role)


def by_roster(platform: Platform, listed_as: Role, before: KnownRoles) -> KnownRoles:
    """What a launch has added to the roster's word holds until that word changes."""
    is_learner_still = listed_as == Role.STUDENT and before.listed_as in ("", Role.STUDENT)
    if platform.is_moodle and is_learner_still and before.role in STAFF:
        return KnownRoles(Role.ASSISTANT, listed_as)
    if before == KnownRoles(Role.INSTRUCTOR, listed_as) and platform.is_canvas:
        return before
    return KnownRoles(listed_as, listed_as)


def _ask_moodle(platform: Platform, message: Claims, sub: str, before: KnownRoles) -> KnownRoles:
    unproven = KnownRoles(
        Role.INSTRUCTOR if before.role == Role.INSTRUCTOR else Role.ASSISTANT, before.listed_as
    )
    if not (url := claims.members_url(message)):
        return unproven
    try:
        with closing(Connector(platform)) as connector:
            roster = read_roster(connector, url)
    except PlatformError:
        return unproven
    if sub in roster and (listed_as := roster[sub].role):
        return KnownRoles(Role.INSTRUCTOR if listed_as == Role.INSTRUCTOR else Role.ASSISTANT, listed_as)
    # Not enrolled: an administrator, or whoever is building a course that has no one in it yet.
    may_edit = not roster or claims.administers_site(message[LTI + "roles"])
    return KnownRoles(Role.INSTRUCTOR) if may_edit else unproven
