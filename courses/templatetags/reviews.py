"""Gives pages their conversations and notices."""

from typing import Any

from django import template
from django.contrib.auth.models import User
from django.db.models import QuerySet

from courses.display.formats import full_name
from courses.models import Exercise, Submission
from courses.models.review import Notice, ReviewRequest
from courses.reviews.conversations import unread_on, with_unread_replies
from courses.rules import notices
from courses.student.reviews import RequestForm
from grader.points import write_points

register = template.Library()
register.filter("name", full_name)


@register.filter
def grade_of(score: float | None, points: float) -> str:
    return "none" if score is None else write_points(score, points)


@register.filter
def change_of(change: float, points: float) -> str:
    return f"{round(change * points, 2):+g}".replace("-", "\N{MINUS SIGN}")


@register.simple_tag
def conversation_for_student(submission: Submission) -> dict[str, Any]:
    """Showing the replies marks them as read."""
    comments = list(submission.comments.select_related("author"))
    if unread := [each.pk for each in comments if each.is_unread]:
        submission.comments.filter(pk__in=unread).update(is_unread=False)
    request = ReviewRequest.objects.filter(submission=submission).first() if comments else None
    return {"comments": comments, "request": request, "form": RequestForm()}


@register.simple_tag
def unread_replies(student: User) -> QuerySet[Submission]:
    return with_unread_replies(student).select_related("exercise").only("exercise__title")


@register.simple_tag
def unread_notices(student: User) -> QuerySet[Notice]:
    return notices.unread(student).select_related("exercise", "assignment__course")


@register.simple_tag
def news_of(student: User, exercise: Exercise, history: list[object]) -> dict[str, Any]:
    """Showing the notices marks them as read."""
    return {
        "notices": notices.read(student, exercise),
        "replied": unread_on(student, exercise) if history else [],
    }
