"""The folder that holds a site's database, secret key and logs."""

import os
import secrets
from pathlib import Path

from platformdirs import user_data_path

_SECRET_KEY_FILE = "secret-key"


def default_folder(*, is_demo: bool = False) -> Path:
    """The demo ignores PARSEGRADE_DATA, so that it never adds its sample to a real site."""
    if not is_demo and (chosen := os.environ.get("PARSEGRADE_DATA")):
        return Path(chosen).expanduser().resolve()
    return user_data_path("parsegrade") / ("demo" if is_demo else "site")


def prepare(folder: Path) -> None:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not secret_key(folder):
        write_private(folder / _SECRET_KEY_FILE, secrets.token_urlsafe(50))


def secret_key(folder: Path) -> str:
    path = folder / _SECRET_KEY_FILE
    return path.read_text().strip() if path.exists() else ""


def write_private(path: Path, text: str) -> None:
    path.touch(mode=0o600)
    path.write_text(text)
