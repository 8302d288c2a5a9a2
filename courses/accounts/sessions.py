"""Django's sessions and password sign-in, with the two queries that every request begins with compiled."""

from datetime import datetime
from typing import Any

from django.contrib.auth import BACKEND_SESSION_KEY
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db.models import QuerySet
from django.utils import timezone

from courses.models.compiled import compiled, first


class Backend(ModelBackend):
    def get_user(self, user_id: int) -> User | None:
        user = first(_user(user_id))
        return user if self.user_can_authenticate(user) else None


class SessionStore(db.SessionStore):
    """The class's name is part of each session's signature."""

    def load(self) -> dict[str, Any]:
        stored = first(_session_data(self.session_key, timezone.now()))
        if stored is None:
            self._session_key = None
            return {}
        data = self.decode(stored[0])
        if (
            data.get(BACKEND_SESSION_KEY) == "django.contrib.auth.backends.ModelBackend"
        ):  # from an earlier release
            data[BACKEND_SESSION_KEY] = f"{__name__}.Backend"
        return data


@compiled
def _session_data(key: str | None, now: datetime) -> QuerySet[Session, tuple[str]]:
    return Session.objects.filter(session_key=key, expire_date__gt=now).values_list("session_data")


@compiled
def _user(pk: int) -> QuerySet[User]:
    return User.objects.filter(pk=pk)
