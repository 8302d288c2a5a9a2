"""The two ways in which the service ships, on loopback: the commands of docker-compose.yml, and `parsegrade serve`."""

import re
import shlex
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil
import yaml

from benchmarks.deployment import ROOT, Deployment, Process, wait_for
from benchmarks.servers import PostgreSQL, RedisServer

PUBLIC_URL = "https://parse.example.edu"  # only ever a header
FROM_THE_PROXY = {"X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1", "Origin": PUBLIC_URL}


class Site(Deployment):
    headers: dict[str, str] = {}

    def is_ready(self) -> bool:
        request = urllib.request.Request(f"{self.url}health/ready", headers=self.headers)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with suppress(OSError), direct.open(request, timeout=5):
            return True
        return False


class Production(Site):
    """With production's settings, as if behind the proxy that ends TLS."""

    headers = FROM_THE_PROXY

    def __init__(self, database: PostgreSQL, broker: RedisServer, settings: str = "courses.settings") -> None:
        variables = {"PARSEGRADE_PRODUCTION": "1", "PARSEGRADE_URL": PUBLIC_URL, "PARSEGRADE_PROXIES": "1"}
        super().__init__(database.url, broker.url, settings=settings, variables=variables)
        self.variables["PARSEGRADE_BIND"] = f"fd://{self._listener.fileno()}"
        self.database, self.broker = database, broker
        self.services: dict[str, Process] = {}

    def start(self, services: Sequence[str] = ("web", "worker", "lms", "scheduler")) -> None:
        declared = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
        for name in services:
            command = shlex.split(re.sub(r"\$\{\w+:-(.*?)\}", r"\1", declared[name]["command"]))
            self.services[name] = self._start(
                name, command, [self._listener.fileno()] if name == "web" else []
            )
        wait_for(self.is_ready, "the web server")
        for name in {"worker", "lms"}.intersection(services):
            wait_for(self.services[name].children, f"the {name} service")

    def cpu_seconds(self) -> dict[str, float]:
        postmaster = Path(self.database.folder, "data/postmaster.pid").read_text().split()[0]
        ids = {"web": self.services["web"].pid, "worker": self.services["worker"].pid}
        ids |= {"PostgreSQL": int(postmaster), "Redis": self.broker.process.pid}
        return {name: _cpu_seconds(psutil.Process(pid)) for name, pid in ids.items()}


class Embedded(Site):
    def __init__(self) -> None:
        super().__init__("", "memory://")

    def start(self) -> None:
        self._listener.close()  # it listens by itself
        self._start("serve", ("courses", "serve", "--port", str(self.port), "--data", str(self.folder)))
        wait_for(lambda: "is running" in (self.folder / "serve.log").read_text(), "the service")


@contextmanager
def production() -> Iterator[Production]:
    """Migrated, with nothing started but PostgreSQL and Redis."""
    with ExitStack() as running:
        database, broker = running.enter_context(PostgreSQL()), running.enter_context(RedisServer())
        site = running.enter_context(Production(database, broker))
        site.migrate()
        yield site


@contextmanager
def embedded() -> Iterator[Embedded]:
    with Embedded() as site:
        site.migrate()
        yield site


def _cpu_seconds(parent: psutil.Process) -> float:
    """With its children, also those that have ended."""
    seconds = 0.0
    for process in (parent, *parent.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            seconds += sum(process.cpu_times()[:4])
    return seconds
