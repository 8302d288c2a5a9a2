"""Queries that are turned into SQL once, for the paths that a whole class takes at a deadline.

The ORM takes several times as long to write a small query as the database takes to run it, and PostgreSQL takes
longer to plan it than to run it. Here both happen once. This is the one module that uses the ORM's compiler.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from datetime import datetime
from functools import cache, wraps
from itertools import count
from typing import Any, ParamSpec, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Expression, Field, Model, QuerySet
from django.db.models.constants import OnConflict
from django.db.models.query import get_related_populators  # type: ignore[attr-defined]
from django.db.models.signals import post_save
from django.db.models.sql import InsertQuery, UpdateQuery

Arguments = ParamSpec("Arguments")
Row = TypeVar("Row")
Update = tuple[QuerySet[Any], Mapping[str, Any]]  # rows of one table, and their new values

_IDS = range(-(2**63), 2**63)
_LONGEST_LIST = 32


def compiled(build: Callable[Arguments, QuerySet[Any, Row]]) -> Callable[Arguments, list[Row]]:
    """Makes a function that returns a queryset return its rows: models, or the tuples of `values_list`.

    The function is called once, with placeholders for its numbers, texts and times, so it must only pass those on to
    the ORM. It must not read the clock or a setting, or prefetch. It may branch on an argument that is None, True or
    False. A list is for `__in`; if it is empty or long, the queryset is built as usual.
    """

    @cache
    def select(_vendor: str, shape: tuple[Any, ...]) -> _Select:
        return _Select(build(*_slots(shape)))  # type: ignore[call-arg]

    @wraps(build)
    def rows(*arguments: Any) -> list[Row]:
        if (spread := _spread(arguments)) is None:
            return list(build(*arguments))  # type: ignore[call-arg]
        shape, values = spread
        if any(isinstance(value, int) and value not in _IDS for value in values):
            return []  # an address can name any number
        connection = connections[DEFAULT_DB_ALIAS]
        return select(connection.vendor, shape).rows(connection, values)

    return rows  # type: ignore[return-value]


def compiled_update(build: Callable[Arguments, Update]) -> Callable[Arguments, int]:
    """The same for an update. It returns the number of rows that it changed."""

    @cache
    def update(_vendor: str, shape: tuple[Any, ...]) -> _Statement:
        chosen, changes = build(*_slots(shape))  # type: ignore[call-arg]
        query: Any = chosen.query.chain(UpdateQuery)
        query.add_update_values(changes)
        return _Statement(*query.get_compiler(DEFAULT_DB_ALIAS).as_sql())

    @wraps(build)
    def changed(*arguments: Any) -> int:
        if (spread := _spread(arguments)) is None:
            chosen, changes = build(*arguments)  # type: ignore[call-arg]
            return chosen.update(**changes)
        shape, values = spread
        connection = connections[DEFAULT_DB_ALIAS]
        return update(connection.vendor, shape).run(connection, values)[1]

    return changed  # type: ignore[return-value]


def insert(instance: Model, *, replacing: tuple[str, ...] = ()) -> None:
    """Saves a new row and sends `post_save`. A row with the same unique fields `replacing` is written over."""
    connection = connections[DEFAULT_DB_ALIAS]
    fields, statement = _insertion(connection.vendor, type(instance), replacing, 1)
    [(instance.pk,)], _ = statement.run(connection, _values(instance, fields, connection))
    instance._state.adding, instance._state.db = False, DEFAULT_DB_ALIAS
    post_save.send(type(instance), instance=instance, created=True, raw=False, using=DEFAULT_DB_ALIAS)


def insert_all(instances: Sequence[Model], *, replacing: tuple[str, ...] = ()) -> None:
    """The same for several of one model. They get no ids, and nothing is sent."""
    connection, model, rest = connections[DEFAULT_DB_ALIAS], type(instances[0]), instances
    while rest:
        length = min(1 << len(rest).bit_length() - 1, _LONGEST_LIST)
        fields, statement = _insertion(connection.vendor, model, replacing, length)
        statement.run(
            connection, [value for each in rest[:length] for value in _values(each, fields, connection)]
        )
        rest = rest[length:]


def first(rows: Sequence[Row]) -> Row | None:
    return rows[0] if rows else None


class _Slot(Expression):
    """Stands for a value, or for the items of a list."""

    def __init__(self, position: int, length: int = 1) -> None:
        super().__init__(Field())
        self.position, self.length = position, length

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        return ", ".join(["%s"] * self.length), [_Slot(self.position + item) for item in range(self.length)]


class _Statement:
    def __init__(self, sql: str, parameters: Sequence[Any]) -> None:
        self._sql, self._parameters = sql, parameters

    def run(self, connection: Any, values: Sequence[Any]) -> tuple[list[Any], int]:
        """The rows that it returns, and the number that it changed."""
        adapt = connection.ops.adapt_datetimefield_value
        values = [adapt(value) if isinstance(value, datetime) else value for value in values]
        parameters = [values[each.position] if type(each) is _Slot else each for each in self._parameters]
        with _cursor(connection) as cursor:
            cursor.execute(self._sql, parameters)
            return cursor.fetchall() if self._returns_rows else [], cursor.rowcount

    @property
    def _returns_rows(self) -> bool:
        return not self._sql.startswith("UPDATE")


class _Select(_Statement):
    def __init__(self, queryset: QuerySet[Any, Any]) -> None:
        compiler: Any = queryset.query.get_compiler(DEFAULT_DB_ALIAS)
        super().__init__(*compiler.as_sql())
        self._compiler = compiler
        self._converters = compiler.get_converters([column for column, *_ in compiler.select])
        self._model = None if queryset.query.selected else queryset.model
        if self._model:
            self._own = compiler.klass_info["select_fields"]
            self._names = [compiler.select[position][0].target.attname for position in self._own]
            self._related = get_related_populators(compiler.klass_info, compiler.select, DEFAULT_DB_ALIAS)

    def rows(self, connection: Any, values: Sequence[Any]) -> list[Any]:
        found, _ = self.run(connection, values)
        return [self._restored(row) for row in self._compiler.apply_converters(found, self._converters)]

    def _restored(self, row: list[Any]) -> Any:
        if self._model is None:
            return tuple(row[: self._compiler.col_count])
        instance = self._model.from_db(
            DEFAULT_DB_ALIAS, self._names, [row[position] for position in self._own]
        )
        for related in self._related:
            related.populate(row, instance)
        return instance


@cache
def _insertion(
    _vendor: str, model: Any, replacing: tuple[str, ...], rows: int
) -> tuple[list[Any], _Statement]:
    fields = [field for field in model._meta.concrete_fields if not field.primary_key]
    query: Any = InsertQuery(
        model,
        on_conflict=OnConflict.UPDATE if replacing else None,
        unique_fields=[field for field in fields if field.name in replacing],
        update_fields=[field for field in fields if field.name not in replacing],
    )
    blanks, slots = [model() for _ in range(rows)], map(_Slot, count())
    for blank in blanks:
        vars(blank).update({field.attname: next(slots) for field in fields})
    query.insert_values(fields, blanks, raw=True)
    compiler = query.get_compiler(DEFAULT_DB_ALIAS)
    compiler.returning_fields = [model._meta.pk]
    return fields, _Statement(*compiler.as_sql()[0])


def _values(instance: Model, fields: list[Any], connection: Any) -> list[Any]:
    return [field.get_db_prep_save(field.pre_save(instance, True), connection) for field in fields]


def _cursor(connection: Any) -> Any:
    """Django's usual cursor writes the values into the SQL, which PostgreSQL must then plan each time."""
    if connection.vendor != "postgresql" or connection.queries_logged:  # a prepared one has no text to log
        return connection.cursor()
    connection.close_if_health_check_failed()
    if connection.connection is None:
        connection.ensure_connection()
    with connection.wrap_database_errors:
        return connection.make_cursor(connection.Database.Cursor(connection.connection))


def _spread(arguments: Sequence[Any]) -> tuple[tuple[Any, ...], list[Any]] | None:
    """What the SQL depends on, and the values for its placeholders.

    A list repeats its last item up to a power of two, so that few statements serve all lengths.
    """
    shape: list[range | bool | None] = []
    values: list[Any] = []
    for each in arguments:
        if each is None or isinstance(each, bool):
            shape.append(each)
        elif isinstance(each, int | str | datetime) or not isinstance(each, Collection):
            shape.append(range(1))
            values.append(each)
        elif 0 < len(each) <= _LONGEST_LIST:
            items, length = list(each), 1 << (len(each) - 1).bit_length()
            shape.append(range(length))
            values += items + items[-1:] * (length - len(items))
        else:
            return None
    return tuple(shape), values


def _slots(shape: tuple[Any, ...]) -> Iterator[Any]:
    position = 0
    for each in shape:
        if isinstance(each, range):
            yield _Slot(position, len(each))
            position += len(each)
        else:
            yield each
