"""The forms with which staff comment and set scores."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet

from courses.models import Exercise
from courses.reviews import MessageField

_NUMBER = re.compile(r"[0-9]+[.,]?[0-9]*|[.,][0-9]+")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")


def read_score(text: str, points: float) -> float:
    """From points as typed, with a decimal point or comma, to a score from 0 to 1."""
    most = round(points, 6)  # a sum such as 0.1 + 0.7 falls just short
    if not _NUMBER.fullmatch(text) or (value := float(text.replace(",", "."))) > most:
        raise ValidationError({"points": f"Give a number from 0 to {most:g}, such as {most / 2:g}."})
    if most >= 1000 and _THOUSANDS.fullmatch(text):
        raise ValidationError({"points": "This comma could mean two things. Leave it out, or use a point."})
    return value / most


class ScoreForm(forms.Form):
    points = forms.CharField(
        max_length=20, widget=forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})
    )
    comment = MessageField("Reason", help_text="The student sees it.")

    def _add_score(self, exercise: Exercise | None) -> None:
        if exercise and "points" in self.cleaned_data:
            self.cleaned_data["score"] = read_score(self.cleaned_data["points"], exercise.current.points)


class AttemptScoreForm(ScoreForm):
    def __init__(self, exercise: Exercise, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.exercise = exercise
        self.fields["points"].label = f"Points of {exercise.current.points:g}"

    def clean(self) -> None:
        self._add_score(self.exercise)


class _ExerciseChoice(forms.ModelChoiceField[Exercise]):
    def label_from_instance(self, obj: Exercise) -> str:
        return f"{obj.assignment.title}: {obj} (of {obj.current.points:g})"


class FinalScoreForm(ScoreForm):
    def __init__(self, exercises: QuerySet[Exercise], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {"exercise": _ExerciseChoice(exercises, empty_label="Choose …"), **self.fields}

    def clean(self) -> None:
        self._add_score(self.cleaned_data.get("exercise"))


class CommentForm(forms.Form):
    text = MessageField("Write to the student")
