"""Which account each person on a roster is. Where that is in doubt, the instructor decides."""

import re
from collections import defaultdict
from dataclasses import dataclass
from enum import StrEnum

from django.contrib.auth.models import User
from django.db.models import Q
from django.db.models.functions import Lower

from courses.accounts.manageable_accounts import is_local
from courses.accounts.personal_data import people_known_to
from courses.accounts.roster.columns import LABELS, folded
from courses.accounts.roster.people import ListedPerson, identifying_keys
from courses.models import Course, Enrolment, Role
from courses.models.former_enrolment import DETAILS, replaces
from grader.messages import Message, Text, all_of, quoted

Key = tuple[str, str]


class Fate(StrEnum):
    NEW = "new"
    EXISTING = "existing"  # has an account, and is not in the course
    CHANGED = "changed"
    ENROLLED = "enrolled"
    STAFF = "staff"
    DOUBTFUL = "doubtful"
    BAD = "bad"


@dataclass
class PlannedEnrolment:
    person: ListedPerson
    fate: Fate
    note: Text = ""
    account: User | None = None
    enrolment: Enrolment | None = None

    @property
    def changes(self) -> dict[str, str]:
        """What the roster changes in the enrolment."""
        if self.enrolment is None or self.enrolment.role != Role.STUDENT:
            return {}
        given = {name: getattr(self.person, name) for name in DETAILS}
        return {name: text for name, text in given.items() if replaces(text, getattr(self.enrolment, name))}


def plan_for(course: Course, people: list[ListedPerson]) -> list[PlannedEnrolment]:
    directory = _Directory(course, people)
    steps = [directory.step_for(person) for person in people]
    lines: dict[User | str, int] = {}
    for step in steps:
        first = lines.setdefault(step.account or step.person.new_username.lower(), step.person.line)
        if first != step.person.line:
            step.fate = Fate.BAD
            step.note = Message(
                "roster.same-account", "It leads to the same account as row {row}.", row=first
            )
    return steps


class _Directory:
    """The course's people, and the site's accounts that a roster may mean."""

    def __init__(self, course: Course, people: list[ListedPerson]) -> None:
        self._enrolments = {each.user_id: each for each in course.enrolments.select_related("user__origin")}
        self._former = {each.user_id: each for each in course.former_enrolments.all()}
        usernames = {person.new_username for person in people}
        # A launch must not lead into a course that its LMS has nothing to do with.
        is_eligible = (
            Q(lms=None)
            | Q(lms__platform__in=Course.objects.filter(pk=course.pk).values("lms__platform"))
            | Q(pk__in=people_known_to(course))
        )
        others = (
            User.objects.alias(name=Lower("username"), address=Lower("email"))
            .filter(
                Q(username__in=usernames)  # SQLite lowers only ASCII
                | Q(name__in={username.lower() for username in usernames})
                | Q(address__in={person.email.lower() for person in people if person.email})
                | Q(pk__in=course.former_enrolments.values("user"))
            )
            .filter(is_eligible)
            .exclude(enrolments__course=course)
            .select_related("origin")
            .order_by("pk")
        )
        self._accounts: dict[Key, list[User]] = defaultdict(list)
        for account in (*(each.user for each in self._enrolments.values()), *others):
            for key in self._keys(account):
                self._accounts[key].append(account)

    def step_for(self, person: ListedPerson) -> PlannedEnrolment:
        keys = [*person.keys, ("username", person.new_username.lower())]
        found = list(dict.fromkeys(account for key in keys for account in self._accounts.get(key, ())))
        if not found:
            return PlannedEnrolment(person, Fate.NEW)
        # An account that shares two details beats one that shares one, as when a username is a namesake's.
        ranked = sorted(
            found, key=lambda each: (each.pk not in self._enrolments, -self._likeness(person, each))
        )
        account, enrolment = ranked[0], self._enrolments.get(ranked[0].pk)
        rivals = [each for each in ranked[1:] if each.pk in self._enrolments]
        if rivals and self._likeness(person, rivals[0]) == self._likeness(person, account):
            both = all_of([quoted(account.username), quoted(rivals[0].username)])
            note = Message("roster.fits-two", "It fits two people in the course: {both}.", both=both)
            return PlannedEnrolment(person, Fate.BAD, note)
        step = PlannedEnrolment(person, Fate.EXISTING, "", account, enrolment)
        if doubt := self._doubt(person, account):
            step.fate, step.note = Fate.DOUBTFUL, doubt
        elif enrolment and enrolment.role != Role.STUDENT:
            step.fate, step.note = Fate.STAFF, f"Stays {enrolment.role}."
        elif enrolment:
            step.fate = Fate.CHANGED if step.changes else Fate.ENROLLED
            step.note = " ".join(
                f"{LABELS[name]}: {getattr(enrolment, name) or 'none'} → {text}."
                for name, text in step.changes.items()
            )
        elif former := self._former.get(account.pk):
            step.note = " ".join(
                f"{LABELS[name]}: {held}, as before."
                for name in DETAILS
                if (held := getattr(former, name)) and not replaces(getattr(person, name), held)
            )
        return step

    def _keys(self, account: User) -> list[Key]:
        enrolment = self._enrolments.get(account.pk) or self._former.get(account.pk)
        return identifying_keys(
            account.username, account.email, enrolment.student_number if enrolment else ""
        )

    def _likeness(self, person: ListedPerson, account: User) -> int:
        return len({*person.keys} & {*self._keys(account)}) + bool(_same_name(person, account))

    def _doubt(self, person: ListedPerson, account: User) -> str:
        given, held = dict(person.keys), dict(self._keys(account))
        differing = ["name"] * (_same_name(person, account) is False) + [
            LABELS[name].lower()
            for name in ("email", "student_number")
            if name in given and name in held and given[name] != held[name]
        ]
        difference = f"The account has another {' and '.join(differing)}." if differing else ""
        if account.pk in self._enrolments:
            return difference if self._likeness(person, account) <= len(differing) else ""
        if difference:
            return difference
        if not account.is_active:
            return "The account is switched off."
        if account.is_superuser:
            return "The account is an administrator's."
        if not is_local(account):
            return "The account has no password: its owner comes in through an LMS."
        if hasattr(account, "origin") and account.origin.is_self_made:
            return "The account was made with a join code, so no one has checked whose it is."
        if self._likeness(person, account) < 2 and not (person.email and account.email):
            is_by_number = "student_number" in given and "student_number" in held
            return f"Only the {'student number' if is_by_number else 'username'} is there to compare."
        return ""


def _same_name(person: ListedPerson, account: User) -> bool | None:
    """Whether the two have one name, or None if either has none.

    Order, accents and a middle name make no difference.
    """
    ours, theirs = ({*re.findall(r"\w+", folded(name))} for name in (person.name, account.get_full_name()))
    return (ours <= theirs or theirs <= ours) if ours and theirs else None
