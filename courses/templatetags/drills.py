"""Lets a page offer practice on another grammar."""

from django import template

from courses.drills import can_be_drilled
from courses.models import Exercise

register = template.Library()


@register.filter
def offers_drills(exercise: Exercise) -> bool:
    return exercise.assignment.course.has_practice and can_be_drilled(exercise.current)
