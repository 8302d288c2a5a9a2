"""Log lines without secrets. The JSON ones, which get shipped elsewhere, hold no students' answers either."""

import copy
import logging
import re
import traceback
from datetime import UTC, datetime
from typing import Any

from pythonjsonlogger.json import JsonFormatter

from courses.config import environment

_FIELDS = ("method", "path", "status", "milliseconds", "user", "address")  # all other extras are left out
_SECRETS = re.compile(
    r"(/key/|/lti/(?:register|check|enter|choose)/)[^/\s]+"  # links that let their holder in
    r"|(://)[^/\s]+(?=@)"  # a password in an address
    r"|([?&][\w.-]+=)[^&\s]+"
)
# These speak of servers and files. Any other exception's message may quote an answer.
_SAFE_TO_QUOTE = {"OSError", "OperationalError", "InterfaceError", "RedisError", "WorkerLostError"}


def configuration() -> dict[str, Any]:
    is_production = environment.is_production()
    form = environment.choice("LOG_FORMAT", "json" if is_production else "text", "json", "text")
    level = environment.choice(
        "LOG_LEVEL", "info" if is_production else "warning", "info", "warning", "error"
    )
    chatty = ("axes", "celery.app.trace", "celery.beat", "celery.worker.strategy", "gunicorn.access")
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {form: {"()": f"{__name__}.{'JsonLines' if form == 'json' else 'TextLines'}"}},
        "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": form, "level": level.upper()}},
        "root": {"handlers": ["stderr"], "level": level.upper()},
        "loggers": {name: {"level": "WARNING"} for name in chatty} | {"gunicorn.error": {"propagate": True}},
    }


class TextLines(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        return without_secrets(super().format(record))


class JsonLines(JsonFormatter):
    def format(self, record: logging.LogRecord) -> str:
        return super().format(_discreet(record))

    def add_fields(self, log_data: dict[str, Any], record: logging.LogRecord, message_dict: Any) -> None:
        log_data["time"] = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        log_data |= {"level": record.levelname, "logger": record.name, "message": record.getMessage()}
        log_data |= {name: getattr(record, name) for name in _FIELDS if hasattr(record, name)}
        if record.exc_text:
            log_data["traceback"] = record.exc_text


def without_secrets(text: str) -> str:
    return _SECRETS.sub(lambda found: f"{found[1] or found[2] or found[3]}***", text)


def _discreet(original: logging.LogRecord) -> logging.LogRecord:
    record = copy.copy(original)
    error = record.exc_info[1] if record.exc_info else None
    error = getattr(error, "exc", error) if type(error).__name__ == "ExceptionWithTraceback" else error
    if isinstance(record.args, tuple):
        record.args = tuple(_named(each) if isinstance(each, BaseException) else each for each in record.args)
    elif record.args and error and "exc" in record.args:  # Celery's report of a failed task
        record.args = {**record.args, "exc": _named(error)}
    record.msg, record.args = without_secrets(record.getMessage()), None
    record.exc_info, record.exc_text = None, _traceback(error) if error else None
    return record


def _named(error: BaseException) -> str:
    if _SAFE_TO_QUOTE.isdisjoint(kind.__name__ for kind in type(error).__mro__):
        return type(error).__name__
    return without_secrets(f"{type(error).__name__}: {error}")


def _traceback(error: BaseException) -> str:
    chain = [error]
    while (cause := chain[-1].__cause__ or chain[-1].__context__) and cause not in chain:
        chain.append(cause)
    return "\n".join(
        f"Traceback (most recent call last):\n{''.join(traceback.format_tb(each.__traceback__))}{_named(each)}"
        for each in reversed(chain)
    )
