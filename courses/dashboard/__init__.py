"""The staff's dashboard: Django's admin, scoped by enrolment."""
