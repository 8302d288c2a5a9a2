"""Hands in the work of the demo's simulated class, a little at a time, so that live work never waits behind it."""

from courses.embedded.simulated_class import hand_in_next, queue_simulation
from courses.jobs.registry import every, task
from courses.models.summary import PlannedWork


@task
def simulate_work(course_id: int) -> None:
    if hand_in_next(course_id):
        queue_simulation(course_id)


@every(30)
def resume_simulation() -> None:
    for course_id in PlannedWork.objects.values_list("enrolment__course", flat=True).distinct():
        queue_simulation(course_id)
