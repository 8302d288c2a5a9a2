"""One submission as the staff see it, and what they can do about it."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.db import transaction
from django.forms import Form
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from courses import adjustments, reviews
from courses.dashboard.ids import read_id
from courses.dashboard.pages import course_page, render_page
from courses.dashboard.review import trouble
from courses.dashboard.review.forms import AttemptScoreForm, CommentForm
from courses.display.grammar import exercise_grammar
from courses.display.parts import PartView, solved_parts, submitted_parts
from courses.models import Course, Feedback, Override, Submission
from courses.models.review import ReviewRequest
from courses.student.standing import standing_context
from grader.notation.printing import write_points


@course_page()
def submission_page(request: HttpRequest, user: User, course: Course, pk: int) -> HttpResponse:
    submissions = trouble.with_causes(Submission.objects.filter(exercise__assignment__course=course))
    related = ("student", "revision", "override__author", "exercise__revision", "exercise__assignment")
    submission = get_object_or_404(
        submissions.select_related(*related).prefetch_related("results__revision"), pk=pk
    )
    action = request.POST.get("do")
    override = getattr(submission, "override", None)
    initial = override and {"points": write_points(override.score, submission.exercise.current.points)}
    forms: dict[str, Form] = {
        "score_form": AttemptScoreForm(
            submission.exercise, request.POST if action == "override" else None, initial=initial
        ),
        "comment_form": CommentForm(request.POST if action in ("comment", "resolve") else None),
    }
    forms["comment_form"].fields["text"].required = action == "comment"
    if request.method == "POST" and not any(form.errors for form in forms.values()):
        data = next((form.cleaned_data for form in forms.values() if form.is_bound), {})
        _act(request, user, submission, data)
        return redirect("admin:courses_submission_change", pk)
    return render_page(request, course, "Review", "dashboard/submission.html", _context(submission) | forms)


@transaction.atomic
def _act(request: HttpRequest, user: User, submission: Submission, data: dict[str, Any]) -> None:
    exercise = submission.exercise
    match request.POST.get("do"):
        case "override":
            reviews.take_turn(submission)
            adjustments.override(
                user, submission.student, exercise, data["score"], data["comment"], submission
            )
            score = f"{write_points(data['score'], exercise.current.points)} of {exercise.current.points:g}"
            reviews.comment(user, submission, f"I have set the score to {score}. {data['comment']}")
            messages.success(request, f"The score is set to {score}.")
            _resolve(request, user, submission)
        case "withdraw":
            reviews.take_turn(submission)
            if override := Override.objects.filter(submission=submission).first():
                adjustments.withdraw_override(user, override)
                reviews.comment(user, submission, "I have withdrawn the score that was set for this answer.")
            messages.success(request, "The override is withdrawn.")
        case "comment":
            reviews.comment(user, submission, data["text"])
            messages.success(request, "The student can now read your comment.")
        case "resolve":
            if data["text"]:
                reviews.comment(user, submission, data["text"])
            _resolve(request, user, submission)
        case "retry":
            trouble.retry(user, exercise.assignment.course_id, Submission.objects.filter(pk=submission.pk))


def _resolve(request: HttpRequest, user: User, submission: Submission) -> None:
    if not reviews.open_request(submission).exists():
        return
    if reviews.resolve(user, submission, read_id(request.POST.get("seen"))):
        messages.success(request, "The request is resolved.")
    else:
        messages.warning(request, "The student has written meanwhile, so the request is still open.")


def _context(submission: Submission) -> dict[str, Any]:
    standing = standing_context(submission.student, submission.exercise)["standing"]
    revision = submission.graded_revision
    comments = list(submission.comments.select_related("author"))
    own_request = ReviewRequest.objects.filter(submission=submission).select_related("resolver").first()
    context = {
        "submission": submission,
        "exercise": submission.exercise,
        "revision": revision,
        "standing": standing,
        "entry": next(entry for entry in standing.history if entry.submission == submission),
        "cause": trouble.cause(submission),
        "grammar": exercise_grammar(revision.content, for_staff=True),
        "parts": _parts(submission),
        "results": sorted(submission.results.all(), key=lambda result: -result.pk),
        "comments": comments,
        "seen": comments[-1].pk if comments else 0,
        "review": own_request,
        "next_request": _next_request(submission, own_request),
    }
    if revision.definition["grammar"] != submission.revision.definition["grammar"]:
        context["grammar_seen"] = exercise_grammar(submission.revision.content, for_staff=True)
    return context


def _parts(submission: Submission) -> list[PartView]:
    """An answer with no result is marked by hand, so it needs the reference most."""
    views = submitted_parts(submission, Feedback.SOLUTION)
    if submission.result is None and (reference := submission.revision.stored_reference):
        solved = [] if reference.error else solved_parts(submission.revision, reference.parts)
        for view, solution in zip(views, solved, strict=False):
            view.solution = solution.answer
    return views


def _next_request(submission: Submission, own: ReviewRequest | None) -> ReviewRequest | None:
    """The one after this, so that a request can be skipped, and then the oldest again."""
    queue = reviews.requests_in(submission.exercise.assignment.course_id).filter(resolved_at=None)
    others = queue.exclude(submission=submission)
    return (others.filter(opened_at__gt=own.opened_at).first() if own else None) or others.first()
