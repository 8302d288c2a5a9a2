import shutil
import sys
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from courses.operations.backups.archive import BackupError
from courses.operations.backups.restoring import restore


class Command(BaseCommand):
    help = "Fills a site that has no data from a backup of either kind of database."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="what the backup command wrote, or - for standard input")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        try:
            with sys.stdin.buffer if file == "-" else Path(file).open("rb") as source:
                if source.seekable():
                    rows = restore(source)
                else:
                    with tempfile.TemporaryFile() as copy:  # it is read twice
                        shutil.copyfileobj(source, copy)
                        rows = restore(copy)
        except BackupError as error:
            raise CommandError(f"Nothing was restored. {error}") from None
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from None
        self.stdout.write(f"Restored {rows} rows.")
