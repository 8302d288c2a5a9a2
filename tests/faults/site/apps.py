from datetime import timedelta

from django.apps import AppConfig


class FaultsConfig(AppConfig):
    name = "tests.faults.site"
    label = "faults"

    def ready(self):
        from courses.celery import app
        from courses.practice import limits
        from tests.faults.site import injection

        injection.install()
        limits.PRACTICE_EXPIRES = limits.DRILL_EXPIRES = timedelta(seconds=20)
        for name, seconds in (("sweep", 1), ("sweep_questions", 1), ("sweep_drills", 5)):
            app.conf.beat_schedule[name]["schedule"] = seconds
