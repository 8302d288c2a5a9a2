"""Which tests are quick, and how a run is shared out between processes."""

import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# The markers of all that --quick leaves out. The longest start first, so that no process is left alone at the end.
_LONG = ("faults", "postgresql", "term", "lms", "browser", "server", "slow", "hypothesis")
_MARKER_OF_FIXTURE = {
    "django_db_setup": "database",
    "postgresql": "server",
    "redis": "server",
    "stand_ins": "server",
}
_MOST_PROCESSES = 8  # each may run a whole site and a browser

# A busy machine must not fail a test.
settings.register_profile("patient", settings(), deadline=None, suppress_health_check=[HealthCheck.too_slow])
settings.load_profile("patient")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out servers, browsers and slow tests")


def pytest_xdist_auto_num_workers(config):
    files = {argument.partition("::")[0] for argument in config.args}
    if len(files) == 1 and Path(*files).is_file():
        return 0  # so that -s and breakpoints work
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    spare = 0 if config.option.quick else 1  # tests with servers spend much of their time waiting
    return min(cores + spare, _MOST_PROCESSES)


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(config, items):
    """Marks the tests before `-m` chooses among them, and orders them after pytest-django has."""
    for item in items:
        for fixture in _MARKER_OF_FIXTURE.keys() & item.fixturenames:
            item.add_marker(_MARKER_OF_FIXTURE[fixture])
        if item.get_closest_marker("django_db"):
            item.add_marker("database")
        item.add_marker(pytest.mark.xdist_group(_group(item)))
    yield
    if config.option.quick:
        config.hook.pytest_deselected(items=[item for item in items if _rank(item) < len(_LONG)])
        items[:] = [item for item in items if _rank(item) == len(_LONG)]
    ranks = {}
    for item in items:
        ranks[item.path] = min(_rank(item), ranks.get(item.path, len(_LONG)))
    items.sort(key=lambda item: (ranks[item.path], item.path))


def pytest_collection_finish():
    gc.freeze()  # or each full collection of garbage walks through every test and module


def _group(item):
    """Tests of one group run in one process, and share its fixtures."""
    if "whole_night" in item.fixturenames:
        return "night"
    if item.get_closest_marker("postgresql"):
        return item.name.replace("[", "-").rstrip("]")
    return item.module.__name__


def _rank(item):
    return next((rank for rank, name in enumerate(_LONG) if item.get_closest_marker(name)), len(_LONG))
