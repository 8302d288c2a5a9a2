from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from courses.access import open_exercises, own_submissions
from courses.attempts import Refused, hand_in, latest_draft, save_draft
from courses.display.grammar import exercise_grammar
from courses.display.parts import sketch, submitted_parts, ungraded_parts
from courses.models import Draft, Exercise, Revision, Status, Submission
from courses.student.answer_form import (
    draft_context,
    form_context,
    new_stamp,
    overwrites_unseen_work,
    read_form,
)
from courses.student.overview import overview
from courses.student.pages import is_scripted, page, signed_in
from courses.student.standing import standing_context
from courses.variants import revision_for

Context = dict[str, Any]


@require_safe
@signed_in
def home(request: HttpRequest, student: User) -> HttpResponse:
    return page(request, "student/home.html", {"courses": overview(student)})


@require_safe
@signed_in
def exercise(request: HttpRequest, student: User, pk: int) -> HttpResponse:
    exercise = _open_exercise(student, pk)
    revision = revision_for(student, exercise)
    reference = revision.stored_reference
    draft = latest_draft(student, exercise.pk)
    answers = draft.answers if draft else {}
    context = _exercise_context(student, exercise, revision) | form_context(student, revision)
    latest = next((entry.submission for entry in context["standing"].history), None)
    if latest and (latest.revision_id, latest.answers) == (revision.pk, answers):
        context |= _result_context(latest, context)
    else:
        context["parts"] = ungraded_parts(revision, answers)
    context |= draft_context(draft) | {"outdated": _outdated_draft(student, revision)}
    context["is_broken"] = bool(reference and reference.error)
    return page(request, "student/exercise.html", context)


@require_POST
@signed_in
def draft(request: HttpRequest, student: User, pk: int) -> HttpResponse:
    revision, answers = read_form(student, _open_exercise(student, pk), request.POST)
    if overwrites_unseen_work(latest_draft(student, pk), request.POST):
        return HttpResponse(status=409)
    save_draft(student, revision, answers, new_stamp(request.POST))
    return HttpResponse(status=204)


@require_POST
@signed_in
def preview(request: HttpRequest, student: User, pk: int, index: int) -> HttpResponse:
    revision, answers = read_form(student, _open_exercise(student, pk), request.POST)
    if index >= len(revision.content.parts):
        raise Http404
    part = revision.content.parts[index]
    return render(request, "widgets/sketch.html", {"sketch": sketch(part.kind, answers[part.id])})


@require_POST
@signed_in
def submit(request: HttpRequest, student: User, pk: int) -> HttpResponse:
    revision, answers = read_form(student, _open_exercise(student, pk), request.POST)
    try:
        submission = hand_in(
            student, revision, answers, request.POST.get("token", ""), new_stamp(request.POST)
        )
    except Refused as refusal:
        return _refusal(request, revision.exercise, refusal)
    if not is_scripted(request):
        return redirect(submission)
    return _live_result(request, submission, form_context(student, revision))


@require_safe
@signed_in
def result(request: HttpRequest, student: User, pk: int) -> HttpResponse:
    submission = _own_submission(student, pk)
    if submission.status == Status.WAITING:
        return HttpResponse(status=204)
    if "reload" in request.GET:
        return HttpResponse(headers={"HX-Refresh": "true"})
    return _live_result(request, submission, {})


@require_safe
@signed_in
def attempt(request: HttpRequest, student: User, pk: int) -> HttpResponse:
    submission = _own_submission(student, pk)
    context = _exercise_context(student, submission.exercise, submission.graded_revision)
    context |= _result_context(submission, context)
    context["number"] = next(
        entry.number for entry in context["standing"].history if entry.submission == submission
    )
    return page(request, "student/attempt.html", context)


@require_POST
@signed_in
def reopen(request: HttpRequest, student: User, pk: int) -> HttpResponse:
    submission = _own_submission(student, pk)
    save_draft(student, submission.revision, submission.answers)
    return redirect(submission.exercise)


def _live_result(request: HttpRequest, submission: Submission, extra: Context) -> HttpResponse:
    context = standing_context(submission.student, submission.exercise)
    context |= _result_context(submission, context)
    context["marks"] = [view.answer.fields for view in context["parts"]]
    return render(request, "student/live_result.html", context | extra)


def _refusal(request: HttpRequest, exercise: Exercise, refusal: Refused) -> HttpResponse:
    if not is_scripted(request):
        messages.error(request, f"This was not submitted. {refusal} Your text is kept as your draft.")
        return redirect(exercise)
    response = HttpResponse(str(refusal), content_type="text/plain; charset=utf-8", status=422)
    if refusal.retry_after:
        response.status_code, response["Retry-After"] = 429, refusal.retry_after
    return response


def _open_exercise(student: User, pk: int) -> Exercise:
    return get_object_or_404(open_exercises(student).select_related("revision", "assignment__course"), pk=pk)


def _own_submission(student: User, pk: int) -> Submission:
    return get_object_or_404(
        own_submissions(student)
        .select_related("revision", "override", "exercise__revision", "exercise__assignment__course")
        .prefetch_related("results"),
        pk=pk,
    )


def _outdated_draft(student: User, revision: Revision) -> Draft | None:
    """The last draft for another grammar or other questions."""
    drafts = Draft.objects.filter(student=student, revision__exercise=revision.exercise_id).exclude(
        revision=revision
    )
    differing = (
        draft for draft in drafts.order_by("-saved_at") if not draft.revision.asks_the_same_as(revision)
    )
    return next((draft for draft in differing if any(draft.answers.values())), None)


def _exercise_context(student: User, exercise: Exercise, revision: Revision) -> Context:
    return standing_context(student, exercise) | {
        "content": revision.content,
        "grammar": exercise_grammar(revision.content, for_staff=False),
    }


def _result_context(submission: Submission, context: Context) -> Context:
    return {
        "submission": submission,
        "parts": submitted_parts(submission, context["standing"].terms.feedback),
    }
