"""Django's sessions and password sign-in, under the names that stored sessions carry."""

from typing import Any

from django.contrib.auth import BACKEND_SESSION_KEY
from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.backends import db

_BACKEND_IN_FORMAT_1 = "django.contrib.auth.backends.ModelBackend"


class Backend(ModelBackend):
    """A session names its backend, so moving this class would sign everyone out."""


class SessionStore(db.SessionStore):
    """The class's name is part of each session's signature."""

    def load(self) -> dict[str, Any]:
        data = super().load()
        if data.get(BACKEND_SESSION_KEY) == _BACKEND_IN_FORMAT_1:
            data[BACKEND_SESSION_KEY] = f"{__name__}.Backend"
        return data
