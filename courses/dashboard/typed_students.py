"""Finds the students whom someone has typed a list of. Where a line has two readings, it is refused."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError

from courses.models import Course
from courses.submissions.gradebook import students_by_name

MAX_NAMED = 30  # in one sentence
_SEPARATORS = ";\t,"  # the loosest first


def name_of(user: User) -> str:
    """Tells namesakes apart."""
    return f"{user.get_full_name()} ({user.username})" if user.get_full_name() else user.username


class Roll:
    """A course's students, by all that they may be called."""

    def __init__(self, course: Course) -> None:
        self.names: dict[int, str] = {}  # in the gradebook's order
        self.usernames: dict[str, int] = {}
        self.people: dict[str, set[int]] = defaultdict(set)
        self.sections: dict[str, set[int]] = defaultdict(set)
        self.first_names: set[str] = set()
        self.last_names: set[str] = set()
        for enrolment in students_by_name(course):
            user = enrolment.user
            self.names[user.pk] = name_of(user)
            self.usernames[user.username] = user.pk
            names = (user.get_full_name(), user.last_name, f"{user.last_name}, {user.first_name}")
            for name in (user.username, user.email, enrolment.student_number, name_of(user), *names):
                self.people[_folded(name)].add(user.pk)
            self.sections[_folded(enrolment.section)].add(user.pk)
            self.first_names.add(_folded(user.first_name))
            self.last_names.add(_folded(user.last_name))

    def find(self, text: str) -> set[int]:
        """The students' ids. Raises ValidationError, with every line that is at fault."""
        chosen: set[int] = set()
        errors = []
        for number, line in enumerate(text.splitlines(), 1):
            try:
                chosen |= self._find(line) if _folded(line) else set()
            except ValidationError as error:
                errors.append(f"Line {number}: {error.message}")
        if errors or not chosen:
            raise ValidationError(errors or "Name at least one student.")
        return chosen

    def tell(self, texts: Mapping[int, str]) -> list[str]:
        """Takes a text for each student's id, and gives each different one after the names of those it is about."""
        groups = defaultdict(list)
        for student, name in self.names.items():
            if student in texts:
                groups[texts[student]].append(name)
        told = []
        for text, names in groups.items():
            rest = f" and {len(names) - MAX_NAMED} more" if len(names) > MAX_NAMED else ""
            told.append(f"{', '.join(names[:MAX_NAMED])}{rest}: {text}")
        return told

    def _find(self, text: str) -> set[int]:
        text = text.strip()
        if found := self._named(text):
            return found
        separator = next((each for each in _SEPARATORS if each in text), None)
        if separator is None:
            raise ValidationError(f"no student of this course is “{text}”.")
        pieces = [piece.strip() for piece in text.split(separator) if _folded(piece)]
        if self._may_be_one_person(pieces):
            raise ValidationError(
                f"no student of this course is “{text}”. If you mean several, put each on a line of their own."
            )
        return {student for piece in pieces for student in self._find(piece)}

    def _named(self, name: str) -> set[int]:
        found = {self.usernames[name]} if name in self.usernames else self.people.get(_folded(name), set())
        if len(found) > 1 or (found and _folded(name) in self.sections):
            raise ValidationError(f"“{name}” fits several students. Give a username.")
        return found or self.sections.get(_folded(name), set())

    def _may_be_one_person(self, pieces: list[str]) -> bool:
        """Whether the pieces may name one person, as “Last, First” does, or a roster's row with its section."""
        folded = [_folded(piece) for piece in pieces]
        if len(pieces) < 2:
            return False
        if all(piece in self.usernames for piece in pieces):
            return len(pieces) == 2 and folded[0] in self.last_names
        if any(each in self.first_names or each in self.last_names for each in folded):
            return True
        people = {student for each in folded for student in self.people.get(each, ())}
        return any(people & self.sections.get(each, set()) for each in folded)


def _folded(name: str) -> str:
    words = re.sub(f"[{_SEPARATORS}]", " , ", unicodedata.normalize("NFKC", name).casefold()).split()
    return " ".join(words).strip(", ")
