from datetime import timedelta

from django.apps import AppConfig


class FaultsConfig(AppConfig):
    name = "tests.faults.site"
    label = "faults"

    def ready(self):
        from courses.celery import app
        from courses.tasks import practice, sweep
        from tests.faults.site import injection

        injection.install()
        sweep.PATIENCE = practice.PATIENCE = timedelta(seconds=2)
        sweep.PRACTICE_EXPIRES = practice.DRILL_EXPIRES = timedelta(seconds=20)
        for name in ("sweep", "sweep_drills"):
            app.conf.beat_schedule[name]["schedule"] = 1 if name == "sweep" else 5
