"""Runs the tests that use the database again, on a private PostgreSQL server."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.parse import quote

import pytest

from tests.demo import ROOT, clean_environment
from tests.programs import require


@pytest.fixture
def database_url():
    debian_folders = os.pathsep.join(map(str, Path("/usr/lib/postgresql").glob("*/bin")))
    programs = Path(require("initdb", path=debian_folders)).resolve().parent
    owner = "postgres" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root
    with tempfile.TemporaryDirectory(prefix="parsegrade-pg-") as folder:
        if owner:
            shutil.chown(folder, owner)

        def run(program, *arguments):
            command = [programs / program, "-D", f"{folder}/data", *arguments]
            subprocess.run(command, user=owner, cwd=folder, check=True, stdout=subprocess.DEVNULL)

        run("initdb", "--username=parsegrade", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync")
        run("pg_ctl", "--wait", "-l", f"{folder}/log", "-o", f"-k {folder} -h '' -F", "start")
        yield f"postgres://parsegrade@{quote(folder, safe='')}/postgres"
        run("pg_ctl", "--wait", "--mode=immediate", "stop")


def test_the_service_works_on_postgresql(database_url):
    own_servers = ["--ignore=tests/courses/test_embedded.py", "--ignore=tests/courses/test_postgresql.py"]
    files = ["tests/courses", *own_servers, "-m", "not (browser or lms or faults)"]
    environment = clean_environment() | {"TEST_DATABASE_URL": database_url}
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *files]
    run = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
