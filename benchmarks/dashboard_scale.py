"""Each dashboard page with 1,000 students and 50,000 submissions, against a tenth of that:
python -m benchmarks.dashboard_scale [WORD...]

The words choose pages by name. Each class has an SQLite file of its own, and the two are timed in turn. A download
holds a line for each student or submission, so it has no target.
"""

import logging
import os
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import django
from django.core.management import call_command
from django.db import connections, transaction

from benchmarks.timing import median_milliseconds, verdict

if TYPE_CHECKING:
    from benchmarks.dashboard_pages import Page

STUDENTS = (100, 1_000)
EXERCISES, ATTEMPTS = 10, 5
TARGET = 3
REPEATS = 5

Site = tuple[Any, dict[str, "Page"]]  # a database connection, and the pages


def build_site(folder: Path, students: int) -> Site:
    from benchmarks.dashboard_pages import pages_of  # models need the setup
    from benchmarks.large_class import build_class

    connection = connections["default"] = connections.create_connection("default")
    connection.settings_dict = {**connection.settings_dict, "NAME": folder / f"{students}.sqlite3"}
    call_command("migrate", verbosity=0)
    with transaction.atomic():
        large = build_class(students, EXERCISES, ATTEMPTS)
    return connection, pages_of(large)


def visit(site: Site, name: str) -> None:
    connections["default"], pages = site
    pages[name].get()


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("PARSEGRADE_DATABASE_URL", None)
        os.environ |= {
            "DJANGO_SETTINGS_MODULE": "courses.settings",
            "PARSEGRADE_DATA": folder,
            "PARSEGRADE_SECRET_KEY": "only for this benchmark",
            "PARSEGRADE_BROKER_URL": "memory://",
        }
        django.setup()
        logging.disable(logging.WARNING)  # of the pages that take no GET
        small = build_site(Path(folder), STUDENTS[0])
        large = build_site(Path(folder), STUDENTS[1])
        print(f"{'Page':<54} {'Queries':>9} {'CPU ms':>15} {'Ratio':>6}")
        missed = 0
        for name, page in large[1].items():
            if sys.argv[1:] and not any(word in name for word in sys.argv[1:]):
                continue
            works = {"small": partial(visit, small, name), "large": partial(visit, large, name)}
            times = median_milliseconds(works, REPEATS)
            ratio, few, many = times["large"] / times["small"], small[1][name].queries, page.queries
            is_met = ratio <= TARGET and many <= few
            missed += not is_met and not page.is_download
            print(
                f"{name:<54} {few:>4} {many:>4} {times['small']:>7.0f} {times['large']:>7.0f} {ratio:>6.1f}",
                "download" if page.is_download else verdict(is_met),
                flush=True,
            )
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
