"""What a test sets up inside the site."""

from django.contrib.auth.models import User

from benchmarks.seeding import simulated_class
from courses.models import Exercise, Result, Status, Submission
from courses.models.regrade import Regrade
from courses.regrading import control
from tests.lecture_tables import NESTED_LISTS


def regrade_of(count, newcomers):
    """Of another course, whose exercise has just been corrected. Returns the ids of the regrade and the exercise."""
    seeded = simulated_class(100)
    exercise, students = Exercise.objects.get(pk=seeded["exercise"]), seeded["students"]
    for user_id in newcomers:
        exercise.assignment.course.enrolments.create(user_id=user_id)
    submissions = Submission.objects.bulk_create(
        Submission(
            student_id=students[number % len(students)]["id"],
            exercise=exercise,
            revision=exercise.current,
            answers={"table": NESTED_LISTS},
            key=str(number),
            status=Status.GRADED,
        )
        for number in range(count)
    )
    Result.objects.bulk_create(
        Result(submission=each, revision=exercise.current, score=1, parts={}) for each in submissions
    )
    exercise.statement += " Corrected."
    exercise.save()
    return control.preview(User.objects.get(pk=seeded["instructor"]["id"]), exercise).pk, exercise.pk


def run_regrade(pk):
    """The step that was under way when the test cut its preview short has left its lease behind."""
    Regrade.objects.filter(pk=pk).update(leased_until=None, tries=0)
    regrade = Regrade.objects.get(pk=pk)
    control.run(regrade.author, regrade, never_lowers=True)


def new_exercises(beside, titles):
    """Returns the id of each and of its revision."""
    model = Exercise.objects.get(pk=beside)
    made = (
        model.assignment.exercises.create(title=title, grammar=model.grammar, parts=model.parts)
        for title in titles
    )
    return [(exercise.pk, exercise.revision_id) for exercise in made]
