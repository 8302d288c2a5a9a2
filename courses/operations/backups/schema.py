"""The tables as they stand after some migrations. Their models are bare: no save() rules and no signals."""

from collections.abc import Collection

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import AutoField, Model

from courses.operations.backups.archive import Migration


def applied() -> set[Migration]:
    return set(MigrationLoader(connection).applied_migrations)


def unknown(migrations: Collection[Migration]) -> str:
    return ", ".join(map(".".join, sorted(set(migrations) - MigrationLoader(None).graph.nodes.keys())))


def models_after(migrations: Collection[Migration]) -> dict[str, type[Model]]:
    """The models as these migrations leave them, by table name."""
    state = MigrationLoader(None).graph.make_state(sorted(migrations))
    return {model._meta.db_table: model for model in state.apps.get_models(include_auto_created=True)}


def migrate_to(wanted: Collection[Migration]) -> None:
    executor, present = MigrationExecutor(connection), applied()
    in_order = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    steps = {(step.app_label, step.name): step for step, _ in in_order}
    backwards = [(steps[key], True) for key in reversed(steps) if key in present and key not in wanted]
    forwards = [(steps[key], False) for key in steps if key in wanted and key not in present]
    for plan in filter(None, (backwards, forwards)):
        MigrationExecutor(connection).migrate(None, plan)


def last_id(model: type[Model]) -> int | None:
    if not isinstance(model._meta.pk, AutoField):
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        else:
            cursor.execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", _serial(model))
        return int(cursor.fetchone()[0] or 0)


def set_last_id(model: type[Model], value: int) -> None:
    """An LMS still holds the ids of deleted assignments, so no id may be given out twice."""
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [model._meta.db_table, value])
        else:
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s, false)", [*_serial(model), value + 1]
            )


def _serial(model: type[Model]) -> list[str]:
    return [connection.ops.quote_name(model._meta.db_table), str(model._meta.pk.column)]
