"""Private PostgreSQL and Redis servers on Unix sockets, for benchmarks and tests. Each is a context manager."""

import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Self
from urllib.parse import quote

from redis import Redis, RedisError

POSTGRESQL_FOLDERS = os.pathsep.join(map(str, Path("/usr/lib/postgresql").glob("*/bin")))  # Debian's


class PostgreSQL:
    def __init__(self, *, is_durable: bool = True) -> None:
        initdb = shutil.which("initdb") or shutil.which("initdb", path=POSTGRESQL_FOLDERS)
        if initdb is None:
            raise FileNotFoundError("PostgreSQL is not installed.")
        self.programs = Path(initdb).resolve().parent
        self.folder = tempfile.mkdtemp(prefix="parsegrade-pg-")
        self.url = f"postgres://parsegrade@{quote(self.folder, safe='')}/postgres"
        self._options = f"-k {self.folder} -h ''{'' if is_durable else ' -F'}"
        self._owner = "postgres" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root

    def __enter__(self) -> Self:
        if self._owner:
            shutil.chown(self.folder, self._owner)
        self._run(
            "initdb", "--username=parsegrade", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync"
        )
        self.start()
        return self

    def __exit__(self, *error: object) -> None:
        if self.is_running:
            self.stop()
        shutil.rmtree(self.folder)

    @property
    def is_running(self) -> bool:
        return Path(self.folder, "data/postmaster.pid").exists()

    def start(self) -> None:
        self._run("pg_ctl", "--wait", "-l", f"{self.folder}/log", "-o", self._options, "start")

    def stop(self) -> None:
        """Abruptly: the next start recovers from the log."""
        self._run("pg_ctl", "--wait", "--mode=immediate", "stop")

    def _run(self, program: str, *arguments: str) -> None:
        command = [str(self.programs / program), "-D", f"{self.folder}/data", *arguments]
        subprocess.run(command, user=self._owner, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)


class RedisServer:
    def __init__(self) -> None:
        self.folder = tempfile.mkdtemp(prefix="parsegrade-redis-")
        self.socket = f"{self.folder}/socket"
        self.url = f"redis+socket://{self.socket}"
        self.client = Redis(unix_socket_path=self.socket)

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *error: object) -> None:
        self.stop()
        shutil.rmtree(self.folder)

    @property
    def is_running(self) -> bool:
        return self.process.poll() is None

    def start(self) -> None:
        command = ["redis-server", "--port", "0", "--unixsocket", self.socket, "--save", ""]
        self.process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL)
        while not self._answers():
            if self.process.poll() is not None:
                raise RuntimeError("Redis did not start.")
            time.sleep(0.02)

    def stop(self) -> None:
        """Whatever it held is lost."""
        self.process.kill()
        self.process.wait()

    def _answers(self) -> bool:
        try:
            return bool(self.client.ping())
        except RedisError:
            return False
