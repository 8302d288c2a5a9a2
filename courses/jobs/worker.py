"""Sets up a worker's processes: a cap on their memory, and a working connection to the database."""

import gc
import resource
from contextlib import suppress
from typing import Any

from celery.signals import task_prerun, worker_process_init
from django.db import close_old_connections

from courses.config import environment

MEMORY_MB = environment.number("WORKER_MEMORY_MB", 1024, least=400)  # for each process


@worker_process_init.connect
def _cap_memory(**_: Any) -> None:
    """Caps the data, not the address space: the drawing engine reserves gigabytes that it never uses."""
    with suppress(ValueError, OSError):  # a lower cap is in force, or the system has none
        resource.setrlimit(
            resource.RLIMIT_DATA, (MEMORY_MB << 20, resource.getrlimit(resource.RLIMIT_DATA)[1])
        )


@worker_process_init.connect
def _spare_loaded_code(**_: Any) -> None:
    """Exempts the loaded code, or each full garbage collection walks all of it, and grading pauses meanwhile."""
    gc.freeze()


@task_prerun.connect
def _check_connection(task: Any, **_: Any) -> None:
    """Drops a dead connection, as Django does before a request.

    Celery alone would go on using a connection that the database has dropped.
    """
    if not task.request.is_eager:
        close_old_connections()
