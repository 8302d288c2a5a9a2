from importlib import import_module

from django.apps import AppConfig


class OperationsConfig(AppConfig):
    name = "courses.operations"

    def ready(self) -> None:
        import_module("courses.operations.heartbeat")  # it listens to signals
