"""Copies of bank exercises that vary get the wording that holds for every student's grammar.

Only titles and statements change, and in place: a new revision would mark every result as graded before an edit.
"""

from typing import Any

from django.db import migrations
from django.db.models import Q

from grader.exercise import exercise_from
from grader.generation.wording import new_wording
from grader.notation.errors import InputError


def reword_varied_exercises(apps: Any, _schema_editor: object) -> None:
    exercises, revisions = (apps.get_model("courses", name).objects for name in ("Exercise", "Revision"))
    # Students keep a grammar that they have opened when the exercise stops varying.
    kept = apps.get_model("courses", "Variant").objects.filter(is_seen=True, revision__isnull=False)
    varied = exercises.filter(Q(is_varied=True) | Q(pk__in=kept.values("exercise")))
    for model in revisions.filter(exercise__in=varied, base=None):
        try:
            changes = new_wording(exercise_from(model.definition))
        except InputError:
            continue
        if not changes:
            continue
        is_current = exercises.filter(revision=model).update(**changes)
        for revision in [*revisions.filter(base=model), *([model] if is_current else [])]:
            revisions.filter(pk=revision.pk).update(definition=revision.definition | changes)


class Migration(migrations.Migration):
    dependencies = [("courses", "0005_sent_forms_and_earlier_drafts")]

    operations = [migrations.RunPython(reword_varied_exercises, migrations.RunPython.noop)]
