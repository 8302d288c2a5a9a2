"""Links with which people set their passwords, for an instructor to hand out."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from courses.accounts.manageable_accounts import UNCLAIMED, manageable_by, why_no_link
from courses.accounts.password_links import HANDED_OUT_LIFE, Issued, issue_links
from courses.dashboard.pages import course_page, render_page
from courses.dashboard.people.person import enrolment_of
from courses.display.spreadsheets import csv_response, xlsx_response
from courses.models import Course, Role
from courses.models.account import PasswordLink
from courses.rules import audit
from courses.rules.access import INSTRUCTORS
from courses.rules.sent_forms import mark_done

_DOWNLOADS = {"csv": csv_response, "xlsx": xlsx_response}
_MADE_ONE = "The link was made already, and is not shown again. If you did not copy it, get another."
_MADE_SLIPS = (
    "The slips were made already, and are not shown again. If you did not print them, make new ones."
)


@require_POST
@course_page(INSTRUCTORS)
def one_link(request: HttpRequest, user: User, course: Course, pk: int) -> HttpResponse:
    account = enrolment_of(course, pk).user
    refusal = why_no_link(user, account)
    links = [] if refusal else _issue(request, user, course, [account])
    if links:
        mark_done(request, _MADE_ONE, reverse("admin:course_person", args=[course.pk, pk]))
    context = {"account": account, "links": links, "refusal": refusal}
    return render_page(request, course, "People", "people/link.html", context, 403 if refusal else 200)


@course_page(INSTRUCTORS)
def class_links(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    students = course.enrolments.filter(role=Role.STUDENT)
    unclaimed = User.objects.filter(UNCLAIMED, pk__in=students.values("user"))
    ours = unclaimed.filter(pk__in=manageable_by(user)).order_by("last_name", "first_name", "username")
    if "withdraw" in request.POST:
        count, _ = _outstanding(user, course).delete()
        audit.record(course.pk, user, f"Withdrew the unused password links: {count}.")
        messages.success(request, "The unused links no longer work.")
        return redirect(request.path)
    if layout := request.POST.get("layout"):
        links = _issue(request, user, course, list(ours))
        if layout not in _DOWNLOADS:  # a download leaves its page open, and may be asked for again
            mark_done(request, _MADE_SLIPS)
            return render(request, "people/slips.html", {"course": course, "links": links})
        details = {pk: rest for pk, *rest in students.values_list("user", "student_number", "section")}
        rows = [["Name", "Username", "Email address", "Student number", "Section", "Link", "Expires"]]
        for account, url, expires_at in links:
            names = [account.get_full_name(), account.username, account.email]
            rows.append([*names, *details.get(account.pk, ("", "")), url, course.write_time(expires_at)])
        return _DOWNLOADS[layout](f"{course} password links", rows)
    context = {
        "count": ours.count(),
        "others": unclaimed.exclude(pk__in=ours).count(),
        "outstanding": _outstanding(user, course).count(),
        "days": HANDED_OUT_LIFE.days,
        "has_mail": bool(settings.EMAIL_HOST),
    }
    return render_page(request, course, "People", "people/links.html", context)


@transaction.atomic
def _issue(request: HttpRequest, user: User, course: Course, accounts: list[User]) -> list[Issued]:
    audit.record(course.pk, user, "Made a password link.", [account.pk for account in accounts])
    return issue_links(request, accounts, user)


def _outstanding(user: User, course: Course) -> QuerySet[PasswordLink]:
    people = course.enrolments.values("user")
    links = PasswordLink.objects.filter(user__in=people, issuer__isnull=False, expires_at__gt=timezone.now())
    return links.filter(user__in=manageable_by(user))
