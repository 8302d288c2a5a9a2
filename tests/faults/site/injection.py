"""A file in the data folder names a place, such as `grading-12` for that student's work, and holds its fault.

Whatever happens at these places is noted in the file `events`.
"""

import os
import signal
import time
from contextlib import suppress
from functools import partial

from celery.exceptions import SoftTimeLimitExceeded
from django.conf import settings

from courses.exercises import references
from courses.jobs import queue
from courses.practice import tasks
from courses.submissions import batches, results

SAFETY_MB = 800  # should the worker's cap fail


def install():
    # Or a slow machine sends work on before it meets its fault.
    batches.BUDGET_SECONDS = batches.SLOW_SECONDS = batches.PATIENCE_SECONDS
    before(results, "judge", judging)
    before(references, "compute_references", lambda exercise: reach(f"solving-{exercise.title}"))
    before(tasks.AnalysedGrammar, "practise", lambda *_: reach("practice"))
    before(tasks, "_generated", lambda drill: reach("drill"))
    queue._try = partial(trying, queue._try)


def before(owner, name, action):
    original = getattr(owner, name)

    def preceded(*arguments, **options):
        action(*arguments)
        return original(*arguments, **options)

    setattr(owner, name, preceded)


def note(place, row_id):
    with (settings.DATA_FOLDER / "events").open("a") as events:
        events.write(f"{place},{row_id},{os.getpid()}\n")


def judging(submission, _):
    """Work is first graded at `batch-12`. If a fault waits for it at `grading-12`, it is sent on to there."""
    alone = f"grading-{submission.student_id}"
    if submission.tries:
        reach(alone, submission.pk)
    else:
        reach(f"batch-{submission.student_id}", submission.pk)
        if (settings.DATA_FOLDER / alone).exists():
            crash(None)


def trying(original, what, send):
    def announced():
        if what.startswith("submission "):
            arriving(int(what.split()[1]))
        send()

    original(what, announced)


def arriving(submission_id):
    note("web-queues", submission_id)
    with suppress(FileNotFoundError):
        (settings.DATA_FOLDER / "web-dies-once").unlink()
        die()


def reach(place, row_id=0):
    note(place, row_id)
    switch = settings.DATA_FOLDER / place
    with suppress(FileNotFoundError):
        FAULTS[switch.read_text()](switch)


def die(*_):
    os.kill(os.getpid(), signal.SIGKILL)


def crash(_):
    raise RuntimeError("out of order")


def hold(switch):
    """Until the test lets go, however busy the machine is."""
    while switch.exists():
        with suppress(SoftTimeLimitExceeded):
            time.sleep(0.05)


def fill_memory(_):
    hoard = [bytes(1 << 20) for _ in range(SAFETY_MB)]
    raise AssertionError(f"Nothing stopped {len(hoard)} MB.")


FAULTS = {"die": die, "crash": crash, "hold": hold, "overrun": lambda _: time.sleep(300), "fill": fill_memory}
