from datetime import timedelta

from courses.settings import *  # noqa: F403

INSTALLED_APPS = [*INSTALLED_APPS, "tests.faults.site.apps.FaultsConfig"]  # noqa: F405
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
SUBMISSIONS_PER_MINUTE = 1_000
CELERY_TASK_SOFT_TIME_LIMIT = 6
CELERY_TASK_TIME_LIMIT = 8
# On a busy machine the drawing engine takes longer than that to start.
CELERY_TASK_ANNOTATIONS = {"store_reference": {"soft_time_limit": 100, "time_limit": 110}}
PATIENCE = timedelta(seconds=2)
