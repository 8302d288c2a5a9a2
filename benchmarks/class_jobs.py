"""The jobs that `class_size` times. They run inside the site, through `call`."""

import logging
import secrets
import time
from collections.abc import Callable
from datetime import timedelta
from itertools import cycle
from statistics import median

from django.contrib.auth.models import User
from django.db import connection, transaction
from django.db.models import F
from django.test import Client

from benchmarks.growth import peak_kilobytes
from benchmarks.large_class import build_class
from benchmarks.shipped import FROM_THE_PROXY, PUBLIC_URL
from courses.models import Exercise, Submission
from courses.models.summary import Digest, Summary
from courses.submissions import gradebook, grades
from courses.submissions.attempts import hand_in
from courses.submissions.grading import grade_submission
from courses.summaries.summing import sum_up_step

EXERCISES, ATTEMPTS = 10, 5
FOR_ONE, FOR_ALL = 40, 3  # repeats


def measure(students: int) -> dict[str, tuple[int, float, float]]:
    """For each job: how many students it is about, its milliseconds and its kilobytes."""
    logging.disable(logging.INFO)
    with transaction.atomic():
        large = build_class(students, EXERCISES, ATTEMPTS)
    Submission.objects.update(received_at=F("received_at") - timedelta(hours=1))  # out of the rate limit
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")  # as a server does by itself while a term goes by
    course, exercise = large.course, large.summed_up
    enrolments = gradebook.students_by_name(course)
    visitors = cycle([(each.user, _signed_in(each.user)) for each in enrolments[: FOR_ONE + 1]])
    answers = exercise.submissions.earliest("pk").answers

    def submit() -> None:
        student, client = next(visitors)
        submission = hand_in(student, exercise.current, answers, secrets.token_hex())
        grade_submission(submission.pk)
        _get(client, f"/submissions/{submission.pk}/result/")

    for_one: dict[str, Callable[[], object]] = {
        "Open the home page": lambda: _get(next(visitors)[1], "/"),
        "Open an exercise": lambda: _get(next(visitors)[1], exercise.get_absolute_url()),
        "Hand in, grade and show the result": submit,
    }
    for_all: dict[str, Callable[[], object]] = {
        "Apply a changed policy": lambda: grades.refresh(exercise.assignment_id),
        "Read the whole gradebook": lambda: gradebook.rows_for(
            gradebook.columns_of(course), enrolments.all()
        ),
        "Sum up an exercise afresh": lambda: _sum_up(exercise),
    }
    return {name: (1, *_cost(job, FOR_ONE)) for name, job in for_one.items()} | {
        name: (students, *_cost(job, FOR_ALL)) for name, job in for_all.items()
    }


def _cost(job: Callable[[], object], repeats: int) -> tuple[float, float]:
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        job()
        times.append(1000 * (time.perf_counter() - began))
    return median(times), peak_kilobytes(job)


def _signed_in(student: User) -> Client:
    client = Client(headers=FROM_THE_PROXY | {"Host": PUBLIC_URL.removeprefix("https://")})
    client.force_login(student)
    return client


def _get(client: Client, path: str) -> None:
    status = client.get(path).status_code
    assert status == 200, (path, status)


def _sum_up(exercise: Exercise) -> None:
    for model in (Digest, Summary):
        model.objects.filter(exercise=exercise).delete()
    while not sum_up_step(exercise):
        pass
