from django.db import connection, models


class Row(models.Model):
    text = models.TextField()
    done_at = models.DateTimeField(null=True)

    class Meta:
        app_label = "floor"

    def __str__(self) -> str:
        return f"Row {self.pk}"


def create_table() -> None:
    with connection.schema_editor() as editor:
        editor.create_model(Row)
