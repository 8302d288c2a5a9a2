import pytest

from benchmarks.servers import POSTGRESQL_FOLDERS, PostgreSQL, RedisServer
from tests.courses.conftest import as_user, assignment, classmate, course, exercise, instructor, student
from tests.programs import require

__all__ = ["as_user", "assignment", "classmate", "course", "exercise", "instructor", "student"]


@pytest.fixture
def postgresql():
    require("initdb", path=POSTGRESQL_FOLDERS)
    with PostgreSQL(is_durable=False) as server:
        yield server


@pytest.fixture
def redis():
    require("redis-server")
    with RedisServer() as server:
        yield server
