import os
import sys
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from courses.operations.backups.archive import BackupError
from courses.operations.backups.saving import back_up


class Command(BaseCommand):
    help = "Writes the whole database, as it is at this moment, to one file. The site may be running."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="a new file, such as site.backup, or - for standard output")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        try:
            rows = _to_standard_output() if file == "-" else _to_file(Path(file))
        except BackupError as error:
            raise CommandError(error) from None
        except OSError as error:
            raise CommandError(f"Cannot write {file}: {error.strerror}.") from None
        self.stderr.write(f"Saved {rows} rows.", self.style.SUCCESS)


def _to_standard_output() -> int:
    if sys.stdout.isatty():
        raise BackupError("A terminal would spoil the backup. Redirect it, and give Docker the option -T.")
    rows = back_up(sys.stdout.buffer)
    sys.stdout.buffer.flush()
    return rows


def _to_file(path: Path) -> int:
    """Writes the backup to a file. Only its owner can read it, and it gets its name only once it is whole."""
    if path.exists():
        raise BackupError(f"{path} exists already. Pick another name.")
    handle, partial = tempfile.mkstemp(".partial", f"{path.name}.", path.parent)
    try:
        with os.fdopen(handle, "wb") as file:
            rows = back_up(file)
            file.flush()
            os.fsync(handle)
        Path(partial).replace(path)
    finally:
        Path(partial).unlink(missing_ok=True)
    return rows
