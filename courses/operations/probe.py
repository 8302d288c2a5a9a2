"""A container's health check: `python -m courses.operations.probe web|heartbeat`. It loads no Django."""

import os
import sys
import time
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from pathlib import Path

DEFAULT_BIND = "127.0.0.1:8000"

_STALE_SECONDS = 30


def web() -> str | None:
    address = (os.environ.get("PARSEGRADE_BIND") or DEFAULT_BIND).replace("0.0.0.0:", "127.0.0.1:")
    with closing(HTTPConnection(address, timeout=8)) as connection:
        connection.request("GET", "/health/ready")
        response = connection.getresponse()
        return None if response.status == 200 else response.read().decode()


def heartbeat() -> str | None:
    age = time.time() - Path(os.environ["PARSEGRADE_HEARTBEAT_FILE"]).stat().st_mtime
    return None if age < _STALE_SECONDS else f"No heartbeat for {age:.0f} s."


if __name__ == "__main__":
    try:
        sys.exit({"web": web, "heartbeat": heartbeat}[sys.argv[1]]())
    except (OSError, HTTPException) as error:
        sys.exit(str(error))
