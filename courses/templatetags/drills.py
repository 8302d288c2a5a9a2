"""Lets a page offer practice on another grammar."""

from django import template

from courses.models import Exercise
from courses.models.practice import Drill
from grader.service import can_vary, practice_title

register = template.Library()


@register.filter
def offers_drills(exercise: Exercise) -> bool:
    return exercise.assignment.course.has_practice and can_vary(exercise.current.content)


@register.filter
def drill_title(drill: Drill) -> str:
    return practice_title(drill.model.content)
