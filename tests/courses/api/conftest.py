import pytest

from tests.courses.api.calls import Program


@pytest.fixture
def mine(student, course):
    return Program(student, course)


@pytest.fixture
def staffs(instructor, course):
    return Program(instructor, course, "instructor")
