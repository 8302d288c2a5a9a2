"""Runs the commands and health checks of docker-compose.yml as plain processes, with no Docker engine."""

import json
import os
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import yaml

from tests.demo import ROOT, clean_environment
from tests.programs import require

HOST = "parse.example.edu"  # only ever a header
FILLED_IN = {
    "PARSEGRADE_URL=": f"https://{HOST}",
    "PARSEGRADE_SECRET_KEY=": "0123456789abcdef" * 4,
    "POSTGRES_PASSWORD=": "database-password",
    "#PARSEGRADE_METRICS_TOKEN=": "metrics-token",
}


def compose_config(folder, filled_in=FILLED_IN):
    lines = (ROOT / ".env.example").read_text().splitlines()
    lines = [line.lstrip("#") + filled_in[line] if line in filled_in else line for line in lines]
    (folder / ".env").write_text("\n".join(lines))
    shutil.copy(ROOT / "docker-compose.yml", folder)
    command, path = [require("docker-compose"), "config"], {"PATH": os.environ["PATH"]}
    return subprocess.run(command, cwd=folder, env=path, capture_output=True, text=True)


def image_instructions(name):
    """Those of the last stage."""
    stage = (ROOT / "Dockerfile").read_text().replace("\\\n", " ").rpartition("FROM ")[2]
    return [line.partition(" ")[2] for line in stage.splitlines() if line.startswith(f"{name} ")]


def wait_for(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "It did not happen in time."
        time.sleep(0.3)
    return found


class Stack:
    """All that differs from the containers is where servers and files are."""

    def __init__(self, folder, database_url, broker_url):
        self.folder, self.processes = folder, {}
        self.services = yaml.safe_load(compose_config(folder).stdout)["services"]
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.address = f"127.0.0.1:{free.getsockname()[1]}"
        self.places = {
            "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
            "PARSEGRADE_DATABASE_URL": database_url,
            "PARSEGRADE_BROKER_URL": broker_url,
            "PARSEGRADE_BIND": self.address,
            "PARSEGRADE_STATIC": str(folder / "static"),
        }

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for process in self.processes.values():
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def words(self, service):
        command = self.services[service]["command"]
        return shlex.split(command) if isinstance(command, str) else command

    def health_check(self, service):
        kind, *words = self.services[service]["healthcheck"]["test"]
        assert kind == "CMD"
        return words

    def environment(self, container):
        """A container is named as in worker-2."""
        image = dict(pair.split("=") for pair in " ".join(image_instructions("ENV")).split())
        own = self.services[container.partition("-")[0]]["environment"]
        heartbeat = self.folder / f"{container}.{Path(own['PARSEGRADE_HEARTBEAT_FILE']).name}"
        return clean_environment() | image | own | self.places | {"PARSEGRADE_HEARTBEAT_FILE": str(heartbeat)}

    def run(self, container, *words, **variables):
        environment = self.environment(container) | variables
        return subprocess.run(words, env=environment, cwd=self.folder, capture_output=True, text=True)

    def manage(self, *words, **variables):
        run = self.run("web", "parsegrade", "manage", *words, **variables)
        assert run.returncode == 0, run.stderr
        return run.stdout

    def start(self, container):
        with (self.folder / f"{container}.log").open("w") as log:
            self.processes[container] = subprocess.Popen(
                self.words(container.partition("-")[0]),
                env=self.environment(container),
                cwd=self.folder,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )

    def is_healthy(self, container):
        assert self.processes[container].poll() is None, self.log(container)
        return self.run(container, *self.health_check(container.partition("-")[0])).returncode == 0

    def log(self, container):
        return (self.folder / f"{container}.log").read_text()

    def log_lines(self, container):
        """Celery prints a few words of its own as it starts and stops."""
        return [json.loads(line) for line in self.log(container).splitlines() if line.startswith("{")]
