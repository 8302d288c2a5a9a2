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
RESOURCE_PREFIX = "parsegrade-assignment-"

_MEMBERSHIP = "http://purl.imsglobal.org/vocab/lis/v2/membership"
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


def role_of(roles: object) -> Role | None:
    """Only roles in the course count: whoever teaches at the institution may be a student here."""
    listed = [each for each in roles if isinstance(each, str)] if isinstance(roles, list) else []
    names = {each.removeprefix(_MEMBERSHIP + "#") for each in listed}  # Moodle's rosters leave the prefix out
    teaches = bool(names & {"Instructor", "Administrator"})
    learns = "Learner" in names or any(name.startswith(_MEMBERSHIP + "/Learner#") for name in names)
    assists = "TeachingAssistant" in names or any(
        name.startswith(_MEMBERSHIP + "/Instructor#TeachingAssistant") for name in names
    )
    if learns and not teaches:
        return Role.STUDENT  # Open edX calls students who help in the forum assistants too
    if assists:
        return Role.ASSISTANT  # Canvas calls its assistants instructors too
    return Role.INSTRUCTOR if teaches else None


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
