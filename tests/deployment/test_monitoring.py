import signal
from datetime import timedelta

import pytest
from celery import Celery
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from courses.lti.models import Delivery, State
from courses.models import Submission
from courses.operations import pulses
from courses.submissions import grading_times
from tests.courses.work import graded, waiting
from tests.deployment.rows import make_row
from tests.deployment.stack import wait_for


@pytest.fixture
def broker(redis, settings):
    settings.CELERY_BROKER_URL = redis.url
    return redis


@pytest.fixture
def scrape(db, client, settings):
    settings.METRICS_TOKEN = "token"
    return lambda: figures(client.get("/metrics", headers={"Authorization": "Bearer token"}).text)


def figures(text):
    return {
        " ".join([sample.name.removeprefix("parsegrade_"), *sample.labels.values()]): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }


def test_liveness_needs_no_database_and_no_host_name(client):
    assert client.get("/health/live", headers={"Host": "10.0.0.7:8000"}).json() == {"status": "ok"}


def test_a_node_stays_ready_while_the_broker_hangs_or_is_down(db, client, broker):
    assert client.get("/health/ready").json() == {"status": "ok", "database": "up", "broker": "up"}
    for fail in (lambda: broker.process.send_signal(signal.SIGSTOP), broker.stop):
        fail()
        response = client.get("/health/ready")
        assert (response.status_code, response.json()["status"]) == (200, "degraded")


@pytest.mark.parametrize("part", ["scheduler", "worker", "lms"])
def test_readiness_and_metrics_name_a_part_until_it_is_heard_from_again(client, broker, scrape, part):
    pulses.forget(part)
    response = client.get("/health/ready")
    assert response.status_code == 200
    assert response.json() == {"status": "degraded", "database": "up", "broker": "up", part: "down"}
    assert scrape()[f"part_up {part}"] == 0
    pulses.record(part)
    assert (client.get("/health/ready").json()["status"], scrape()[f"part_up {part}"]) == ("ok", 1)


def test_a_part_that_never_started_is_missed_too(db, client, broker, monkeypatch):
    monkeypatch.setattr(pulses, "LIFE_SECONDS", 1)
    pulses.record("worker", 600)
    wait_for(lambda: client.get("/health/ready").json().get("scheduler") == "down")
    assert "worker" not in client.get("/health/ready").json()


def test_a_node_is_not_ready_before_the_migrations(db, client):
    MigrationRecorder.Migration.objects.filter(app="lti").delete()
    response = client.get("/health/ready")
    assert (response.status_code, response.json()["database"]) == (503, "not migrated")


def test_metrics_are_off_by_default_and_then_need_the_token(client, settings):
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.METRICS_TOKEN = "token"
    assert client.get("/metrics").status_code == 401
    assert client.get("/metrics", headers={"Authorization": "Bearer other"}).status_code == 401


def test_backlogs_are_counted_in_two_queries_even_without_the_broker(
    scrape, student, classmate, exercise, django_assert_num_queries
):
    graded(student, exercise)
    waiting(student, exercise)
    long_ago = timezone.now() - timedelta(seconds=300)
    Submission.objects.filter(pk=waiting(classmate, exercise).pk).update(received_at=long_ago)
    for account, state in ((student, State.WAITING), (classmate, State.REFUSED)):
        make_row(Delivery, enrolment=account.enrolments.get(), state=state, changed_at=long_ago)
    with django_assert_num_queries(2):
        found = scrape()
    assert (found["submissions_waiting"], found["passback_waiting"], found["passback_refused"]) == (2, 1, 1)
    assert 300 <= found["oldest_waiting_submission_seconds"] < 400
    assert 300 <= found["oldest_waiting_passback_seconds"] < 400
    assert (found["database_up"], found["broker_up"]) == (1, 0)


def test_queue_depth_counts_every_priority(scrape, broker):
    with Celery(broker=broker.url, set_as_current=False, fixups=[]) as sender:
        for queue, priority in (("celery", 0), ("celery", 0), ("celery", 9), ("lms", 9)):
            sender.send_task("any", queue=queue, priority=priority)
    assert (scrape()["queue_depth celery"], scrape()["queue_depth lms"]) == (3, 1)


def test_queue_depth_counts_new_submissions_apart(scrape, broker, student, exercise):
    for _ in range(2):
        waiting(student, exercise)
    assert scrape()["queue_depth arrivals"] == 2


def test_grading_times_form_a_cumulative_histogram(scrape, broker):
    for seconds in (0.004, 0.2, 0.25, 45):
        grading_times.record(seconds)
    found = scrape()
    assert [found[f"grading_seconds_bucket {at}"] for at in ("0.005", "0.1", "0.25", "+Inf")] == [1, 1, 3, 4]
    assert (found["grading_seconds_count"], found["grading_seconds_sum"]) == (4, pytest.approx(45.454))
