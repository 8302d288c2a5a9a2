"""Runs the tests that use the database again, on a private PostgreSQL server."""

import subprocess
import sys

import pytest

from benchmarks.servers import POSTGRESQL_FOLDERS, PostgreSQL
from tests.demo import ROOT, clean_environment
from tests.programs import require


@pytest.fixture
def database_url():
    require("initdb", path=POSTGRESQL_FOLDERS)
    with PostgreSQL(is_durable=False) as server:
        yield server.url


def test_the_service_works_on_postgresql(database_url):
    own_servers = ["--ignore=tests/courses/test_embedded.py", "--ignore=tests/courses/test_postgresql.py"]
    deployment = [f"tests/deployment/test_{name}.py" for name in ("backups", "sign_ins", "monitoring")]
    files = ["tests/courses", *deployment, *own_servers, "-m", "not (browser or lms or faults)"]
    environment = clean_environment() | {"TEST_DATABASE_URL": database_url}
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *files]
    run = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
