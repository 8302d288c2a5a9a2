"""Runs the tests that use the database again, on private PostgreSQL servers."""

import subprocess
import sys

import pytest

from benchmarks.servers import POSTGRESQL_FOLDERS, PostgreSQL
from tests.demo import ROOT, clean_environment
from tests.programs import require

pytestmark = pytest.mark.postgresql

SHARDS = 4


@pytest.fixture
def database_url():
    require("initdb", path=POSTGRESQL_FOLDERS)
    with PostgreSQL(is_durable=False) as server:
        yield server.url


@pytest.mark.parametrize("shard", range(SHARDS))
def test_the_service_works_on_postgresql(database_url, shard):
    deployment = [ROOT / f"tests/deployment/test_{name}.py" for name in ("backups", "sign_ins", "monitoring")]
    files = [*sorted(ROOT.glob("tests/courses/**/test_*.py")), *deployment][shard::SHARDS]
    environment = clean_environment() | {"TEST_DATABASE_URL": database_url}
    options = ["-p", "no:cacheprovider", "-m", "database", "--durations", "5"]
    command = [sys.executable, "-m", "pytest", *options, *files]
    run = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    print(run.stdout, run.stderr)  # shown on a failure, and with -rP
    assert run.returncode == 0
