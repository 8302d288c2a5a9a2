"""A worker or scheduler that is in touch with the broker keeps its pulse and PARSEGRADE_HEARTBEAT_FILE fresh."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from celery.bootsteps import StartStopStep
from celery.signals import after_task_publish, beat_init

from courses.celery import app
from courses.config import environment
from courses.operations import pulses

_FILE = environment.text("HEARTBEAT_FILE")


def _beat(*parts: str) -> None:
    for part in parts:
        pulses.record(part)
    if _FILE:
        with suppress(OSError):  # as on a full disk: the health check then fails, and the work goes on
            Path(_FILE).touch()


class _Heartbeat(StartStopStep):
    """Celery stops a consumer's steps when it loses the broker, and starts them again with it."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    timer: Any = None

    def start(self, parent: Any) -> None:
        queues = [queue.name for queue in parent.task_consumer.queues]
        parts = [pulses.GRADING if name == app.conf.task_default_queue else name for name in queues]
        _beat(*parts)
        self.timer = parent.timer.call_repeatedly(pulses.SECONDS, _beat, parts)

    def stop(self, parent: Any) -> None:
        if self.timer:
            self.timer.cancel()


def _task_scheduled(**_: Any) -> None:
    _beat(pulses.SCHEDULER)


@beat_init.connect
def _scheduler_started(**_: Any) -> None:
    after_task_publish.connect(_task_scheduled)


app.steps["consumer"].add(_Heartbeat)
