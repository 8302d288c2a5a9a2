"""The site's settings under `demo` and `serve`, whose launcher starts a worker for each queue."""

from courses.settings import *  # noqa: F403

# A drawing cannot be interrupted, and a process's first takes seconds. Priorities alone would let a batch of new
# exercises take every grading process at once.
CELERY_TASK_ROUTES = {name: {"queue": "solutions"} for name in ("store_reference", "prepare_variants")}
