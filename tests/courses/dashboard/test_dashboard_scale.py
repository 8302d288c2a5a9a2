"""No dashboard page makes more queries for a larger class. benchmarks/dashboard_scale.py times the same pages."""

import pytest
from django.db import transaction

from benchmarks.dashboard_pages import pages_of
from benchmarks.large_class import build_class


def queries_by_page(**size):
    with transaction.atomic():
        pages = pages_of(build_class(**size))
        transaction.set_rollback(True)
    return {name: page.queries for name, page in pages.items()}


@pytest.mark.slow
def test_every_page_makes_as_many_queries_for_a_larger_class(db):
    small = queries_by_page(students=4, exercises=2, attempts=1)
    large = queries_by_page(students=11, exercises=2, attempts=3)
    assert {"index", "course_overview", "course_gradebook", "courses_submission_change"} < small.keys()
    assert {name: (small[name], count) for name, count in large.items() if count != small[name]} == {}
