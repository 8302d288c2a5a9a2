"""The site's database and broker, with no middleware and none of its apps."""

from courses.settings import *  # noqa: F403

INSTALLED_APPS = ["benchmarks.floor"]
MIDDLEWARE = []
ROOT_URLCONF = "benchmarks.floor.views"
CELERY_IMPORTS = [ROOT_URLCONF]
CELERY_TASK_DEFAULT_QUEUE = "floor"
