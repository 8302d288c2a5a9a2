"""Reads the PARSEGRADE_ variables. A bad one stops the process with its name, and never shows a secret."""

import os
import re
from typing import Any, NoReturn
from urllib.parse import SplitResult, urlsplit

import dj_database_url

LOOPBACK = ["127.0.0.1", "localhost", "[::1]"]

_HOST = re.compile(r"\.?[a-z0-9-]+(\.[a-z0-9-]+)*|\[[0-9a-f:]+\]")
_NEEDED_IN_PRODUCTION = {
    "SECRET_KEY": "50 or more random characters, as from: openssl rand -hex 32",
    "URL": "the site's address, such as https://parsegrade.example.edu",
    "PROXIES": "how many proxies stand in front of the site, usually 1",
    "DATABASE_URL": "such as postgres://user:password@host/name",
    "BROKER_URL": "such as redis://host:6379/0",
}


def text(name: str, default: str = "") -> str:
    """A variable's value. Empty means unset, since Compose passes unset variables on that way."""
    return os.environ.get(f"PARSEGRADE_{name}", "").strip() or default


def number(name: str, default: int, least: int = 1) -> int:
    value = text(name, str(default))
    if not re.fullmatch(r"[0-9]{1,9}", value) or int(value) < least:
        _refuse(name, f"must be a whole number from {least} up, not “{value}”")
    return int(value)


def choice(name: str, default: str, *others: str) -> str:
    value = text(name, default).lower()
    if value not in (default, *others):
        _refuse(name, f"must be one of {', '.join(sorted({default, *others}))}, not “{value}”")
    return value


def is_production() -> bool:
    return choice("PRODUCTION", "0", "1", "false", "true") in ("1", "true")


def check_production() -> None:
    if missing := [name for name in _NEEDED_IN_PRODUCTION if not text(name)]:
        lines = (f"\n  PARSEGRADE_{name}: {_NEEDED_IN_PRODUCTION[name]}" for name in missing)
        raise SystemExit(f"parsegrade: A production site needs these variables:{''.join(lines)}")
    key = text("SECRET_KEY")
    if len(key) < 50 or len(set(key)) < 5:
        _refuse("SECRET_KEY", f"is too easy to guess. It needs {_NEEDED_IN_PRODUCTION['SECRET_KEY']}")
    if not public_url().startswith("https:"):
        _refuse("URL", "must start with https:// in production")


def public_url() -> str:
    """The site's address as a browser writes it in an Origin header. Empty if unset."""
    if not text("URL"):
        return ""
    example = "https://parsegrade.example.edu"
    url = _url("URL", example, "http", "https")
    host = f"[{url.hostname}]" if ":" in (url.hostname or "") else url.hostname or ""
    if url.path.strip("/") or url.query or url.fragment or url.username or not _HOST.fullmatch(host):
        _refuse("URL", f"must be a host of its own, with no path, such as {example}")
    is_usual_port = url.port in (None, 443 if url.scheme == "https" else 80)
    return f"{url.scheme}://{host}{'' if is_usual_port else f':{url.port}'}"


def host_names() -> list[str]:
    others = text("HOSTS").lower().replace(",", " ").split()
    for name in others:
        if not _HOST.fullmatch(name):
            _refuse("HOSTS", f"must list host names, with no scheme, port or *, not “{name}”")
    own = re.sub(r"^https?://|:\d+$", "", public_url())
    return [own, *others] if own else others


def mail_server() -> SplitResult:
    if not text("MAIL_URL"):
        return urlsplit("")
    return _url("MAIL_URL", "smtp+tls://user:password@mail.example.edu", "smtp", "smtp+tls", "smtps")


def database() -> dict[str, Any] | None:
    if not text("DATABASE_URL"):
        return None
    try:
        found: dict[str, Any] = dict(dj_database_url.parse(text("DATABASE_URL")))
    except ValueError:
        example = _NEEDED_IN_PRODUCTION["DATABASE_URL"]
        _refuse("DATABASE_URL", f"must be an address {example}, with the password percent-encoded")
    if found["ENGINE"].endswith("postgresql"):
        # PostgreSQL takes longer to plan a small query than to run it, so repeated ones are prepared.
        prepared = {"server_side_binding": True, "prepare_threshold": 2}
        found["OPTIONS"] = {"connect_timeout": 5, **prepared, **found.get("OPTIONS", {})}
    return found


def _url(name: str, example: str, *schemes: str) -> SplitResult:
    try:
        url = urlsplit(text(name))
        is_good = url.scheme in schemes and url.hostname and url.port != 0
    except ValueError:
        is_good = False
    if not is_good:
        _refuse(name, f"must be an address such as {example}")
    return url


def _refuse(name: str, problem: str) -> NoReturn:
    # Django, gunicorn and Celery would each bury any other exception in a traceback.
    raise SystemExit(f"parsegrade: PARSEGRADE_{name} {problem}.") from None
