"""Every place where the database refers to a person. A test fails for a model that is missing here."""

from typing import Any, NamedTuple

from django.apps import apps
from django.contrib.auth.models import User
from django.db.models import QuerySet

from courses.models import Course

_EXERCISE = "exercise__assignment__course"


class Holding(NamedTuple):
    title: str
    model: str  # its label
    to_person: str
    to_course: str
    left_out: tuple[str, ...] = ()  # of an export: secrets, and reference answers

    def rows(self, course: Course, person: User) -> QuerySet[Any]:
        manager = apps.get_model(self.model)._default_manager
        rows: QuerySet[Any] = manager.filter(**{self.to_person: person, self.to_course: course})
        return rows


# Exported and erased with the course's data. A row comes after those that it refers to.
HOLDINGS = (
    # First, so that it is erased last: the end of an enrolment makes one.
    Holding("former enrolment", "courses.FormerEnrolment", "user", "course"),
    Holding("enrolment", "courses.Enrolment", "user", "course"),
    Holding("own grammars", "courses.Variant", "student", _EXERCISE),
    Holding("drafts", "courses.Draft", "student", f"revision__{_EXERCISE}"),
    Holding("earlier drafts", "courses.EarlierDraft", "student", f"revision__{_EXERCISE}"),
    Holding("submissions", "courses.Submission", "student", _EXERCISE),
    Holding("results", "courses.Result", "submission__student", f"submission__{_EXERCISE}"),
    Holding("grades", "courses.Grade", "student", _EXERCISE),
    Holding("overrides", "courses.Override", "student", _EXERCISE),
    Holding("extensions", "courses.Extension", "student", "assignment__course"),
    Holding(
        "requests for review", "courses.ReviewRequest", "submission__student", f"submission__{_EXERCISE}"
    ),
    Holding("comments", "courses.Comment", "submission__student", f"submission__{_EXERCISE}"),
    Holding("notices", "courses.Notice", "student", "assignment__course"),
    Holding("regraded scores", "courses.Proposal", "student", f"regrade__{_EXERCISE}"),
    Holding("regrade forecasts", "courses.Forecast", "student", f"regrade__{_EXERCISE}"),
    Holding("practice", "courses.Practice", "student", "course"),
    Holding("drills", "courses.Drill", "student", f"model__{_EXERCISE}", ("references", "worked")),
    Holding("shares of class figures", "courses.Digest", "enrolment__user", "enrolment__course"),
    Holding("simulated work", "courses.PlannedWork", "enrolment__user", "enrolment__course"),
    Holding("API tokens", "api.Token", "owner", "course", ("digest",)),
    Holding("API receipts", "api.Receipt", "student", "course"),
    Holding("role in the LMS", "lti.Membership", "enrolment__user", "enrolment__course"),
    Holding("grades for the LMS", "lti.Delivery", "enrolment__user", "enrolment__course"),
    Holding(
        "launches from the LMS", "lti.Launch", "user", "context__course", ("state", "nonce", "deep_linking")
    ),
    Holding("audit trail", "courses.AuditEntry", "student", "course"),
)

# Parts of the account itself, which go with it: a model, and the fields to export.
ACCOUNT_PARTS = {
    "courses.AccountOrigin": ("is_self_made",),
    "courses.PasswordLink": ("expires_at",),
    "courses.WorkerShare": ("next_turn_at", "practised_at"),
    "lti.Person": ("platform__name", "sub"),
}

# Who did something to another's data. These rows are the other's, and they keep the account of whoever did it.
SIGNATURES = {
    "admin.LogEntry.user",
    "courses.AccountOrigin.address_giver",
    "courses.AuditEntry.actor",
    "courses.Comment.author",
    "courses.Override.author",
    "courses.PasswordLink.issuer",
    "courses.Regrade.author",
    "courses.ReviewRequest.resolver",
}
