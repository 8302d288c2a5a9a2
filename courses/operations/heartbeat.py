"""A worker or scheduler that is in touch with the broker keeps PARSEGRADE_HEARTBEAT_FILE fresh."""

from pathlib import Path
from typing import Any

from celery.bootsteps import StartStopStep
from celery.signals import after_task_publish, beat_init

from courses.celery import app
from courses.operations import environment

_FILE = environment.text("HEARTBEAT_FILE")
_SECONDS = 5


def _beat(**_: Any) -> None:
    Path(_FILE).touch()


class _Heartbeat(StartStopStep):
    """Celery stops a consumer's steps when it loses the broker, and starts them again with it."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    timer: Any = None

    def start(self, parent: Any) -> None:
        _beat()
        self.timer = parent.timer.call_repeatedly(_SECONDS, _beat)

    def stop(self, parent: Any) -> None:
        if self.timer:
            self.timer.cancel()


def _scheduler_started(**_: Any) -> None:
    after_task_publish.connect(_beat)


if _FILE:
    app.steps["consumer"].add(_Heartbeat)
    beat_init.connect(_scheduler_started)
