"""The least that any service on Django and Celery does for a submission: store a row, and have a task update it."""
