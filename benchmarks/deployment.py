"""A whole site on loopback: gunicorn, prefork workers and the scheduler, on servers that the caller provides.

with PostgreSQL() as database, RedisServer() as broker, Deployment(database.url, broker.url) as site:
    seeded = site.call("benchmarks.seeding.migrated_class", 10)
    site.start_web(), site.start_worker(), site.start_scheduler()
    site.wait_until_ready()
"""

import json
import os
import secrets
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, Self, TypeVar

import psutil
import psycopg
from celery import Celery

from benchmarks.students import HOST, Student, Unanswered
from courses.embedded.processes import Child

ROOT = Path(__file__).resolve().parent.parent

_CELERY = ("celery", "--app", "courses.celery")
_CALL = """
import django, json, pkgutil, sys
django.setup()
print(json.dumps(pkgutil.resolve_name(sys.argv[1])(*json.loads(sys.argv[2]))))
"""

Found = TypeVar("Found")


def wait_for(condition: Callable[[], Found | None], what: str, seconds: float = 240) -> Found:
    """Returns the condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {seconds} s for {what}.")
        time.sleep(0.1)
    return found


class Process:
    """A program with its children. It can be stopped and started any number of times."""

    def __init__(self, start: Callable[[], Child]) -> None:
        self._start = start
        self._child = start()

    @property
    def pid(self) -> int:
        return self._child.pid

    @property
    def is_running(self) -> bool:
        return not self._child.has_ended

    def children(self) -> list[psutil.Process]:
        return psutil.Process(self.pid).children(recursive=True)

    def start(self) -> None:
        if not self.is_running:
            self.stop()
            self._child = self._start()

    def stop(self) -> None:
        self._child.stop()

    def kill(self) -> None:
        """All of it at once, as when its machine fails."""
        if self.is_running:
            with suppress(ProcessLookupError):
                os.killpg(self.pid, signal.SIGKILL)
        self.stop()


class Deployment:
    def __init__(
        self,
        database_url: str,
        broker_url: str,
        *,
        settings: str = "courses.settings",
        variables: Mapping[str, str] | None = None,
    ) -> None:
        self._running = ExitStack()
        self.folder = Path(
            self._running.enter_context(tempfile.TemporaryDirectory(prefix="parsegrade-site-"))
        )
        # Kept open here, so that the port stays ours while the web server restarts.
        self._listener = self._running.enter_context(socket.create_server((HOST, 0), backlog=2048))
        self.port: int = self._listener.getsockname()[1]
        self.url = f"http://{HOST}:{self.port}/"
        self.database_url = database_url
        self.celery = self._running.enter_context(Celery(broker=broker_url, set_as_current=False))
        self.workers: list[Process] = []
        ours = ("PARSEGRADE_", "DJANGO_", "CELERY_")
        self.variables = {name: value for name, value in os.environ.items() if not name.startswith(ours)} | {
            "PYTHONPATH": str(ROOT),
            "DJANGO_SETTINGS_MODULE": settings,
            "PARSEGRADE_DATA": str(self.folder),
            "PARSEGRADE_SECRET_KEY": secrets.token_hex(32),
            "PARSEGRADE_DATABASE_URL": database_url,
            "PARSEGRADE_BROKER_URL": broker_url,
            **(variables or {}),
        }

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._running.close()

    def call(self, function: str, *arguments: object) -> Any:
        """Calls a function, by its dotted name, in a new process of the site. Values travel as JSON."""
        command = [sys.executable, "-c", _CALL, function, json.dumps(arguments)]
        output = subprocess.check_output(command, env=self.variables, cwd=self.folder, text=True)
        return json.loads(output.splitlines()[-1])

    def migrate(self) -> None:
        self.call("django.core.management.call_command", "migrate")

    def query(self, sql: str, *values: object) -> list[tuple[Any, ...]]:
        with psycopg.connect(self.database_url, autocommit=True) as connection:
            cursor = connection.execute(sql, values)
            return cursor.fetchall() if cursor.description else []

    def start_web(self, processes: int = 2, threads: int = 4, application: str = "courses.wsgi") -> Process:
        descriptor = self._listener.fileno()
        sizes = ("--workers", str(processes), "--threads", str(threads), "--keep-alive", "75")
        options = ("--preload", "--graceful-timeout", "2", "--timeout", "120", "--no-control-socket")
        command = ("gunicorn", "--bind", f"fd://{descriptor}", *sizes, *options, application)
        self.web = self._start("web", command, [descriptor])
        return self.web

    def start_worker(self, processes: int = 2, queues: str = "celery") -> Process:
        name = f"worker{len(self.workers) + 1}"
        solitary = ("--without-gossip", "--without-mingle", "--without-heartbeat")
        options = ("--hostname", f"{name}@site", "--concurrency", str(processes), "--queues", queues)
        self.workers.append(self._start(name, (*_CELERY, "worker", "--pool", "prefork", *options, *solitary)))
        return self.workers[-1]

    def start_scheduler(self) -> Process:
        self.scheduler = self._start("scheduler", (*_CELERY, "beat"))
        return self.scheduler

    def wait_until_ready(self) -> None:
        """Until the web server and every running worker answer."""
        wait_for(self._web_answers, "the web server")
        wait_for(self._workers_answer, "the workers")

    def logs(self, lines: int = 40) -> str:
        return "\n".join(
            f"{log.name}: {line}"
            for log in sorted(self.folder.glob("*.log"))
            for line in log.read_text(errors="replace").splitlines()[-lines:]
        )

    def _start(self, name: str, command: Sequence[str], descriptors: Sequence[int] = ()) -> Process:
        whole = (sys.executable, "-m", *command)
        process = Process(lambda: Child(name, whole, self.folder, descriptors, self.variables))
        self._running.callback(process.kill)
        return process

    def _web_answers(self) -> bool:
        if not self.web.is_running:
            raise RuntimeError(f"The web server has stopped.\n{self.logs()}")
        with suppress(Unanswered), Student(self.port, timeout=5) as visitor:
            return visitor.request("/sign-in/").status == 200
        return False

    def _workers_answer(self) -> bool:
        if not (count := sum(worker.is_running for worker in self.workers)):
            return True
        with self.celery.connection_for_write() as fresh:  # the broker may have restarted
            return len(self.celery.control.ping(timeout=1, limit=count, connection=fresh) or ()) == count
