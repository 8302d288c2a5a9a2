"""Who is in a course, by the LMS's Names and Roles service."""

from courses.lti import claims
from courses.lti.claims import Member
from courses.lti.services.connector import MEMBERS, Connector, reading_answers

_MEDIA_TYPE = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"


def read_roster(connector: Connector, url: str) -> dict[str, Member]:
    """The course's members, by `sub`. All pages or nothing, since whoever is missing gets removed."""
    with reading_answers():
        members = [
            claims.member_of_roster(entry)
            for page in connector.pages(MEMBERS, url, _MEDIA_TYPE)
            for entry in page["members"]
        ]
    # Someone with an old enrolment and a live one is in the course.
    return {each.sub: each for each in sorted(members, key=lambda each: bool(each.role)) if each.sub}
