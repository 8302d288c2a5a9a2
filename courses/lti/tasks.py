"""All of these run on the queue `lms`, whose worker does no grading."""

from datetime import timedelta

from django.utils import timezone

from courses.celery import app
from courses.jobs.queue import WHEN_IDLE, enqueue
from courses.jobs.registry import every, task
from courses.lti import sending, syncing
from courses.lti.models import Context, Launch
from courses.lti.outbox import QUEUE, queue_sending

_LAUNCH_KEPT = timedelta(days=1)  # an instructor may leave the choice of assignments open
_SYNCS_AT_ONCE = 5


@task
def send_grades(platform_id: int) -> None:
    sending.send_due(platform_id)


@app.task(name="sync_course", soft_time_limit=600, time_limit=610)  # a large roster has many pages
def sync_course(context_id: int) -> None:
    syncing.sync(context_id)


@every(5, queue=QUEUE)
def sweep_grades() -> None:
    ready = sending.due().filter(link__context__platform__in=sending.free_platforms())
    for platform_id in ready.values_list("link__context__platform", flat=True).distinct():
        queue_sending(platform_id)


@every(15, queue=QUEUE)
def sweep_courses() -> None:
    due = Context.objects.filter(sync_at__lte=timezone.now()).order_by("sync_at")
    for context_id in due.values_list("pk", flat=True)[:_SYNCS_AT_ONCE]:
        enqueue("sync_course", context_id, WHEN_IDLE, QUEUE)


@every(600, queue=QUEUE)
def forget_launches() -> None:
    Launch.objects.filter(started_at__lt=timezone.now() - _LAUNCH_KEPT).delete()
