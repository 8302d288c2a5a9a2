"""A preview knows what it rests on. One that was made before cannot tell, so it has to be made again."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("courses", "0008_notices")]
    operations = [
        migrations.AddField("forecast", "without_overrides", models.FloatField(null=True)),
        migrations.AddField("regrade", "last_result_id", models.BigIntegerField(default=0)),
        migrations.AddField(
            "regrade",
            "stamp",
            models.CharField(blank=True, default="unknown", max_length=32),
            preserve_default=False,
        ),
    ]
