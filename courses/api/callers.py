"""Who is calling, and what they reach: what `access` gives the person, within the token's course and role."""

from datetime import datetime
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from django.utils import timezone
from ninja.security import HttpBearer

from courses.api import tokens
from courses.api.bodies import receive
from courses.api.errors import ApiError
from courses.api.limits import count_request
from courses.models import Assignment, Course, Exercise, Role, Submission
from courses.rules import access


class Caller(NamedTuple):
    user: User
    course: Course
    role: Role
    received_at: datetime

    @property
    def is_staff(self) -> bool:
        return self.role in access.STAFF

    def check_course(self, course_id: int) -> None:
        if course_id != self.course.pk:
            raise Http404

    def listed_assignments(self) -> QuerySet[Assignment]:
        return access.listed_assignments(self.user, as_student=not self.is_staff).filter(course=self.course)

    def open_assignments(self) -> QuerySet[Assignment]:
        return access.open_assignments(self.user, as_student=not self.is_staff).filter(course=self.course)

    def exercises(self) -> QuerySet[Exercise]:
        return Exercise.objects.filter(assignment__in=self.open_assignments())

    def exercise(self, pk: int) -> Exercise:
        found = access.open_exercise(self.user, pk, as_student=not self.is_staff)
        if found is None:
            raise Http404
        self.check_course(found.assignment.course_id)
        return found

    def submissions(self) -> QuerySet[Submission]:
        visible = Submission.objects.filter(exercise__in=self.exercises())
        return visible if self.is_staff else visible.filter(student=self.user)


class Request(HttpRequest):
    auth: Caller


class BearerToken(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> Caller:
        found = tokens.find(token.strip())
        if found is None:
            raise ApiError(401, "bad-token", "This token is not known here.")
        if found.revoked_at:
            raise ApiError(401, "bad-token", "This token was revoked.")
        if found.is_expired:
            raise ApiError(401, "bad-token", "This token has expired.")
        if not (roles := tokens.roles_within(found.owner, found.course, found.role)):
            raise ApiError(401, "bad-token", "This token's owner no longer has access to its course.")
        if tokens.lacks_word_of_lms(found):
            advice = (
                "The LMS no longer confirms the role of this token's owner. Open the course from the LMS."
            )
            raise ApiError(401, "bad-token", advice)
        receive(request)
        now = timezone.now()  # after a slow upload, and before any wait for the database
        count_request(found, now)
        return Caller(found.owner, found.course, roles[0], now)
