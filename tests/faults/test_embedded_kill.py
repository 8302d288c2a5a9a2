"""The embedded mode is killed, and started again."""

import os
import signal
import tempfile
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from benchmarks.deployment import wait_for
from benchmarks.students import Student
from tests.demo import Service, query
from tests.faults.night import RIGHT

pytestmark = pytest.mark.faults


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def test_sigkill_leaves_no_orphan_and_a_restart_grades_what_waits(tmp_path):
    with tempfile.TemporaryDirectory() as scratch:  # short enough for a socket
        with Service(tmp_path, env={"TMPDIR": scratch}) as first, Student(first.port) as student:
            launcher = psutil.Process(first.process.pid)
            # Only its own children: a worker replaces its processes at any moment.
            commands = {each: " ".join(each.cmdline()) for each in launcher.children()}
            for program in ("valkey-server", " beat", "gunicorn"):
                assert any(program in command for command in commands.values())
            student.sign_in("student", first.passwords["student"])
            student.disconnect()
            student.open(
                query(tmp_path, "SELECT id FROM courses_exercise WHERE title = 'Nested lists'")[0][0]
            )
            # A worker that hangs takes no work, and heeds no polite request to end.
            for each, command in commands.items():
                if "celery" in command:
                    os.kill(each.pid, signal.SIGSTOP)
            family = launcher.children(recursive=True)
            student.disconnect()  # the server closes a connection that is idle for 2 s
            replies = [student.submit(RIGHT) for _ in range(3)]
            first.process.kill()
            try:
                assert all(reply.is_waiting for reply in replies)
                wait_for(lambda: not any(map(is_alive, family)), "every process to end", 60)
            finally:
                for orphan in filter(is_alive, family):
                    orphan.kill()
        ids = tuple(reply.submission_id for reply in replies)
        held = f"UPDATE courses_submission SET tries = 1, leased_until = '2999-01-01' WHERE id = {ids[0]}"
        query(tmp_path, held)  # as if a worker had died with it

        with Service(tmp_path, port=first.port, env={"TMPDIR": scratch}):
            assert len(list(Path(scratch).glob("parsegrade-*"))) == 1
            scores = f"SELECT score FROM courses_result WHERE submission_id IN {ids}"
            wait_for(lambda: query(tmp_path, scores) == [(1,)] * 3, "the waiting work to be graded")
        assert not list(Path(scratch).glob("parsegrade-*"))
