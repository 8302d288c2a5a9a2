"""Calls the API as a program would."""

import secrets

from django.test import Client

from courses.api import tokens
from tests.lecture_tables import NESTED_LISTS


class Program:
    def __init__(self, owner, course, role="student", secret=None, **options):
        self.secret = secret or tokens.issue(owner, course, role, "A script", **options)
        self.client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {self.secret}"})

    def get(self, path, **query):
        return self.client.get(f"/api/v1/{path}", query)

    def read(self, path, **query):
        response = self.get(path, **query)
        assert response.status_code == 200, response.content
        return response.json()

    def post(self, exercise, body, key=None):
        headers = {"Idempotency-Key": secrets.token_hex() if key is None else key}
        path = f"/api/v1/exercises/{exercise.pk}/submissions"
        return self.client.post(path, body, content_type="application/json", headers=headers)

    def submit(self, exercise, table=NESTED_LISTS, key=None, **more):
        return self.post(exercise, {"answers": {"table": table}, **more}, key)


def failure(response):
    """The status and code, once the shape is checked."""
    assert response["Content-Type"] == "application/json"
    assert list(response.json()) == ["error"]
    error = response.json()["error"]
    assert list(error) == ["code", "message", "details"]
    assert error["message"]
    return response.status_code, error["code"]


def places(response):
    assert failure(response) == (422, "invalid")
    return [detail["place"] for detail in response.json()["error"]["details"]]


def change(row, **fields):
    for name, value in fields.items():
        setattr(row, name, value)
    row.save()
