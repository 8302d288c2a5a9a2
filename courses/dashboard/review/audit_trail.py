"""The audit trail's page."""

from django.contrib.auth.models import User
from django.db.models import Q
from django.http import HttpRequest, HttpResponse

from courses.dashboard.ids import read_id
from courses.dashboard.pages import course_page, mentions, page_of, render_page
from courses.models import Course

_NAMES = ("username", "first_name", "last_name", "email")
_MAX_WORDS = 5


@course_page()
def audit_page(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    entries = course.audit.all()
    if student := request.GET.get("student"):
        entries = entries.filter(student=read_id(student))
    if words := request.GET.get("q", "").replace("\0", "").split()[:_MAX_WORDS]:
        people = User.objects.all()
        for word in words:
            numbered = course.enrolments.filter(student_number=word).values("user")
            people = people.filter(mentions(word[:150], _NAMES) | Q(pk__in=numbered))
        entries = entries.filter(student__in=people)
    context = {
        "page": page_of(request, entries.prefetch_related("actor", "student")),
        "is_filtered": bool(student or words),
    }
    return render_page(request, course, "Audit trail", "dashboard/review/audit.html", context)
