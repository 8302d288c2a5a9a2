from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from courses.accounts.roster.people import person_from
from courses.embedded.accounts import first_administrator
from grader.service import InputError


class Command(BaseCommand):
    help = "Makes an administrator if the site has none, and prints the password. It asks no questions."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--username", default="admin", help="default: admin")
        parser.add_argument("--email", default="", help="where a link for a forgotten password is sent")

    def handle(self, *args: Any, username: str, email: str, **options: Any) -> None:
        try:
            person = person_from({"username": username, "email": email})
        except InputError as error:
            raise CommandError(error) from None
        self.stdout.write("\n".join(first_administrator(person.new_username, person.email)))
