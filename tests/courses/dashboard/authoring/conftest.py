import pytest


@pytest.fixture
def author(as_user, instructor):
    return as_user(instructor)
