"""The number and section of someone who has left a course, which they get back if they return by any way."""

from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver

from courses.models.course import Course, Enrolment

DETAILS = ("student_number", "section")


class FormerEnrolment(models.Model):
    course = models.ForeignKey(Course, models.CASCADE, related_name="former_enrolments")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="former_enrolments")
    student_number = models.CharField(max_length=64, blank=True)
    section = models.CharField(max_length=100, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["course", "user"], name="one_former_enrolment_per_course")
        ]

    def __str__(self) -> str:
        return f"{self.user}, once in {self.course}"


def replaces(given: str, held: str) -> bool:
    """A blank wipes nothing, and neither does a number that has lost its zeros."""
    return bool(given) and given.rjust(len(held), "0") != held


def restore_details(course_id: int, newcomers: Iterable[Enrolment]) -> None:
    """Gives the former number and section back to enrolments that have just been stored.

    One that is saved alone needs no call.
    """
    by_user = {each.user_id: each for each in newcomers}
    former = FormerEnrolment.objects.filter(course=course_id, user__in=by_user)
    returning = []
    for before in former:
        returning.append(enrolment := by_user[before.user_id])
        for name in DETAILS:
            if not replaces(getattr(enrolment, name), held := getattr(before, name)):
                setattr(enrolment, name, held)
    if returning:
        Enrolment.objects.bulk_update(returning, DETAILS, batch_size=200)
        former.delete()


@receiver(post_save, sender=Enrolment)
def _enrolment_saved(instance: Enrolment, created: bool, raw: bool, **_: Any) -> None:
    if created and not raw:
        restore_details(instance.course_id, [instance])


@receiver(post_delete, sender=Enrolment)
def _enrolment_ended(instance: Enrolment, origin: Any, **_: Any) -> None:
    """Keeps the number and section, but not of an enrolment that goes with its course or its account."""
    details = {name: getattr(instance, name) for name in DETAILS}
    if getattr(origin, "model", type(origin)) is Enrolment and any(details.values()):
        FormerEnrolment.objects.update_or_create(
            details, course_id=instance.course_id, user_id=instance.user_id
        )
