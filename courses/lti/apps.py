from importlib import import_module

from django.apps import AppConfig


class LtiConfig(AppConfig):
    name = "courses.lti"
    verbose_name = "LMS"

    def ready(self) -> None:
        import_module("courses.lti.tasks")  # and with them the outbox, which follows the grades
