from datetime import timedelta

from django.apps import AppConfig


class FaultsConfig(AppConfig):
    name = "tests.faults.site"
    label = "faults"

    def ready(self):
        from courses.celery import app
        from courses.practice import limits
        from courses.submissions import grading, sweep
        from tests.faults.site import injection

        injection.install()
        sweep.PATIENCE = grading.PAUSE = timedelta(seconds=2)
        limits.PRACTICE_EXPIRES = limits.DRILL_EXPIRES = timedelta(seconds=20)
        for name in ("sweep", "sweep_drills"):
            app.conf.beat_schedule[name]["schedule"] = 1 if name == "sweep" else 5
