"""Assignments made for an activity that the LMS has yet to create. It never says if it does not."""

from datetime import timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.forms import model_to_dict
from django.utils import timezone

from courses.lti.locks import lock_context
from courses.lti.models import Context, Offer
from courses.models import Assignment
from courses.rules import audit

_PATIENCE = timedelta(hours=1)


@transaction.atomic
def offer(actor: User, context: Context, title: str) -> Assignment:
    """A double click, or another try with the same title, gets the same assignment."""
    lock_context(context)
    offered = context.course.assignments.filter(pk__in=context.offers.values("number"), title=title)
    assignment = offered.first() or new_assignment(actor, context, title)
    about = {"title": title, "made_at": timezone.now()}
    Offer.objects.update_or_create(about, context=context, number=assignment.pk)
    return assignment


def new_assignment(actor: User | None, context: Context, title: str) -> Assignment:
    audit.record(context.course_id, actor, f"Added the assignment “{title}”.")
    return context.course.assignments.create(title=title, is_published=False)


def take_up(context: Context, number: int) -> Assignment | None:
    """The course's assignment that an activity names. One that was given up too soon is made again."""
    taken = context.offers.filter(number=number).first()
    assignment = context.course.assignments.filter(pk=number).first()
    if taken and taken.delete()[0] and assignment is None:
        return new_assignment(None, context, taken.title)
    return assignment


def untouched(context: Context) -> list[Assignment]:
    """The assignments that no activity has named, and that hold nothing but the title they were given."""
    titles = dict(context.offers.values_list("number", "title"))
    empty = context.course.assignments.filter(pk__in=titles, exercises=None, lms_links=None, extensions=None)
    return [each for each in empty if _is_as_made(each, titles[each.pk])]


@transaction.atomic
def give_up_old(context: Context) -> None:
    if not lock_context(context):
        return
    old = Offer.objects.filter(context=context, made_at__lte=timezone.now() - _PATIENCE)
    for assignment in untouched(context):
        if old.filter(number=assignment.pk).exists():
            text = f"Removed the empty assignment “{assignment.title}”, since no activity in the LMS uses it."
            audit.record(context.course_id, None, text)
            assignment.delete()


def _is_as_made(assignment: Assignment, title: str) -> bool:
    made = Assignment(pk=assignment.pk, course_id=assignment.course_id, title=title, is_published=False)
    return model_to_dict(assignment) == model_to_dict(made)
