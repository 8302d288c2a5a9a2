from importlib import import_module

from django.apps import AppConfig


class OperationsConfig(AppConfig):
    name = "courses.operations"

    def ready(self) -> None:
        for module in ("grading_times", "heartbeat", "sign_ins"):  # they listen to signals
            import_module(f"{self.name}.{module}")
