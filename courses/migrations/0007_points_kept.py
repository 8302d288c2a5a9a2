"""Gives results and overrides the points that they are out of.

Before, each was a share of whatever its exercise was worth at the moment. They keep what they were last shown as.
"""

from typing import Any

from django.db import migrations, models


def keep_points(apps: Any, schema_editor: Any) -> None:
    overrides, results = (apps.get_model("courses", name).objects for name in ("Override", "Result"))
    exercises = apps.get_model("courses", "Exercise").objects.exclude(revision=None)
    for pk, points in list(exercises.values_list("pk", "revision__points")):
        overrides.filter(exercise=pk).update(out_of=points)
        current = results.filter(revision__exercise=pk, is_current=True)
        current.exclude(revision__points=points).update(rescaled_to=points)


class Migration(migrations.Migration):
    dependencies = [("courses", "0006_wording_of_varied_exercises")]
    operations = [
        migrations.AddField("override", "out_of", models.FloatField(default=0), preserve_default=False),
        migrations.AddField("result", "rescaled_to", models.FloatField(null=True)),
        migrations.RunPython(keep_points, migrations.RunPython.noop),
    ]
