"""A class that hands in work while things go wrong, and the check that none of it is lost."""

import csv
import os
import signal
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import count
from typing import NamedTuple

import pytest

from benchmarks.deployment import wait_for
from benchmarks.students import Student, Unanswered
from tests.lecture_tables import FILLED_CELLS, ROWS

RIGHT = {"part0": [cell for row in ROWS for cell in row]}
SLIPPED = {"part0": [cell.replace("G9", "G7") for cell in RIGHT["part0"]]}
ONE_SLIP = 1 - 1 / FILLED_CELLS
FLOWING = 3  # students
MOST = 60  # requests of each
PAUSE_SECONDS = 0.4


class Acknowledged(NamedTuple):
    student_id: int
    score: float


class Event(NamedTuple):
    place: str
    row_id: int
    pid: int


class Night:
    def __init__(self, site, database, broker, seeded):
        self.site, self.database, self.broker = site, database, broker
        self.course, self.exercise, self.instructor = (
            seeded["course"],
            seeded["exercise"],
            seeded["instructor"],
        )
        self.accounts = iter(seeded["students"])
        self.acknowledged = {}  # by submission id
        self._switches, self._students = [], []

    def student(self, exercise=None):
        """One who has handed in nothing yet, signed in and with the exercise open."""
        account, student = next(self.accounts), Student(self.site.port)
        self._students.append(student)
        student.id = account["id"]
        student.sign_in(account["username"], account["password"])
        student.open(exercise or self.exercise)
        return student

    def hand_in(self, student, answers=RIGHT):
        student.disconnect()  # a browser would notice by itself that the server has closed an idle one
        reply = student.submit(answers)
        if reply.submission_id:
            self.acknowledged[reply.submission_id] = Acknowledged(
                student.id, 1 if answers is RIGHT else ONE_SLIP
            )
        return reply

    @contextmanager
    def flowing(self):
        """Some work is acknowledged before the block, and some after it."""
        students, is_over = [self.student() for _ in range(FLOWING)], threading.Event()

        def work(student, is_strong):
            for number in range(MOST):
                with suppress(Unanswered):
                    self.hand_in(student, RIGHT if is_strong and number % 2 else SLIPPED)
                if is_over.wait(PAUSE_SECONDS):
                    return

        for student in students:
            assert self.hand_in(student, SLIPPED).submission_id
        with ThreadPoolExecutor(FLOWING) as threads:
            running = [threads.submit(work, student, n % 2) for student, n in zip(students, count())]
            try:
                yield
            finally:
                is_over.set()
        for thread in running:
            thread.result()
        for student in students:
            assert self.hand_in(student, SLIPPED).submission_id

    @contextmanager
    def workers_paused(self):
        """So that work piles up. Their children run on, since one may hold a student's lock."""
        for worker in self.site.workers:
            os.kill(worker.pid, signal.SIGSTOP)
        try:
            yield
        finally:
            for worker in self.site.workers:
                os.kill(worker.pid, signal.SIGCONT)

    def assert_nothing_is_lost(self):
        """Each acknowledged submission has one result, with the score that it deserves, and the best counts."""
        students = list({each.student_id for each in self.acknowledged.values()})
        waiting = "SELECT 1 FROM courses_submission WHERE status = 'waiting' AND student_id = ANY(%s)"
        wait_for(lambda: not self.site.query(waiting, students), "all work to be graded")
        stored = self.site.query(
            "SELECT s.id, student_id, status, count(r.id), bool_and(is_current), max(score) FROM courses_submission s"
            " LEFT JOIN courses_result r ON r.submission_id = s.id WHERE student_id = ANY(%s) GROUP BY s.id",
            students,
        )
        assert {row[2:5] for row in stored} == {("graded", 1, True)}
        scores = {row[0]: row[5] for row in stored if row[0] in self.acknowledged}
        assert scores == pytest.approx({pk: each.score for pk, each in self.acknowledged.items()})
        # A request may also be saved although its reply is lost.
        best = {student: max(row[5] for row in stored if row[1] == student) for student in students}
        attempts = Counter(row[1] for row in stored)
        grades = "SELECT student_id, score, attempts FROM courses_grade WHERE student_id = ANY(%s)"
        assert set(self.site.query(grades, students)) == {(s, best[s], attempts[s]) for s in students}

    def submission(self, pk, column):
        return self.site.query(f"SELECT {column} FROM courses_submission WHERE id = %s", pk)[0][0]

    def inject(self, place, fault=""):
        """Returns the switch. Deleting it ends the fault."""
        unfinished = self.site.folder / "switch"
        unfinished.write_text(fault)
        self._switches.append(unfinished.rename(self.site.folder / place))
        return self._switches[-1]

    def events(self, place):
        lines = (self.site.folder / "events").read_text().split("\n")[:-1]
        found = (Event(name, int(row_id), int(pid)) for name, row_id, pid in csv.reader(lines))
        return [event for event in found if event.place == place]

    def held(self, student, stage="grading"):
        """Hands in work that a worker then holds. Returns the switch and the event."""
        place = f"{stage}-{student.id}"
        switch = self.inject(place, "hold")
        assert self.hand_in(student).submission_id
        return switch, wait_for(lambda: self.events(place), "a worker to take it")[-1]

    def clear(self):
        for switch in self._switches:
            switch.unlink(missing_ok=True)
        for student in self._students:
            student.disconnect()
        self.acknowledged, self._switches, self._students = {}, [], []
