import json
import os
import re
import shlex
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from urllib.parse import urlencode

import pytest
import yaml

from tests.demo import ROOT
from tests.deployment.stack import FILLED_IN, HOST, Stack, compose_config, image_instructions, wait_for
from tests.deployment.test_monitoring import figures
from tests.lecture_tables import ROWS

CONTAINERS = ("web", "worker-1", "worker-2", "lms", "scheduler")
COURSE = """
from courses.embedded.sample import add_from_bank
course = Course.objects.create(title="Compilers")
course.enrolments.create(user=User.objects.create_user("student", password="a password"))
add_from_bank(course.assignments.create(title="Homework"), "nested-lists")
"""


class Visitor:
    """A browser as the site sees it through a proxy."""

    def __init__(self, address):
        self.address, self.cookies = address, SimpleCookie()

    def ask(self, path, form=None, **headers):
        headers |= {
            "Host": HOST,
            "Origin": f"https://{HOST}",
            "X-Forwarded-Proto": "https",
            "X-Forwarded-For": "192.0.2.1",
            "Accept-Encoding": "gzip",
            "Content-Type": "application/x-www-form-urlencoded",
            "Cookie": "; ".join(f"{name}={each.value}" for name, each in self.cookies.items()),
        }
        with closing(HTTPConnection(self.address, timeout=60)) as connection:
            connection.request("POST" if form else "GET", path, form and urlencode(form, True), headers)
            response = connection.getresponse()
            response.text = response.read().decode(errors="replace")
        for cookie in response.headers.get_all("Set-Cookie", ()):
            self.cookies.load(cookie)
        return response

    def send(self, page, action, **fields):
        hidden = re.findall(r'type="hidden" name="(\w+)"[^>]* value="([^"]*)"', self.ask(page).text)
        return self.ask(action, dict(hidden) | fields)

    def submit(self):
        cells = [cell for row in ROWS for cell in row]
        return self.send("/exercises/1/", "/exercises/1/submit/", part0=cells).headers["Location"]

    def metrics(self):
        return figures(self.ask("/metrics", Authorization="Bearer metrics-token").text)


