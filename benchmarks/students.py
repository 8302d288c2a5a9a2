"""A simulated student, who sends over HTTP what the exercise page sends."""

import re
from collections.abc import Mapping, Sequence
from html import unescape
from http.client import HTTPConnection, HTTPException
from http.cookies import SimpleCookie
from typing import NamedTuple, Self
from urllib.parse import urlencode

HOST = "127.0.0.1"

Fields = Mapping[str, str | Sequence[str]]

_HIDDEN = re.compile(
    r'<input type="hidden" name="(csrfmiddlewaretoken|shown|page|loaded|token)"[^>]*? value="([^"]*)"'
)


class Unanswered(Exception):
    """The connection failed or timed out. The request may have had its effect all the same."""


class Reply(NamedTuple):
    status: int
    text: str

    @property
    def submission_id(self) -> int | None:
        """Of the latest submission that the reply acknowledges."""
        ids = re.findall(r'"/submissions/(\d+)/', self.text) if self.status == 200 else []
        return max(map(int, ids), default=None)

    @property
    def is_waiting(self) -> bool:
        return self.status == 204 or 'class="waiting"' in self.text


class Student:
    """One browser with one connection, for one thread. With a `session` it is signed in already."""

    def __init__(self, port: int, session: str = "", timeout: float = 60) -> None:
        self._connection = HTTPConnection(HOST, port, timeout=timeout)
        self.cookies = {"parsegrade_session": session} if session else {}
        self._form: dict[str, str] = {}
        self._exercise_id = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.disconnect()

    def disconnect(self) -> None:
        """The next request connects again."""
        self._connection.close()

    def sign_in(self, username: str, password: str) -> None:
        form = hidden_fields(self.request("/sign-in/"))
        reply = self.request("/sign-in/", form | {"username": username, "password": password})
        if reply.status != 302:
            raise RuntimeError(f"{username} could not sign in: status {reply.status}.")

    def open(self, exercise_id: int) -> None:
        reply = self.request(f"/exercises/{exercise_id}/")
        if reply.status != 200:
            raise RuntimeError(f"Could not open exercise {exercise_id}: status {reply.status}.")
        self._exercise_id, self._form = exercise_id, hidden_fields(reply)

    def submit(self, answers: Fields) -> Reply:
        """To the open exercise, as `{"part0": cells}`. Until a reply brings a new token, a repeat is the same one."""
        reply = self.request(
            f"/exercises/{self._exercise_id}/submit/", {**self._form, **answers}, is_scripted=True
        )
        if reply.status == 200:
            self._form |= hidden_fields(reply)
        return reply

    def poll(self, submission_id: int) -> Reply:
        return self.request(f"/submissions/{submission_id}/result/", is_scripted=True)

    def request(self, path: str, fields: Fields | None = None, *, is_scripted: bool = False) -> Reply:
        headers = {"Cookie": "; ".join(f"{name}={value}" for name, value in self.cookies.items())}
        if is_scripted:
            headers["HX-Request"] = "true"
        if fields is not None:
            headers["Content-Type"] = "application/x-www-form-urlencoded"
        body = None if fields is None else urlencode(fields, doseq=True).encode()
        try:
            self._connection.request("GET" if body is None else "POST", path, body, headers)
            response = self._connection.getresponse()
            text = response.read().decode()
        except (OSError, HTTPException) as error:
            self.disconnect()
            raise Unanswered(f"{path}: {error!r}") from error
        for header in response.headers.get_all("Set-Cookie", []):
            self.cookies |= {name: morsel.value for name, morsel in SimpleCookie(header).items()}
        return Reply(response.status, text)


def hidden_fields(reply: Reply) -> dict[str, str]:
    return {name: unescape(value) for name, value in _HIDDEN.findall(reply.text)}
