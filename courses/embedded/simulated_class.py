"""The demo's simulated class. Its work is only planned at the start: workers hand it in when they are idle."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from random import Random

from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User
from django.db import transaction

from courses.exercises.references import reference_of
from courses.jobs.queue import WHEN_IDLE, enqueue
from courses.models import Course, Enrolment, Exercise
from courses.models.summary import SIMULATED_PREFIX, PlannedWork
from courses.submissions.attempts import Refused, hand_in
from grader.service import SimulatedStudent, common_beliefs

CLASS_SIZE = 30


_ABSENT, _LATE, _TRIES_AGAIN, _LEARNS = 0.12, 0.15, 0.6, 0.55
_MOST_ATTEMPTS = 3


def enrol_simulated_class(course: Course, work: Mapping[Exercise, datetime]) -> None:
    """Most of an exercise's work arrives in the two days before its time, and some in the day after."""
    users = User.objects.bulk_create(
        User(
            username=f"{SIMULATED_PREFIX}{number:02}",
            first_name="Simulated",
            last_name=f"student {number:02}",
            password=make_password(None),  # nobody can sign in
        )
        for number in range(1, CLASS_SIZE + 1)
    )
    enrolments = Enrolment.objects.bulk_create(
        Enrolment(course=course, user=user, student_number=f"SIM{number:03}", section="AB"[number % 2])
        for number, user in enumerate(users, 1)
    )
    PlannedWork.objects.bulk_create(
        PlannedWork(enrolment=enrolment, revision=exercise.current, around=around)
        for exercise, around in work.items()
        for enrolment in enrolments
        if Random(f"{enrolment.user.username} skips {exercise.title}").random() > _ABSENT
    )
    queue_simulation(course.pk)


def queue_simulation(course_id: int) -> None:
    enqueue("simulate_work", course_id, WHEN_IDLE)


def hand_in_next(course_id: int) -> bool:
    """Hands in one student's attempts at one exercise. False if none was left."""
    planned = PlannedWork.objects.filter(enrolment__course=course_id).order_by("pk")
    work = planned.select_related("enrolment__user", "revision__exercise__assignment").first()
    if work is None:
        return False
    attempts = list(_attempts(work))
    with transaction.atomic(), suppress(Refused):  # as when the policy has been changed meanwhile
        if planned.filter(pk=work.pk).delete()[0]:
            for number, (received_at, answers) in enumerate(attempts):
                hand_in(work.enrolment.user, work.revision, answers, str(number), received_at=received_at)
    return True


def _attempts(work: PlannedWork) -> Iterator[tuple[datetime, dict[str, str]]]:
    name, content, references = (
        work.enrolment.user.username,
        work.revision.content,
        reference_of(work.revision),
    )
    nature, chance = Random(name), Random(f"{name} does {content.title}")
    beliefs = frozenset(belief for belief, share in common_beliefs().items() if nature.random() < share)
    student = SimulatedStudent(beliefs, nature.uniform(0.1, 0.7), chance, f"{name} numbers")
    hours = chance.uniform(1, 20) if chance.random() < _LATE else chance.uniform(-48, -3)
    moment = work.around + timedelta(hours=hours)
    earlier = None
    for _ in range(_MOST_ATTEMPTS):
        answers = {
            part.id: part.kind.simulated_answer(references.parts[part.id], student) for part in content.parts
        }
        if answers == earlier:
            return
        yield moment, answers
        if chance.random() > _TRIES_AGAIN:
            return
        kept = frozenset(belief for belief in sorted(student.beliefs) if chance.random() > _LEARNS)
        student, earlier = student._replace(beliefs=kept, carelessness=student.carelessness / 2), answers
        moment += timedelta(minutes=chance.uniform(5, 50))
