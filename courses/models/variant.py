"""The grammar that a student was given on an exercise that varies."""

from django.conf import settings
from django.db import models

from courses.models.exercise import Exercise
from courses.models.message_field import MessageField
from courses.models.revision import Revision


class Variant(models.Model):
    student = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="variants")
    exercise = models.ForeignKey(Exercise, models.CASCADE, related_name="variants")
    origin = models.ForeignKey(Revision, models.CASCADE, related_name="+")  # the model of its grammar
    base = models.ForeignKey(Revision, models.CASCADE, related_name="+")  # the last edit that it has followed
    # None for a student who has the exercise as it is written.
    revision = models.OneToOneField(Revision, models.CASCADE, null=True, related_name="variant")
    fingerprint = models.CharField(max_length=32, blank=True)  # of its grammar, whatever the names
    is_shared = models.BooleanField(default=False)  # given when no distinct grammar was left
    is_seen = models.BooleanField(default=False)  # from then on its grammar stays
    problem = MessageField(blank=True)  # why it has no revision, or an outdated one

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["exercise", "student"], name="one_variant_per_student"),
            models.UniqueConstraint(
                fields=["exercise", "fingerprint"],
                condition=models.Q(is_shared=False, revision__isnull=False),
                name="one_student_per_grammar",
            ),
        ]

    def __str__(self) -> str:
        return f"Grammar of {self.student} for {self.exercise}"

    @property
    def seed(self) -> str:
        return f"{self.exercise_id}-{self.student_id}"
