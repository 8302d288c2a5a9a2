"""Reads what a platform says of people and courses. Any claim may be missing, or of the wrong type."""

import re
from typing import Any, NamedTuple

from courses.lti.addresses import MAX_URL_LENGTH
from courses.models import Role

LTI = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/deep_linking_settings"
GRADE_SERVICE = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
ROSTER_SERVICE = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"
ASSIGNMENT_PARAMETER = "parsegrade_assignment"
ROLES_PARAMETER = "parsegrade_roles"
RESOURCE_PREFIX = "parsegrade-assignment-"

_MEMBERSHIP = "http://purl.imsglobal.org/vocab/lis/v2/membership"
_ASSISTANT = _MEMBERSHIP + "/Instructor#TeachingAssistant"
_WIDER_ROLE = re.compile("/(institution|system)/person#")
_UNSTORABLE = re.compile("[\x00-\x1f\ud800-\udfff]")

Claims = dict[str, Any]


class Member(NamedTuple):
    sub: str
    role: Role | None
    first_name: str
    last_name: str
    email: str
    student_number: str


def section(claims: Claims, name: str) -> Claims:
    return found if isinstance(found := claims.get(name), dict) else {}


def text(value: object, limit: int = 200) -> str:
    return _UNSTORABLE.sub(" ", value).strip()[:limit] if isinstance(value, str) else ""


def exact(value: object, limit: int = 255) -> str:
    """An id is never tidied or cut, or two could become one. Empty if it cannot be kept as it is."""
    written = str(value) if type(value) in (str, int) else ""
    return written if len(written) <= limit and not _UNSTORABLE.search(written) else ""


def url(value: object) -> str:
    return exact(value, MAX_URL_LENGTH)


def row_id(value: object) -> int | None:
    return int(written) if re.fullmatch("[0-9]{1,18}", written := exact(value)) else None


def is_deep_linking(message: Claims) -> bool:
    return bool(message[LTI + "message_type"] == "LtiDeepLinkingRequest")


def members_url(message: Claims) -> str:
    return url(section(message, ROSTER_SERVICE).get("context_memberships_url"))


def product(message: Claims) -> str:
    return text(section(message, LTI + "tool_platform").get("product_family_code"), 40).lower()


def strings(value: object) -> list[str]:
    return [each for each in value if isinstance(each, str)] if isinstance(value, list) else []


def role_of(roles: object) -> Role | None:
    """The role here for the LMS's roles.

    Only roles in the course count: whoever teaches at the institution may be a student here.
    """
    names = [each.removeprefix(_MEMBERSHIP + "#") for each in strings(roles)]  # as in Moodle's rosters
    assists = sum(name == "TeachingAssistant" or name.startswith(_ASSISTANT) for name in names)
    # Canvas calls its assistants instructors too.
    if "Administrator" in names or names.count("Instructor") > min(assists, 1):
        return Role.INSTRUCTOR
    if "Learner" in names or any(name.startswith(_MEMBERSHIP + "/Learner#") for name in names):
        return Role.STUDENT  # though they assist too: staff would see the solutions to their own work
    return Role.ASSISTANT if assists else None


def hides_a_teacher(message: Claims) -> bool:
    """Canvas's claim names Instructor once for a teacher who assists. Its variable names it for each role."""
    in_full = text(section(message, LTI + "custom").get(ROLES_PARAMETER), 4000).split(",")
    is_staff = _MEMBERSHIP + "#Instructor" in strings(message[LTI + "roles"])
    return is_staff and role_of(in_full) == Role.INSTRUCTOR


def names_no_course_role(roles: object) -> bool:
    return all(_WIDER_ROLE.search(each) for each in strings(roles))


def administers_site(roles: object) -> bool:
    return any(each.endswith("/person#Administrator") for each in strings(roles))


def member_of_launch(claims: Claims) -> Member:
    number = section(claims, LTI + "lis").get("person_sourcedid")
    return _member(claims, claims.get("sub"), role_of(claims.get(LTI + "roles")), number)


def member_of_roster(entry: Claims) -> Member:
    role = role_of(entry.get("roles")) if entry.get("status", "Active") == "Active" else None
    return _member(entry, entry.get("user_id"), role, entry.get("lis_person_sourcedid"))


def _member(claims: Claims, sub: object, role: Role | None, number: object) -> Member:
    first, last = text(claims.get("given_name"), 150), text(claims.get("family_name"), 150)
    if not (first or last):
        first, _, last = text(claims.get("name"), 150).rpartition(" ")
    student_number = text(number, 64)
    if student_number.startswith("$"):  # a variable that the LMS did not fill in
        student_number = ""
    return Member(exact(sub), role, first, last, exact(claims.get("email"), 254), student_number)
