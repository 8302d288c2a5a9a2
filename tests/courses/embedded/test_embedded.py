"""Starts the real service: web server, worker and broker."""

import socket
import subprocess
import sys
import sysconfig
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from benchmarks.deployment import wait_for
from tests.demo import COMMAND, ROOT, Service, clean_environment, query

pytestmark = pytest.mark.server


def fetch(url):
    with build_opener(ProxyHandler({})).open(url, timeout=120) as response:
        return response.read().decode()


def run(*arguments, **variables):
    environment = clean_environment() | variables
    return subprocess.run(
        [*COMMAND, *arguments], cwd=ROOT, env=environment, capture_output=True, text=True, timeout=240
    )


def processes():
    """The parent and the command line of each live process, by id."""
    listing = subprocess.run(["ps", "-Awwo", "pid=,ppid=,stat=,args="], capture_output=True, text=True).stdout
    rows = (line.split(None, 3) for line in listing.splitlines())
    return {int(pid): (int(parent), command) for pid, parent, state, command in rows if state[0] != "Z"}


def descendants(pid):
    running, found = processes(), [pid]
    for ancestor in found:
        found += [child for child, (parent, _) in running.items() if parent == ancestor]
    return {child: running[child][1] for child in found[1:]}


def test_ctrl_c_stops_everything_and_a_second_start_keeps_the_data_and_grades_what_waits(tmp_path):
    with Service(tmp_path) as first:
        children = descendants(first.process.pid)
        for program in ("valkey-server", "celery", "gunicorn"):
            assert any(program in command for command in children.values())
        wait_for(
            lambda: query(tmp_path, "SELECT 1 FROM courses_referenceanswer WHERE error = ''"), "a reference"
        )
        busy = run("demo", "--port", "0", "--data", str(tmp_path))
        assert (busy.returncode, "already running" in busy.stderr) == (2, True)
    assert first.process.returncode == 0
    wait_for(lambda: not children.keys() & processes().keys(), "every process to end", 60)

    # A row that no broker has heard of, as after a crash between commit and queue.
    hand_in = (
        "from courses.submissions.attempts import hand_in; e = Exercise.objects.get(title='Blocks');"
        "hand_in(User.objects.get(username='student'), e.current, {'class': 'LR(0): yes'}, '');"
        "Submission.objects.filter(student__username='student').update(queued_at='2000-01-01T00:00Z')"
    )
    assert run("manage", "shell", "-c", hand_in, PARSEGRADE_DATA=str(tmp_path)).returncode == 0
    with Service(tmp_path, port=first.port) as second:
        assert second.passwords == first.passwords
        assert query(tmp_path, "SELECT count(*) FROM courses_course") == [(1,)]
        own = "SELECT score FROM courses_grade JOIN auth_user u ON u.id = student_id AND username = 'student'"
        wait_for(lambda: query(tmp_path, own) == [(1,)], "the waiting work to be graded")


def test_a_taken_port_gets_a_clear_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refused = run("demo", "--port", str(port), "--data", str(tmp_path))
    assert refused.returncode == 2
    assert refused.stderr.startswith(f"parsegrade: Cannot use port {port}: another program is using it.")


def test_serve_starts_empty_with_an_administrator_and_the_demo_leaves_it_alone(tmp_path):
    with Service(tmp_path, command=(*COMMAND, "serve")) as service:
        assert list(service.passwords) == ["admin"]
    refused = run("demo", "--port", "0", "--data", str(tmp_path))
    assert "not the demo" in refused.stderr
    assert query(tmp_path, "SELECT count(*) FROM courses_course") == [(0,)]


@pytest.fixture
def installed(tmp_path):
    """A new environment with only the built wheel in it. It borrows the dependencies from this one."""
    environment = tmp_path / "environment"
    python = environment / "bin" / "python"
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", environment], check=True)
    install = ["--python", python, "install", "--quiet", "--no-deps", "--no-index", *tmp_path.glob("*.whl")]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True, env=clean_environment())
    (packages,) = environment.glob("lib/*/site-packages")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return environment / "bin"


def test_the_wheel_runs_the_demo_outside_the_checkout(installed, tmp_path):
    origin = subprocess.check_output(
        [installed / "python", "-c", "import courses; print(courses.__file__)"], cwd=tmp_path, text=True
    )
    assert not Path(origin).is_relative_to(ROOT)
    with Service(tmp_path / "data", command=(installed / "parsegrade", "demo"), cwd=tmp_path) as service:
        assert "Sign in" in fetch(service.url)
        assert "enhanceGrid" in fetch(service.url + "static/courses/grid.js")
        assert ("Nested lists",) in query(tmp_path / "data", "SELECT title FROM courses_exercise")


@pytest.mark.skipif(sys.platform != "linux", reason="reads a process's libraries from /proc")
def test_the_processes_that_grade_are_not_taken_up_by_the_demos_drawings(tmp_path):
    with Service(tmp_path) as service:
        drawn = "SELECT 1 FROM courses_workedsolution WHERE parts LIKE '%class=\\\"graph\\\"%'"
        wait_for(lambda: query(tmp_path, drawn), "a drawing by Graphviz")
        commands = descendants(service.process.pid).items()
        grading = [pid for pid, command in commands if "--pool" in command and "--queues" not in command]
        assert len(grading) > 2
        assert not [pid for pid in grading if "wasmtime" in Path(f"/proc/{pid}/maps").read_text()]
