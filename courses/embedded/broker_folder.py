"""A private folder for the broker's socket. The data folder's path may be too long for one."""

import fcntl
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PREFIX = "parsegrade-broker-"
_SOCKET = "socket"


@contextmanager
def private_socket() -> Iterator[Path]:
    """The folder is locked while it is in use, so a later start knows one that a killed service has left."""
    for left in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        with suppress(OSError):  # in use, or another user's
            if left.lstat().st_uid == os.geteuid() and any(left.iterdir()):  # an empty one may be brand new
                with _locked(left):
                    shutil.rmtree(left)
    with tempfile.TemporaryDirectory(prefix=_PREFIX) as folder, _locked(Path(folder)):
        Path(folder, "in-use").touch()
        yield Path(folder, _SOCKET)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY | os.O_NOFOLLOW)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        yield
    finally:
        os.close(descriptor)
