import pytest

from grader.points import write_points


@pytest.mark.parametrize(
    ("score", "points", "shown"),
    [(1, 4, "4"), (0.9999, 4, "3.99"), (1 / 3, 1, "0.33"), (0, 2, "0"), (0.5, 0, "0")],
)
def test_only_a_full_score_shows_as_full_marks(score, points, shown):
    assert write_points(score, points) == shown


@pytest.mark.parametrize(
    ("score", "points", "shown"),
    [(0.945, 5, "4.73"), (0.125, 1, "0.13"), (0.5, 2.01, "1.01"), (1, 2.675, "2.68")],
)
def test_a_half_rounds_up(score, points, shown):
    assert write_points(score, points) == shown
