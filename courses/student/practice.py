"""The practice page: a student's own grammar, analysed by a worker."""

from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods

from courses.display.pages import is_scripted, page, signed_in
from courses.models import Course, Practice
from courses.models.conventions import field_error
from courses.practice.graded_grammars import graded_on
from courses.practice.limits import (
    TooMuchPractice,
)
from courses.practice.questions import ask
from courses.rules.access import practice_courses
from grader.messages import Message, Plural
from grader.service import CLASS_NAMES, AnalysedGrammar, InputError

MAX_RULES = 50
MAX_CHARACTERS = 3_000


class PracticeForm(forms.Form):
    grammar = forms.CharField(
        max_length=MAX_CHARACTERS,
        strip=False,
        widget=forms.Textarea({"rows": 5, "placeholder": "S -> a S b | ε"}),
    )
    method = forms.ChoiceField(choices=list(CLASS_NAMES.items()))
    string = forms.CharField(label="String to parse (optional)", max_length=MAX_CHARACTERS, required=False)

    def __init__(self, student: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._student = student

    def clean(self) -> None:
        if "grammar" not in self.cleaned_data:
            return
        field = "grammar"
        try:
            grammar = AnalysedGrammar.read(self.cleaned_data["grammar"])
            if grammar.rule_count > MAX_RULES:
                raise InputError(
                    Plural(
                        "practice.too-many-rules",
                        "A grammar for practice has at most {count} rule.",
                        "A grammar for practice has at most {count} rules.",
                        count=MAX_RULES,
                    )
                )
            if refusal := _refusal(self._student, grammar):
                raise InputError(refusal)
            field = "string"
            grammar.check_input(self.cleaned_data.get("string", ""))
        except InputError as error:
            raise field_error(field, error) from None


@require_http_methods(["GET", "HEAD", "POST"])
@signed_in
def practice(request: HttpRequest, student: User, pk: int) -> HttpResponse:
    course = get_object_or_404(practice_courses(student), pk=pk)
    own = Practice.objects.filter(student=student, course=course)
    if request.method == "POST":
        form = PracticeForm(student, request.POST)
        if not form.is_valid():
            return page(request, "student/practice.html", {"course": course, "form": form})
        try:
            ask(student, course, form.cleaned_data)
        except TooMuchPractice as refusal:
            form.add_error(None, str(refusal))
            response = page(request, "student/practice.html", {"course": course, "form": form})
            response.status_code, response["Retry-After"] = 429, refusal.retry_after
            return response
        return redirect("practice", pk)
    latest = own.last()
    if is_scripted(request) and latest and latest.output is None:
        return HttpResponse(status=204)
    context = _output_context(student, course, latest) if latest else {}
    if is_scripted(request):
        return render(request, "student/practice_output.html", context)
    form = PracticeForm(student, initial=forms.model_to_dict(latest) if latest else None)
    return page(request, "student/practice.html", context | {"course": course, "form": form})


def _refusal(student: User, grammar: AnalysedGrammar) -> Message | None:
    if not (exercise := graded_on(student, grammar)):
        return None
    return Message(
        "practice.graded-grammar",
        "This is your grammar in “{title}”, so we leave that one to you until the assignment closes. "
        "Any other grammar is welcome here, and the exercise's page may offer another one like it.",
        title=exercise.title,
    )


def _output_context(student: User, course: Course, latest: Practice) -> dict[str, Any]:
    grammar = AnalysedGrammar.read(latest.grammar, course.resolved_convention())
    if latest.output and (refusal := _refusal(student, grammar)):  # the exercise has opened since
        latest.output, latest.error = {}, refusal
    return {"practice": latest, "grammar": grammar.view(is_bottom_up=latest.method != "ll1")}
