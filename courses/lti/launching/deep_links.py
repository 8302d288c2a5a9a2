"""The signed answer to a Deep Linking request."""

from collections.abc import Iterable

from pylti1p3.deep_link import DeepLink
from pylti1p3.deep_link_resource import DeepLinkResource
from pylti1p3.lineitem import LineItem

from courses.lti.claims import ASSIGNMENT_PARAMETER, RESOURCE_PREFIX
from courses.lti.models import Launch
from courses.lti.services.connector import lifetime, registration_of
from courses.models import Assignment
from courses.submissions import grades

_POINTS_WHILE_EMPTY = 100  # a column needs a maximum, and the LMS scales each grade to it


def signed_choice(launch: Launch, assignments: Iterable[Assignment], launch_url: str) -> str:
    assert launch.context is not None
    link = DeepLink(registration_of(launch.platform), launch.context.deployment, launch.deep_linking)
    message = link.get_message_jwt([_resource(each, launch_url) for each in assignments]) | lifetime()
    if not launch.deep_linking["data"]:
        del message["https://purl.imsglobal.org/spec/lti-dl/claim/data"]
    return str(link.encode_jwt(message))  # type: ignore[no-untyped-call]


def _resource(assignment: Assignment, launch_url: str) -> DeepLinkResource:
    column = LineItem().set_label(assignment.title).set_resource_id(f"{RESOURCE_PREFIX}{assignment.pk}")
    column.set_score_maximum(grades.maximum(assignment) or _POINTS_WHILE_EMPTY)
    resource = DeepLinkResource().set_title(assignment.title).set_url(launch_url).set_lineitem(column)
    # Copying a course changes the ids of its links, but keeps their parameters.
    return resource.set_custom_params({ASSIGNMENT_PARAMETER: str(assignment.pk)})
