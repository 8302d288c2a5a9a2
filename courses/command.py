"""The `parsegrade` command: the grader's commands, and those that run the service."""

import argparse
import os
import sys
from collections.abc import Sequence

from grader.cli import build_parser, run


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    if arguments[:1] == ["manage"]:  # its options are Django's, not ours
        manage(arguments[1:])
        return 0
    parser, commands = build_parser()
    for name, summary in (("demo", "run the service with a sample course"), ("serve", "run the service")):
        command = commands.add_parser(name, help=summary)
        command.add_argument("--port", type=_port, default=8000, help="default: 8000; 0 picks a free one")
        command.add_argument("--data", metavar="DIR", help="the folder for the database and the logs")
        command.set_defaults(run=_serve, is_demo=name == "demo")
    commands.add_parser("manage", help="run a Django management command")
    return run(parser, arguments)


def manage(arguments: Sequence[str]) -> None:
    from django.core.management import execute_from_command_line
    from django.db import OperationalError, ProgrammingError

    from courses.config import environment
    from courses.config.data_folder import default_folder, prepare

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "courses.settings")
    if not environment.is_production():  # which keeps nothing in a folder
        prepare(default_folder())
    try:
        execute_from_command_line(["parsegrade manage", *arguments])
    except (OperationalError, ProgrammingError) as error:
        advice = f"Is {default_folder()} the site's folder (PARSEGRADE_DATA), and has it been migrated?"
        if environment.text("DATABASE_URL"):
            advice = "Is PARSEGRADE_DATABASE_URL right, and has that database been migrated?"
        raise SystemExit(f"parsegrade: Cannot use the database: {error}. {advice}") from None


def _serve(arguments: argparse.Namespace) -> int:
    from courses.embedded.launcher import launch

    os.environ["FORWARDED_ALLOW_IPS"] = ""  # gunicorn's; PARSEGRADE_PROXIES alone decides whom to believe
    return launch(arguments.port, arguments.data, is_demo=arguments.is_demo)


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("a port is a number from 0 to 65535")
    return int(text)
