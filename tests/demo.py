"""Starts the real service for a test, as a user would."""

import fcntl
import os
import re
import shutil
import signal
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from benchmarks.deployment import wait_for

ROOT = Path(__file__).parent.parent
COMMAND = (sys.executable, "-m", "courses")


def clean_environment():
    prefixes = ("PARSEGRADE_", "DJANGO_", "CELERY_", "PYTHONPATH")
    return {name: value for name, value in os.environ.items() if not name.startswith(prefixes)}


def query(data, sql):
    with closing(sqlite3.connect(data / "parsegrade.sqlite3", timeout=60)) as database, database:
        return database.execute(sql).fetchall()


class Service:
    def __init__(self, data, command=(*COMMAND, "demo"), port=0, cwd=ROOT, env=None):
        self.data = data
        self.process = subprocess.Popen(
            [*command, "--port", str(port), "--data", str(data)],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            cwd=cwd,
            env=clean_environment() | (env or {}),
        )
        self.output = ""
        for line in self.process.stdout:
            self.output += line
            if "Ctrl-C" in line:
                break
        else:
            raise RuntimeError(f"The service ended with {self.process.wait()}:\n{self.output}")
        self.url = re.search(r"http://\S+", self.output)[0]
        self.port = int(re.search(r":(\d+)/", self.url)[1])
        self.passwords = dict(re.findall(r"Username: (\S+) +Password: (\S+)", self.output))

    def wait_until_solved(self):
        """A page shows only the worked solutions that are ready when it is loaded."""
        unsolved = "SELECT id FROM courses_revision EXCEPT SELECT revision_id FROM courses_workedsolution"
        wait_for(lambda: not query(self.data, unsolved), "the worked solutions", 600)

    def stop(self):
        """As by Ctrl-C. Returns the exit status."""
        if self.process.returncode is None:
            self.process.send_signal(signal.SIGINT)
            self.output += self.process.communicate(timeout=240)[0]
        return self.process.returncode

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.stop()


def copy_solved_demo(original, folder):
    """The first process to come makes the original, while any other waits."""
    with original.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not original.exists():
            with Service(Path(tempfile.mkdtemp(dir=original.parent))) as service:
                service.wait_until_solved()
            service.data.rename(original)
    shutil.copytree(original, folder, ignore=shutil.ignore_patterns("logs"), dirs_exist_ok=True)
