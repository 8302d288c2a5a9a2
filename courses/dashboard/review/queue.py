"""The Review tab: requests for review, and submissions that wait or have failed."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.db.models import OuterRef, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from courses.dashboard.ids import read_id
from courses.dashboard.pages import course_page, page_of, render_page
from courses.dashboard.review import ungraded
from courses.models import Course, Status
from courses.models.review import Comment, ReviewRequest
from courses.reviews.conversations import requests_in

_TITLES = {"open": "Open requests", "resolved": "Resolved", "failed": "Failed", "waiting": "Waiting"}


@course_page()
def reviews_page(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    lists: dict[str, QuerySet[Any]] = {
        "open": requests_in(course.pk).filter(resolved_at=None),
        "resolved": requests_in(course.pk).exclude(resolved_at=None).order_by("-resolved_at", "-pk"),
        "failed": ungraded.ungraded_in(course.pk, Status.FAILED),
        "waiting": ungraded.ungraded_in(course.pk, Status.WAITING),
    }
    shown = name if (name := request.GET.get("show", "")) in lists else "open"
    is_ungraded = shown in ("failed", "waiting")
    if request.method == "POST":
        if is_ungraded:
            which = request.POST.get("retry")
            chosen = lists[shown] if which == "all" else lists[shown].filter(pk=read_id(which))
            messages.success(request, f"Submissions queued again: {ungraded.retry(user, course.pk, chosen)}.")
        return redirect(request.get_full_path())
    page = page_of(request, lists[shown].values_list("pk", flat=True))
    on_page = lists[shown].filter(pk__in=list(page))
    if is_ungraded:
        submissions = ungraded.with_causes(on_page).select_related("student", "exercise").defer("answers")
        rows: Any = [(each, ungraded.cause(each)) for each in submissions]
    else:
        rows = _with_messages(on_page)
    counts = [
        (name, title, page.paginator.count if name == shown else lists[name].count())
        for name, title in _TITLES.items()
    ]
    context = {"shown": shown, "is_ungraded": is_ungraded, "counts": counts, "page": page, "rows": rows}
    return render_page(request, course, "Review", "dashboard/review/queue.html", context)


def _with_messages(requests: QuerySet[ReviewRequest]) -> QuerySet[ReviewRequest]:
    latest = Comment.objects.filter(submission=OuterRef("submission")).order_by("-pk")
    return (
        requests.select_related("submission__student", "submission__exercise", "resolver")
        .defer("submission__answers")
        .annotate(
            message=Subquery(latest.filter(is_from_staff=False).values("text")[:1]),
            is_answered=Subquery(latest.values("is_from_staff")[:1]),
        )
    )
