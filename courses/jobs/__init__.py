"""The plumbing of Celery and its broker. It knows no feature: each keeps its own tasks."""
