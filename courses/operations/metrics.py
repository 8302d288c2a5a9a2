"""The figures of the whole site, for Prometheus. Any web process gives the same ones."""

from collections.abc import Iterator
from contextlib import suppress

from django.db import Error
from django.db.models import Count, Min
from django.utils import timezone
from prometheus_client import generate_latest
from prometheus_client.core import GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString
from redis import RedisError

from courses.celery import app
from courses.jobs import broker
from courses.lti import outbox
from courses.models import Status, Submission
from courses.operations import pulses
from courses.submissions import grading_times
from courses.submissions import waiting as waiting_rows


def exposition() -> bytes:
    return generate_latest(_Site())


class _Site(Collector):
    def collect(self) -> Iterator[Metric]:
        """A server that is down takes only its own figures with it."""
        for server, read in (("database", _from_database), ("broker", _from_broker)):
            try:
                found = list(read())
            except (Error, RedisError):
                found = []
            yield _gauge(f"{server}_up", f"Whether the {server} answers.", bool(found))
            yield from found


def _from_database() -> Iterator[Metric]:
    waiting = Submission.objects.filter(status=Status.WAITING).aggregate(
        count=Count("pk"), oldest=Min("received_at")
    )
    now = timezone.now()
    age = (now - (waiting["oldest"] or now)).total_seconds()
    yield _gauge("submissions_waiting", "Submissions that are saved but not graded.", waiting["count"])
    yield _gauge("oldest_waiting_submission_seconds", "How long ago the oldest of them arrived.", age)
    backlog = outbox.backlog()
    yield _gauge("passback_waiting", "Grades on their way to an LMS.", backlog.waiting)
    yield _gauge("passback_refused", "Grades that an LMS has refused.", backlog.refused)
    yield _gauge(
        "oldest_waiting_passback_seconds", "The age of the oldest on its way.", backlog.oldest_seconds
    )


def _from_broker() -> Iterator[Metric]:
    depths = GaugeMetricFamily("parsegrade_queue_depth", "Work that no worker has taken.", labels=["queue"])
    for queue in (app.conf.task_default_queue, outbox.QUEUE):
        depths.add_metric([queue], broker.depth(queue))
    with suppress(Error):  # these wait in the database
        depths.add_metric(["arrivals"], waiting_rows.unclaimed().count())
    yield depths
    silent = pulses.silent_parts()
    alive = GaugeMetricFamily("parsegrade_part_up", "Whether it has been heard from lately.", labels=["part"])
    for part in pulses.parts():
        alive.add_metric([part], part not in silent)
    yield alive
    buckets, total = grading_times.histogram()
    yield HistogramMetricFamily(
        "parsegrade_grading_seconds",
        "A worker's time for one submission.",
        buckets=[(floatToGoString(bound), count) for bound, count in buckets],  # type: ignore[no-untyped-call]
        sum_value=total,
    )


def _gauge(name: str, meaning: str, value: float) -> Metric:
    return GaugeMetricFamily(f"parsegrade_{name}", meaning, value)