def test_the_file_fits_the_compose_schema():
    check = ["check_jsonschema", "--builtin-schema", "vendor.compose-spec", "docker-compose.yml"]
    run = subprocess.run([sys.executable, "-m", *check], cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout


def test_compose_refuses_the_example_until_it_is_filled_in(tmp_path):
    run = compose_config(tmp_path, {name: value for name, value in FILLED_IN.items() if "SECRET" not in name})
    assert run.returncode != 0
    assert "PARSEGRADE_SECRET_KEY" in run.stderr


def test_services_wait_for_one_migration_step_and_only_the_web_has_a_port(tmp_path):
    services = yaml.safe_load(compose_config(tmp_path).stdout)["services"]
    for name in ("web", "worker", "lms", "scheduler"):
        assert services[name]["depends_on"]["migrate"] == {"condition": "service_completed_successfully"}
        assert not {"container_name", "user"} & services[name].keys()  # so it scales, and is not root
    assert [name for name in services if "ports" in services[name]] == ["web"]
    assert [name for name in services if "healthcheck" not in services[name]] == ["migrate"]
    assert services["postgres"]["volumes"] == ["database:/var/lib/postgresql/data:rw"]
    assert int(*image_instructions("USER")) > 0
    assert json.loads(*image_instructions("CMD")) == shlex.split(services["web"]["command"])
    offered = set(re.findall(r"^#?(\w+)=", (ROOT / ".env.example").read_text(), re.MULTILINE))
    assert offered == set(re.findall(r"\$\{(\w+)", (ROOT / "docker-compose.yml").read_text()))


def test_private_authority_reaches_the_services_that_call_an_lms(tmp_path):
    config = compose_config(tmp_path, FILLED_IN | {"#REQUESTS_CA_BUNDLE=": "/srv/campus.pem"})
    services = yaml.safe_load(config.stdout)["services"]
    for name in ("web", "lms"):
        assert services[name]["environment"]["REQUESTS_CA_BUNDLE"] == "/srv/campus.pem"
        assert services[name]["volumes"] == ["/srv/campus.pem:/srv/campus.pem:ro"]


@pytest.fixture
def stack(tmp_path, postgresql, redis):
    with Stack(tmp_path, postgresql.url, redis.url) as stack:
        postgresql.stop()
        postgresql._options += f" {shlex.join(stack.words('postgres')[1:])}"
        postgresql.start()
        redis.stop()
        on_socket = ["--port", "0", "--unixsocket", redis.socket]
        redis.process = subprocess.Popen([*stack.words("redis"), *on_socket], cwd=redis.folder)
        yield stack


def test_the_files_commands_run_a_site_that_grades_and_outlasts_its_servers(stack, postgresql, redis):
    program, *options = stack.health_check("postgres")
    database_check = [postgresql.programs / program, *options, "--host", postgresql.folder]
    program, *options = stack.health_check("redis")
    broker_check = [program, "-s", redis.socket, *options]
    for check in (database_check, broker_check):
        wait_for(lambda check=check: stack.run("web", *check).returncode == 0)

    refused = stack.run("web", *stack.words("web"), PARSEGRADE_SECRET_KEY="")
    assert (refused.returncode, "Traceback" in refused.stderr) == (1, False)
    assert "PARSEGRADE_SECRET_KEY" in refused.stderr
    stack.manage("collectstatic", "--no-input")
    assert "no issues (0 silenced)" in stack.manage("check", "--deploy", "--fail-level", "WARNING")
    assert stack.run("migrate", *stack.words("migrate")).returncode == 0
    for container in CONTAINERS:
        stack.start(container)
    stack.manage("shell", "-c", COURSE)
    wait_for(lambda: all(map(stack.is_healthy, CONTAINERS)))

    student = Visitor(stack.address)
    assert student.send("/sign-in/", "/sign-in/", username="student", password="a password").status == 302
    assert all(cookie["secure"] for cookie in student.cookies.values())
    script = student.ask(
        re.search(r"/static/courses/exercise\.\w+\.js", student.ask("/exercises/1/").text)[0]
    )
    assert (script.headers["Content-Encoding"], "immutable" in script.headers["Cache-Control"]) == (
        "gzip",
        True,
    )
    attempt = student.submit()
    wait_for(lambda: "Full marks" in student.ask(attempt).text)
    assert wait_for(lambda: student.metrics()["grading_seconds_count"]) >= 1

    redis.stop()
    attempt = student.submit()
    assert stack.run("web", *broker_check).returncode != 0
    assert stack.is_healthy("web")
    assert (student.metrics()["broker_up"], student.metrics()["submissions_waiting"]) == (0, 1)
    for container in CONTAINERS[1:]:
        os.utime(stack.environment(container)["PARSEGRADE_HEARTBEAT_FILE"], (0, 0))
    assert not stack.is_healthy("scheduler")
    redis.start()
    wait_for(lambda: "Full marks" in student.ask(attempt).text)
    wait_for(lambda: all(map(stack.is_healthy, CONTAINERS)))

    wait_for(lambda: json.loads(student.ask("/health/ready").text)["status"] == "ok")
    stack.processes["scheduler"].kill()
    wait_for(lambda: json.loads(student.ask("/health/ready").text).get("scheduler") == "down")
    assert (student.metrics()["part_up scheduler"], student.metrics()["part_up worker"]) == (0, 1)
    assert stack.is_healthy("web")
    stack.processes["scheduler"].wait()
    stack.start("scheduler")
    wait_for(lambda: json.loads(student.ask("/health/ready").text)["status"] == "ok")

    postgresql.stop()
    assert stack.run("web", *database_check).returncode != 0
    assert not stack.is_healthy("web")
    assert (student.ask("/health/live").status, student.metrics()["database_up"]) == (200, 0)
    postgresql.start()
    wait_for(lambda: stack.is_healthy("web"))

    for process in stack.processes.values():
        process.terminate()
    assert [process.wait(60) for process in stack.processes.values()] == [0] * len(CONTAINERS)
    lines = map(json.loads, stack.log("web").splitlines())
    submitted = [line for line in lines if line.get("path") == "/exercises/1/submit/"]
    assert [(line["status"], line["address"]) for line in submitted] == [(302, "192.0.2.1")] * 2
    assert not re.search("a password|database-password|metrics-token|G9", "".join(map(stack.log, CONTAINERS)))
    assert any("Connected to redis" in line["message"] for line in stack.log_lines("worker-2"))
