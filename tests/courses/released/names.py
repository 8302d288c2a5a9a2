"""Prints, as JSON, the names by which others reach the service. names-2.json is the second release's output.

It runs in a process of its own, so that only what the service itself loads can register a task.
"""

import inspect
import json
import re
from pathlib import Path

import django
from django.apps import apps
from django.conf import settings
from django.core.management import BaseCommand, get_commands, load_command_class
from django.urls import URLResolver, get_resolver

from courses.celery import app


def routes(patterns, prefix=""):
    for each in patterns:
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, f"{prefix}{each.pattern}")
        else:
            yield f"{prefix}{each.pattern}"


def calls():
    """A task's name with each number of arguments that it takes."""
    for name, task in app.tasks.items():
        if not name.startswith("celery."):
            parameters = inspect.signature(task.run).parameters.values()
            needed = sum(each.default is each.empty for each in parameters)
            yield from (f"{name}/{count}" for count in range(needed, len(parameters) + 1))


def flags():
    def of(command):
        return set(re.findall(r"^  (--[\w-]+)", command.create_parser("", "").format_help(), re.MULTILINE))

    for name, owner in get_commands().items():
        if owner.startswith("courses"):
            yield name
            yield from (f"{name} {flag}" for flag in of(load_command_class(owner, name)) - of(BaseCommand()))


def variables():
    for path in Path(apps.get_app_config("courses").path).rglob("*.py"):
        yield from re.findall(r'\b(?:text|number|choice)\(\s*"([A-Z_]+)"', path.read_text("utf-8"))


if __name__ == "__main__":
    django.setup()
    names = {
        "tasks": list(calls()),  # before the routes import anything more
        "schedule": list(app.conf.beat_schedule),
        "routes": routes(get_resolver().url_patterns),
        "flags": flags(),
        "variables": variables(),
        "apps": (f"{each.label} {each.name}" for each in apps.get_app_configs()),
        "sessions": [settings.SESSION_ENGINE, settings.AUTHENTICATION_BACKENDS[-1]],
    }
    print(json.dumps({what: sorted(set(found)) for what, found in names.items()}, indent=1))
