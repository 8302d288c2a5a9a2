"""Fills in what a database without a policy lacks. There, the best attempt counted and nothing was late."""

from typing import Any

from django.db import migrations

from grader.exercise import exercise_from


def fill_in(apps: Any, schema_editor: Any) -> None:
    revisions = apps.get_model("courses", "Revision").objects
    for pk, definition in list(revisions.values_list("pk", "definition")):
        revisions.filter(pk=pk).update(points=exercise_from(definition).points)

    Grade = apps.get_model("courses", "Grade")
    results = apps.get_model("courses", "Result").objects.filter(is_current=True)
    grades: dict[tuple[int, int], Any] = {}
    for student, exercise, submission, score in results.order_by(
        "-score", "submission__received_at"
    ).values_list("submission__student", "submission__exercise", "submission", "score"):
        if (student, exercise) not in grades:
            grades[student, exercise] = Grade(
                student_id=student,
                exercise_id=exercise,
                submission_id=submission,
                raw=score,
                score=score,
                attempts=0,
                is_late=False,
                is_overridden=False,
            )
        grades[student, exercise].attempts += 1
    Grade.objects.bulk_create(grades.values())


class Migration(migrations.Migration):
    dependencies = [("courses", "0002_term")]
    operations = [migrations.RunPython(fill_in, migrations.RunPython.noop)]
