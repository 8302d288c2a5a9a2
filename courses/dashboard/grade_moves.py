"""Whose grades a change moves, and by how much: shown before it is saved, and written in the audit trail."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from hashlib import sha256
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.http import HttpRequest
from django.utils.translation import ngettext

from courses.models import Course, Exercise
from courses.rules import audit, notices
from courses.submissions import gradebook
from grader.points import add_up, rounded, write_number

MAX_LISTED = 200  # students

_Points = dict[User, dict[Exercise, float]]


class GradeMove(NamedTuple):
    exercise: Exercise
    before: float | None  # None: not in the gradebook
    after: float | None

    @property
    def change(self) -> float:
        return rounded((self.after or 0) - (self.before or 0))

    @property
    def description(self) -> str:
        before, after = ("none" if each is None else write_number(each) for each in (self.before, self.after))
        return f"“{self.exercise.title}” from {before} to {after}"


class Moved(NamedTuple):
    student: User
    moves: list[GradeMove]

    @property
    def change(self) -> float:
        return add_up(move.change for move in self.moves)


class GradeMoves:
    """The grades that a change moves, for dashboard/grade_moves.html, which goes inside the <form>, also before
    anything is sent.

    That template adds the field `seen_moves`. A request without it, as from a script, is not asked to confirm.
    """

    def __init__(self, request: HttpRequest) -> None:
        self._seen = request.POST.getlist("seen_moves")
        self.students: list[Moved] = []  # the greatest loss first

    @property
    def is_held(self) -> bool:
        """The change was undone, and waits for the button under the list."""
        return bool(self.students and self._seen) and self.digest not in self._seen

    @property
    def has_changed(self) -> bool:
        """The user confirmed another list."""
        return self.is_held and any(self._seen)

    @property
    def digest(self) -> str:
        listed = [
            (each.student.pk, move.exercise.pk, move.before, move.after)
            for each in self.students
            for move in each.moves
        ]
        return sha256(repr(listed).encode()).hexdigest()[:32]

    @property
    def listed(self) -> list[Moved]:
        """The students to show: all, or both ends of a long list."""
        if len(self.students) <= MAX_LISTED:
            return self.students
        return self.students[: MAX_LISTED // 2] + self.students[-MAX_LISTED // 2 :]

    @property
    def falling(self) -> int:
        return sum(each.change < 0 for each in self.students)

    @property
    def rising(self) -> int:
        return sum(each.change > 0 for each in self.students)

    @property
    def summary(self) -> str:
        """The moves in a sentence, for the message after saving."""
        if (count := len(self.students)) == 0:
            return "No grade moved."
        return ngettext(
            "{count:,} student’s grade moved, as the audit trail shows.",
            "{count:,} students’ grades moved, as the audit trail shows.",
            count,
        ).format(count=count)


@contextmanager
def confirming_moves(
    request: HttpRequest,
    course: Course,
    cause: str,
    assignment_ids: Collection[int],
    student_ids: Collection[int] | None = None,
) -> Iterator[GradeMoves]:
    """Runs the block in a transaction, and undoes it if it moves grades in a way that the user has yet to confirm.

    `cause` starts each student's entry in the audit trail, as in “Changing the policy of “Homework””.
    """
    moves = GradeMoves(request)
    with transaction.atomic():
        # With their locks, no attempt that is graded meanwhile passes for an effect of the change.
        students = (
            gradebook.students_by_name(course).select_for_update(of=["self"], no_key=True).order_by("pk")
        )
        enrolments = list(students if student_ids is None else students.filter(user__in=student_ids))

        def points() -> _Points:
            columns = [each for each in gradebook.columns_of(course) if each.assignment_id in assignment_ids]
            return {
                row.enrolment.user: {
                    exercise: cell.points for exercise, cell in zip(columns, row.cells, strict=True) if cell
                }
                for row in gradebook.rows_for(columns, enrolments)
            }

        before = points()
        yield moves
        moves.students = _compared(before, points())
        if moves.is_held:
            transaction.set_rollback(True)
        else:
            texts: dict[int | None, str] = {each.student.pk: _entry(cause, each) for each in moves.students}
            audit.record_each(course.pk, request.user, texts)
            _tell_students(moves.students)


def _tell_students(moved: list[Moved]) -> None:
    """Tells students that their grade has moved, but not of work that only leaves or enters the gradebook with its
    assignment.
    """
    texts: dict[Exercise, dict[int, str]] = {}
    for student, moves in moved:
        for exercise, before, after in moves:
            if before is not None and after is not None:
                texts.setdefault(exercise, {})[student.pk] = (
                    f"A change by the staff moved your grade from {write_number(before)} to {write_number(after)}."
                )
    for exercise, by_student in texts.items():
        notices.tell(exercise, by_student, keeps_unread=True)


def _compared(before: _Points, after: _Points) -> list[Moved]:
    moved = []
    for student, old in before.items():
        new = after[student]
        moves = [GradeMove(exercise, old.get(exercise), new.get(exercise)) for exercise in old | new]
        if moves := [move for move in moves if move.change]:
            moved.append(Moved(student, moves))
    return sorted(moved, key=lambda each: (each.change, each.student.last_name, each.student.username))


def _entry(cause: str, moved: Moved) -> str:
    sign = "\N{MINUS SIGN}" if moved.change < 0 else "+"
    change = sign + write_number(abs(moved.change))
    return f"{cause} moved the points by {change}: {'; '.join(move.description for move in moved.moves)}."
